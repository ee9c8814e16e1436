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

daavm_precompiled(test-headers ${CMAKE_CURRENT_SOURCE_DIR}/support/catch.hpp <nlohmann/json.hpp>)
target_link_libraries(test-headers PRIVATE test-support)
daavm_optimise_lightly(test-headers)

function(daavm_test_executable name)
  add_executable(test-${name} ${ARGN})
  daavm_own_target(test-${name} test-headers)
  daavm_optimise_lightly(test-${name})
  target_link_libraries(test-${name} PRIVATE test-support)
  target_include_directories(test-${name} PRIVATE ${PROJECT_SOURCE_DIR}/examples)
endfunction()

set(seconds_a_test 600)
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  set(seconds_a_test 6000)  # A sanitizer slows the samplers 10 to 50 times.
endif()

# An executable for each folder, and for each model's. A test that prints SKIPPED is shown so.
file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} * models/*)
list(FILTER folders EXCLUDE REGEX "^(models|fuzz|must_not_compile|packaging|support)$|\\.")
foreach(folder IN LISTS folders)
  cmake_path(GET folder FILENAME name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  daavm_test_executable(${name} ${sources})
  catch_discover_tests(test-${name} TEST_PREFIX "${name}: "
    PROPERTIES SKIP_REGULAR_EXPRESSION "SKIPPED:" TIMEOUT ${seconds_a_test})
endforeach()
target_link_libraries(test-io PRIVATE daavm-cli daavm::compiled)
add_subdirectory(packaging)

# Compiles `source` with `macro` defined, and passes if the compiler's words match `expected`.
function(daavm_compile_error_test name source macro expected)
  add_library(${macro} OBJECT EXCLUDE_FROM_ALL must_not_compile/${source})
  target_link_libraries(${macro} PRIVATE daavm::daavm)
  target_compile_definitions(${macro} PRIVATE ${macro} DAAVM_COMPILED)
  set_target_properties(${macro} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
  add_test(NAME "concepts: ${name}"
           COMMAND ${CMAKE_COMMAND} --build ${PROJECT_BINARY_DIR} --target ${macro})
  set_tests_properties("concepts: ${name}" PROPERTIES
    PASS_REGULAR_EXPRESSION "${expected}" RESOURCE_LOCK build-tree)
endfunction()

foreach(member observed parameter_names log_h advance log_density)
  daavm_compile_error_test("the error names a missing ${member}" missing_member.cpp
    WITHOUT_${member} "Has_${member}")
endforeach()
foreach(member support score statistics is_tractable advance_unseen)
  daavm_compile_error_test("the error names a nearly right ${member}" near_miss.cpp
    NEARLY_${member} "the optional member ${member} must")
endforeach()
# With no macro, the same file must compile.
add_library(no-near-miss OBJECT must_not_compile/near_miss.cpp)
daavm_own_target(no-near-miss)

# What `./run sanitize` builds: the code that shares memory between threads, and the checkpoint.
# It links the sampler's own part, and so not the models.
add_executable(test-quick EXCLUDE_FROM_ALL core/rng.cpp sampler/run.cpp sampler/checkpoint.cpp)
target_link_libraries(test-quick PRIVATE daavm-part-core test-support)
set_target_properties(test-quick PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
