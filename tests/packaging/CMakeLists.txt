# Each of these compiles a fit, so only the first runs by default. `ctest -C Full` adds the rest.
function(daavm_consumer_test way)
  add_test(NAME "packaging: an outside project builds and fits a model, by ${way}" ${ARGN}
    COMMAND ${CMAKE_COMMAND} -DWAY=${way} -DSOURCE=${PROJECT_SOURCE_DIR}
            -DBUILD=${PROJECT_BINARY_DIR} -DGENERATOR=${CMAKE_GENERATOR}
            -DCOMPILER=${CMAKE_CXX_COMPILER} -P ${CMAKE_CURRENT_SOURCE_DIR}/consume.cmake)
endfunction()

if(DAAVM_INSTALL AND PROJECT_IS_TOP_LEVEL)
  daavm_consumer_test(tgz)
  daavm_consumer_test(compiled CONFIGURATIONS Full)
  daavm_consumer_test(deb CONFIGURATIONS Full)
endif()
daavm_consumer_test(fetch CONFIGURATIONS Full)
daavm_consumer_test(subdirectory CONFIGURATIONS Full)

# Matrices cross between the user's code and the library, which are built for different processors.
include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-march=native DAAVM_HAS_MARCH_NATIVE)
if(DAAVM_HAS_MARCH_NATIVE)
  add_executable(native-consumer consumer/main.cpp)
  target_link_libraries(native-consumer PRIVATE daavm::compiled)
  target_compile_options(native-consumer PRIVATE -march=native)
  add_test(NAME "packaging: daavm::compiled serves a file built with -march=native"
           COMMAND native-consumer)
endif()

find_program(DAAVM_ARM64_COMPILER aarch64-linux-gnu-g++)
add_test(NAME "packaging: the programs cross-compile for arm64" CONFIGURATIONS Full
  COMMAND ${CMAKE_CTEST_COMMAND} --build-and-test ${PROJECT_SOURCE_DIR}
          ${CMAKE_CURRENT_BINARY_DIR}/arm64 --build-generator ${CMAKE_GENERATOR} --build-noclean
          --build-options --toolchain ${PROJECT_SOURCE_DIR}/cmake/arm64-toolchain.cmake
                          -DCMAKE_BUILD_TYPE=None -DCMAKE_CXX_FLAGS=-Werror)
if(NOT DAAVM_ARM64_COMPILER)
  set_tests_properties("packaging: the programs cross-compile for arm64" PROPERTIES DISABLED ON)
endif()

get_directory_property(packaging_tests TESTS)
set_tests_properties(${packaging_tests} PROPERTIES SKIP_REGULAR_EXPRESSION "SKIPPED:" TIMEOUT 1200)
