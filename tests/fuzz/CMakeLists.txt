# A project of its own, as it needs Clang and the sanitizers. docs/files.md gives the commands.
cmake_minimum_required(VERSION 3.21)
project(daavm-fuzz LANGUAGES CXX)
cmake_path(SET root NORMALIZE ${PROJECT_SOURCE_DIR}/../..)
add_subdirectory(${root} daavm)

set(sanitizers -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
# A check is in the header of its name, but for these.
set(pajek_header graph_file)
set(graphml_header graph_file)
set(geojson_header window)
foreach(parser IN ITEMS table raster cases pajek graphml window geojson formula model prior
                        checkpoint)
  if(NOT ${parser}_header)
    set(${parser}_header ${parser})
  endif()
  add_executable(fuzz-${parser} main.cpp)
  target_link_libraries(fuzz-${parser} PRIVATE daavm::daavm)
  target_include_directories(fuzz-${parser} PRIVATE ${root}/tests ${root}/examples)
  target_compile_definitions(fuzz-${parser} PRIVATE _GLIBCXX_ASSERTIONS
    DAAVM_FUZZ_HEADER="fuzz/${${parser}_header}.hpp" DAAVM_FUZZ_CHECK=${parser}_check)
  target_compile_options(fuzz-${parser} PRIVATE -O1 -gline-tables-only ${sanitizers})
  target_link_options(fuzz-${parser} PRIVATE ${sanitizers})
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/corpus/${parser})
endforeach()

find_package(nlohmann_json 3 REQUIRED)
target_sources(fuzz-geojson PRIVATE ${root}/examples/cli/window_file.cpp)
target_link_libraries(fuzz-geojson PRIVATE nlohmann_json::nlohmann_json)
