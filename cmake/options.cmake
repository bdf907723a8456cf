# dsem_options: include paths, warnings and sanitizers, for every target of the project.
set(DSEM_GENERATED_DIR ${PROJECT_BINARY_DIR}/generated)
add_library(dsem_options INTERFACE)
target_include_directories(dsem_options INTERFACE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include
                           ${DSEM_GENERATED_DIR})
target_compile_definitions(dsem_options INTERFACE _GNU_SOURCE OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX
                           DSEM_VERSION="${PROJECT_VERSION}")
target_link_libraries(dsem_options INTERFACE MPI::MPI_C)

set(host_language $<COMPILE_LANGUAGE:C,CXX>)
target_compile_options(dsem_options INTERFACE
  "$<${host_language}:-Wall;-Wextra;-Wshadow;-Wformat=2;-Wno-format-nonliteral>"
  "$<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes;-Wmissing-prototypes>")
if(DSEM_WARNINGS_AS_ERRORS)
  target_compile_options(dsem_options INTERFACE "$<${host_language}:-Werror>"
                         "$<$<COMPILE_LANGUAGE:CUDA>:SHELL:-Werror all-warnings>")
endif()
if(DSEM_SANITIZE)
  target_compile_options(dsem_options INTERFACE
    "$<${host_language}:-g1;-fsanitize=${DSEM_SANITIZE};-fno-sanitize-recover=all>")
  target_link_options(dsem_options INTERFACE -fsanitize=${DSEM_SANITIZE})
endif()
