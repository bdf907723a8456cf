# Two generated headers: the commands, from the files that define them, and the build's features.
file(GLOB command_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} command_*.c)
list(TRANSFORM command_files REPLACE "command_(.*)\\.c" "COMMAND(\\1)\n")
string(CONCAT command_rows ${command_files})
file(CONFIGURE OUTPUT dsem_commands.h CONTENT "${command_rows}")

set(cuda "not built")
if(CMAKE_CUDA_COMPILER_VERSION)
  list(JOIN CMAKE_CUDA_ARCHITECTURES " " architectures)
  list(JOIN DSEM_CUDA_ORDERS " " orders)
  set(nccl without)
  if(NCCL_INCLUDE_DIR)
    set(nccl with)
  endif()
  set(cuda "${CMAKE_CUDA_COMPILER_VERSION}, architectures ${architectures}, ${nccl} NCCL")
  if(orders)
    string(APPEND cuda ", own kernels for orders ${orders}")
  endif()
endif()
set(build "${CMAKE_BUILD_TYPE}, ${CMAKE_C_COMPILER_ID} ${CMAKE_C_COMPILER_VERSION}")
if(DSEM_SANITIZE)
  string(APPEND build ", sanitizers ${DSEM_SANITIZE}")
endif()
file(CONFIGURE OUTPUT dsem_features.h CONTENT [[
#define DSEM_BUILD_FEATURES "Build:     @build@\nCPU:       @DSEM_CPU_TARGET@ vector instructions\nCUDA:      @cuda@"
]] @ONLY)

target_include_directories(dsem_cli PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
