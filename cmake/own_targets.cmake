# Settings for this project's programs, tests and benchmarks. None reaches a consumer.
if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
# -O3 doubles the build time and gains nothing: the kernels are vectorised by hand.
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

option(DAAVM_UNITY "Compile each target's sources as one unit, which parses Eigen once" ON)

function(daavm_own_target target)
  target_link_libraries(${target} PRIVATE daavm::daavm)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${DAAVM_UNITY} UNITY_BUILD_BATCH_SIZE 0)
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
      UNITY_BUILD OFF RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${output})
    list(APPEND targets ${target})
  endforeach()
  set(${result} ${targets} PARENT_SCOPE)
endfunction()
