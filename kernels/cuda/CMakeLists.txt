# dsem_cuda_host is the back end's C code, and dsem_cuda its kernels. The first needs only the toolkit's
# headers, and the emulator in tests links it too.
set(DSEM_CUDA_ORDERS "3;4;5;6;7;8" CACHE STRING "Orders, up to 12, that get CUDA kernels of their own")
if(NOT DSEM_CUDA MATCHES "^(AUTO|ON|OFF)$")
  message(FATAL_ERROR "DSEM_CUDA is '${DSEM_CUDA}'. Use AUTO, ON or OFF.")
endif()

find_package(CUDAToolkit 11.8 QUIET)
if(NOT CUDAToolkit_FOUND)
  if(DSEM_CUDA STREQUAL "ON")
    message(FATAL_ERROR "No CUDA toolkit of version 11.8 or later was found. Load one, or set CUDAToolkit_ROOT.")
  endif()
  message(STATUS "No CUDA toolkit of version 11.8 or later, so the CUDA back end and its emulator are left out")
  return()
endif()

set(nccl_hints ${NCCL_ROOT} $ENV{NCCL_ROOT} $ENV{NCCL_HOME} $ENV{NCCL_DIR} ${CUDAToolkit_BIN_DIR}/..)
find_path(NCCL_INCLUDE_DIR nccl.h HINTS ${nccl_hints} PATH_SUFFIXES include)

file(GLOB_RECURSE host_sources CONFIGURE_DEPENDS *.c)
add_library(dsem_cuda_headers INTERFACE)
target_include_directories(dsem_cuda_headers SYSTEM INTERFACE ${CUDAToolkit_INCLUDE_DIRS})
target_link_libraries(dsem_cuda_headers INTERFACE dsem_options ${CMAKE_DL_LIBS})
add_library(dsem_cuda_host OBJECT ${host_sources})
target_link_libraries(dsem_cuda_host PUBLIC dsem_cuda_headers)
set(nccl_folder ${CUDAToolkit_LIBRARY_DIR})
if(NCCL_INCLUDE_DIR)
  get_filename_component(nccl_folder ${NCCL_INCLUDE_DIR}/../lib ABSOLUTE)
  target_include_directories(dsem_cuda_headers SYSTEM INTERFACE ${NCCL_INCLUDE_DIR})
  target_compile_definitions(dsem_cuda_headers INTERFACE DSEM_NCCL)
else()
  message(STATUS "No nccl.h, so GPUs will exchange halos through MPI only. NCCL_ROOT says where to look.")
endif()
target_compile_definitions(dsem_cuda_headers INTERFACE DSEM_CUDA_LIBRARY_FOLDER="${CUDAToolkit_LIBRARY_DIR}"
                           DSEM_NCCL_LIBRARY_FOLDER="${nccl_folder}")

# Adds to `target` a short source for each precision and order, which sets them and includes kernels/cuda/NAME.cu.
# The order "any" sets none.
function(dsem_add_cuda_variants target name extension precisions orders)
  foreach(precision IN LISTS precisions)
    foreach(order IN LISTS orders)
      set(text "")
      if(precision STREQUAL "single")
        string(APPEND text "#define DSEM_SINGLE\n")
      endif()
      if(order MATCHES "^([1-9]|1[0-2])$")
        math(EXPR n "${order} + 1")
        string(APPEND text "#define DSEM_N ${n}\n")
      elseif(NOT order STREQUAL "any")
        message(FATAL_ERROR "DSEM_CUDA_ORDERS holds '${order}'. Use orders from 1 to 12, as in \"3;5;7\".")
      endif()
      set(source ${CMAKE_CURRENT_BINARY_DIR}/variants/${name}_${order}_${precision}.${extension})
      file(CONFIGURE OUTPUT ${source} CONTENT "${text}#include \"kernels/cuda/${name}.cu\"\n")
      target_sources(${target} PRIVATE ${source})
    endforeach()
  endforeach()
endfunction()

if(NOT CMAKE_CUDA_COMPILER_LOADED)
  return()
endif()
add_library(dsem_cuda OBJECT pack_halo.cu)
dsem_add_cuda_variants(dsem_cuda listed cu "double;single" any)
dsem_add_cuda_variants(dsem_cuda passes cu "double;single" "any;${DSEM_CUDA_ORDERS}")
target_include_directories(dsem_cuda PRIVATE ${PROJECT_SOURCE_DIR} ${DSEM_GENERATED_DIR})
target_compile_features(dsem_cuda PRIVATE cuda_std_17)
# Shared headers define functions that not every kernel uses.
target_compile_options(dsem_cuda PRIVATE --diag-suppress=177
                       "$<$<BOOL:${DSEM_WARNINGS_AS_ERRORS}>:SHELL:-Werror all-warnings>")
# The launcher keeps what ptxas says of each kernel beside the object, for tools/gpu_figures.
set_property(TARGET dsem_cuda PROPERTY CUDA_COMPILER_LAUNCHER
             sh ${CMAKE_CURRENT_SOURCE_DIR}/keep_report.sh ${CMAKE_CUDA_COMPILER_LAUNCHER})
target_sources(dsem_cuda INTERFACE $<TARGET_OBJECTS:dsem_cuda_host>)
target_link_libraries(dsem_cuda INTERFACE CUDA::cudart_static)
