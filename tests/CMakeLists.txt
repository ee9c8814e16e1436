find_package(Catch2 REQUIRED)
find_package(nlohmann_json 3 REQUIRED)
include(Catch)

add_library(test-support STATIC support/main.cpp)
target_include_directories(test-support PUBLIC .)
target_link_libraries(test-support PUBLIC Catch2::Catch2 nlohmann_json::nlohmann_json)
target_compile_options(test-support PRIVATE -O0)
target_compile_definitions(test-support PUBLIC
  DAAVM_CATCH_VERSION=${Catch2_VERSION_MAJOR}
  DAAVM_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
  DAAVM_BINARY_DIR="${PROJECT_BINARY_DIR}")

# One executable from the sources in the given folders. A test that prints SKIPPED is shown so.
function(daavm_test_group name)
  list(TRANSFORM ARGN APPEND /*.cpp OUTPUT_VARIABLE patterns)
  file(GLOB sources CONFIGURE_DEPENDS ${patterns})
  if(sources)
    add_executable(test-${name} ${sources})
    daavm_own_target(test-${name})
    target_link_libraries(test-${name} PRIVATE test-support)
    catch_discover_tests(test-${name} TEST_PREFIX "${name}: "
      PROPERTIES SKIP_REGULAR_EXPRESSION "SKIPPED:" TIMEOUT 600)
  endif()
endfunction()

# Few groups, since each that includes fit.hpp compiles the whole sampler again.
daavm_test_group(library core diagnostics estimators sampler surrogates io examples)
target_link_libraries(test-library PRIVATE daavm-cli)
daavm_test_group(models models/potts models/ergm models/points models/sir release)
daavm_test_group(programs programs)
target_include_directories(test-programs PRIVATE ${PROJECT_SOURCE_DIR}/examples)
add_subdirectory(packaging)

foreach(member observed parameter_names log_h advance log_density)
  set(target missing-${member})
  add_library(${target} OBJECT EXCLUDE_FROM_ALL must_not_compile/missing_member.cpp)
  target_link_libraries(${target} PRIVATE daavm::daavm)
  target_compile_definitions(${target} PRIVATE WITHOUT_${member})
  set_target_properties(${target} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
  add_test(NAME "concepts: the error names a missing ${member}"
           COMMAND ${CMAKE_COMMAND} --build ${PROJECT_BINARY_DIR} --target ${target})
  set_tests_properties("concepts: the error names a missing ${member}" PROPERTIES
    PASS_REGULAR_EXPRESSION "Has_${member}" RESOURCE_LOCK build-tree)
endforeach()

# What `./run sanitize` builds: the code that shares memory between threads, and the checkpoint.
add_executable(test-quick EXCLUDE_FROM_ALL core/rng.cpp sampler/run.cpp sampler/checkpoint.cpp)
daavm_own_target(test-quick)
target_link_libraries(test-quick PRIVATE test-support)
set_target_properties(test-quick PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
