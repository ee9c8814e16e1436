find_package(CLI11 2 REQUIRED)
find_package(nlohmann_json 3 REQUIRED)
find_path(DAAVM_STB_DIR stb/stb_image.h REQUIRED)

# The command line that the programs share.
file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_library(daavm-cli STATIC ${cli_sources})
daavm_own_settings(daavm-cli)
target_include_directories(daavm-cli PUBLIC .)
target_include_directories(daavm-cli SYSTEM PRIVATE ${DAAVM_STB_DIR})
target_link_libraries(daavm-cli PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)
daavm_optimise_lightly(daavm-cli)

add_custom_target(programs)
function(daavm_program name)
  add_executable(daavm-${name} ${ARGN})
  daavm_own_settings(daavm-${name})
  target_link_libraries(daavm-${name} PRIVATE daavm-cli)
  set_target_properties(daavm-${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  add_dependencies(programs daavm-${name})
  if(DAAVM_INSTALL)
    install(TARGETS daavm-${name})
  endif()
endfunction()

daavm_program(summary programs/summary_main.cpp)
target_link_libraries(daavm-summary PRIVATE daavm::compiled)

file(GLOB compare_sources CONFIGURE_DEPENDS ../benchmarks/compare/*.cpp)
daavm_program(compare programs/programs.cpp ${compare_sources})
target_link_libraries(daavm-compare PRIVATE daavm::compiled)

# A model's program links only its own parts of the library. daavm-compare runs them all.
foreach(model potts ergm points sir)
  add_library(daavm-program-${model} OBJECT programs/${model}.cpp)
  daavm_own_settings(daavm-program-${model})
  target_include_directories(daavm-program-${model} PRIVATE .)
  daavm_program(${model} programs/model_main.cpp)
  target_compile_definitions(daavm-${model} PRIVATE DAAVM_PROGRAM=${model}_program)
  target_link_libraries(daavm-${model} PRIVATE
    daavm-program-${model} daavm-part-${model} daavm-part-io daavm-part-core)
  target_link_libraries(daavm-compare PRIVATE daavm-program-${model})
endforeach()
target_link_libraries(daavm-sir PRIVATE daavm-part-compartments daavm-part-state_space)

daavm_optimise_lightly(daavm-summary)
daavm_optimise_lightly(daavm-compare)
target_include_directories(daavm-compare PRIVATE ../benchmarks)
target_link_libraries(daavm-compare PRIVATE nlohmann_json::nlohmann_json)

# The tests compile and run these too, so they are built only by name.
daavm_executables(examples library example- examples)
set_target_properties(${examples} PROPERTIES EXCLUDE_FROM_ALL ON EXPORT_COMPILE_COMMANDS OFF)
