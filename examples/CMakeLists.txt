find_package(CLI11 2 REQUIRED)
find_package(nlohmann_json 3 REQUIRED)
find_path(DAAVM_STB_DIR stb/stb_image.h REQUIRED)

# The command line that the programs share.
file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_library(daavm-cli STATIC ${cli_sources})
daavm_own_target(daavm-cli)
target_include_directories(daavm-cli PUBLIC .)
target_include_directories(daavm-cli SYSTEM PRIVATE ${DAAVM_STB_DIR})
target_link_libraries(daavm-cli PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)
daavm_optimise_lightly(daavm-cli)

add_library(daavm-programs STATIC programs/programs.cpp
  programs/potts.cpp programs/ergm.cpp programs/points.cpp programs/sir.cpp)
daavm_own_target(daavm-programs)
target_link_libraries(daavm-programs PUBLIC daavm-cli)

add_custom_target(programs)
function(daavm_program name)
  add_executable(daavm-${name} ${ARGN})
  daavm_own_target(daavm-${name})
  target_link_libraries(daavm-${name} PRIVATE daavm-programs)
  set_target_properties(daavm-${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  add_dependencies(programs daavm-${name})
  if(DAAVM_INSTALL)
    install(TARGETS daavm-${name})
  endif()
endfunction()

foreach(model potts ergm points sir)
  daavm_program(${model} programs/model_main.cpp)
  target_compile_definitions(daavm-${model} PRIVATE DAAVM_MODEL="${model}")
endforeach()
daavm_program(summary programs/summary_main.cpp)

file(GLOB compare_sources CONFIGURE_DEPENDS ../benchmarks/compare/*.cpp)
daavm_program(compare ${compare_sources})
daavm_optimise_lightly(daavm-summary)
daavm_optimise_lightly(daavm-compare)
target_include_directories(daavm-compare PRIVATE ../benchmarks)
target_link_libraries(daavm-compare PRIVATE nlohmann_json::nlohmann_json)

# The tests compile and run these too, so they are built only by name.
daavm_executables(examples library example- examples)
set_target_properties(${examples} PROPERTIES EXCLUDE_FROM_ALL ON EXPORT_COMPILE_COMMANDS OFF)
