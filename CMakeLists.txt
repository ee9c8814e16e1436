cmake_minimum_required(VERSION 3.21)
project(daavm VERSION 0.2.0 LANGUAGES CXX
        DESCRIPTION "Delayed-acceptance auxiliary variable MCMC")

option(DAAVM_BUILD_PROGRAMS "Build the programs and examples" ${PROJECT_IS_TOP_LEVEL})
option(DAAVM_BUILD_TESTS "Build the tests" OFF)
option(DAAVM_BUILD_BENCHMARKS "Build the benchmarks" OFF)
option(DAAVM_INSTALL "Make the install rules" ${PROJECT_IS_TOP_LEVEL})

include(GNUInstallDirs)
include(cmake/dependencies.cmake)

add_library(daavm INTERFACE)
add_library(daavm::daavm ALIAS daavm)
target_compile_features(daavm INTERFACE cxx_std_20)
target_include_directories(daavm INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(daavm INTERFACE Eigen3::Eigen Boost::headers Threads::Threads)

include(cmake/compiled.cmake)
daavm_add_compiled(${PROJECT_SOURCE_DIR}/include)

if(DAAVM_BUILD_PROGRAMS OR DAAVM_BUILD_TESTS OR DAAVM_BUILD_BENCHMARKS)
  include(cmake/own_targets.cmake)
  add_subdirectory(examples)
endif()
if(DAAVM_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(DAAVM_BUILD_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
if(DAAVM_INSTALL)
  include(cmake/install.cmake)
endif()
