file(GLOB_RECURSE host_sources CONFIGURE_DEPENDS *.c *.cpp)
file(GLOB cli_sources CONFIGURE_DEPENDS commands/*.c commands/cli/*.c)
file(GLOB api_sources CONFIGURE_DEPENDS commands/library/*.c)
list(REMOVE_ITEM host_sources ${cli_sources} ${api_sources})

# The host names no CUDA library: a program links the real back end, the emulated one, or neither.
add_library(dsem_host STATIC ${host_sources} $<TARGET_OBJECTS:dsem_cpu_double> $<TARGET_OBJECTS:dsem_cpu_single>)
target_link_libraries(dsem_host PUBLIC dsem_options dsem_dependencies)

add_library(dsem_cli OBJECT ${cli_sources})
target_link_libraries(dsem_cli PUBLIC dsem_host)
add_subdirectory(commands)
add_executable(dsem)
target_link_libraries(dsem PRIVATE dsem_cli)

add_library(dsem_api OBJECT ${api_sources})
target_link_libraries(dsem_api PUBLIC dsem_host)
add_library(dsem_library SHARED)
target_link_libraries(dsem_library PRIVATE dsem_api)
set(exports ${CMAKE_CURRENT_SOURCE_DIR}/commands/library/exports.map)
target_link_options(dsem_library PRIVATE LINKER:--version-script=${exports})
set_target_properties(dsem_library PROPERTIES OUTPUT_NAME dsem LINK_DEPENDS ${exports} VERSION ${PROJECT_VERSION}
                      SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

if(TARGET dsem_cuda)
  target_link_libraries(dsem PRIVATE dsem_cuda)
  target_link_libraries(dsem_library PRIVATE dsem_cuda)
endif()
