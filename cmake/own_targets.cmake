# Settings for this project's programs, tests and benchmarks. None reaches a consumer.
if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
# -O3 doubles the build time and gains nothing: the kernels are vectorised by hand.
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

set(daavm_warnings -Wall -Wextra -Wpedantic -Wshadow)

# Parsing these takes most of a short file's time, so it is done once. None is ours, so an edit
# never rebuilds them.
set(daavm_outside_headers <Eigen/Core> <algorithm> <boost/random/beta_distribution.hpp>
  <boost/random/normal_distribution.hpp> <boost/random/uniform_int_distribution.hpp> <charconv>
  <chrono> <filesystem> <fstream> <functional> <iostream> <map> <memory> <numeric> <optional>
  <ranges> <set> <span> <sstream> <variant>)

# A target that only holds precompiled headers, for others to reuse.
function(daavm_precompiled target)
  file(CONFIGURE OUTPUT ${target}.cpp CONTENT "")
  add_library(${target} OBJECT EXCLUDE_FROM_ALL ${CMAKE_CURRENT_BINARY_DIR}/${target}.cpp)
  target_link_libraries(${target} PRIVATE daavm-declarations)
  target_compile_options(${target} PRIVATE ${daavm_warnings})
  target_precompile_headers(${target} PRIVATE ${daavm_outside_headers} ${ARGN})
  set_target_properties(${target} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
endfunction()

daavm_precompiled(daavm-headers)

# Links nothing. A second argument names other precompiled headers.
function(daavm_own_settings target)
  target_link_libraries(${target} PRIVATE daavm-declarations)
  target_compile_options(${target} PRIVATE ${daavm_warnings})
  if(ARGC EQUAL 1)
    set(ARGV1 daavm-headers)
  endif()
  target_precompile_headers(${target} REUSE_FROM ${ARGV1})
endfunction()

# The same, with the whole library.
function(daavm_own_target target)
  daavm_own_settings(${ARGV})
  target_link_libraries(${target} PRIVATE daavm::compiled)
endfunction()

foreach(part IN LISTS daavm_parts)
  daavm_own_settings(${part})
  set_target_properties(${part} PROPERTIES
    CXX_STANDARD 20 CXX_EXTENSIONS OFF EXPORT_COMPILE_COMMANDS ON)
endforeach()

# For code that only parses, prints or checks: optimising it further takes longer than it saves.
function(daavm_optimise_lightly target)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
endfunction()

# Makes a target named `prefix` + stem, with dashes for underscores, from each source in `folder`,
# and lists the targets in `result`.
function(daavm_executables result folder prefix output)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  set(targets)
  foreach(source IN LISTS sources)
    cmake_path(GET source STEM stem)
    string(REPLACE "_" "-" target ${prefix}${stem})
    add_executable(${target} ${source})
    daavm_own_target(${target})
    set_target_properties(${target} PROPERTIES
      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${output})
    list(APPEND targets ${target})
  endforeach()
  set(${result} ${targets} PARENT_SCOPE)
endfunction()
