# dsem_dependencies: the libraries that the host links.
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS C)

set(HDF5_PREFER_PARALLEL ON)
find_package(HDF5 REQUIRED COMPONENTS C)
if(NOT HDF5_IS_PARALLEL)
  message(FATAL_ERROR "This HDF5 is serial. Load or install a parallel one, or point HDF5_ROOT at it.")
endif()

find_package(PkgConfig REQUIRED)
pkg_check_modules(SMALL_LIBRARIES REQUIRED IMPORTED_TARGET inih libxxhash libcjson)

find_path(KISSFFT_INCLUDE_DIR kissfft.hh PATH_SUFFIXES kissfft REQUIRED)

add_library(dsem_dependencies INTERFACE)
target_include_directories(dsem_dependencies SYSTEM INTERFACE ${KISSFFT_INCLUDE_DIR})
target_link_libraries(dsem_dependencies INTERFACE HDF5::HDF5 MPI::MPI_C PkgConfig::SMALL_LIBRARIES m)
