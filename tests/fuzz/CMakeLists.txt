# A project of its own, as it needs Clang and the sanitizers. docs/files.md gives the commands.
cmake_minimum_required(VERSION 3.21)
project(daavm-fuzz LANGUAGES CXX)
cmake_path(SET root NORMALIZE ${PROJECT_SOURCE_DIR}/../..)
add_subdirectory(${root} daavm)

set(sanitizers -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
foreach(parser IN ITEMS table formula prior window checkpoint)
  add_executable(fuzz-${parser} main.cpp)
  target_link_libraries(fuzz-${parser} PRIVATE daavm::daavm)
  target_include_directories(fuzz-${parser} PRIVATE ${root}/tests)
  target_compile_definitions(fuzz-${parser} PRIVATE _GLIBCXX_ASSERTIONS
    DAAVM_FUZZ_HEADER="fuzz/${parser}.hpp" DAAVM_FUZZ_CHECK=${parser}_check)
  target_compile_options(fuzz-${parser} PRIVATE -O1 -gline-tables-only ${sanitizers})
  target_link_options(fuzz-${parser} PRIVATE ${sanitizers})
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/corpus/${parser})
endforeach()
