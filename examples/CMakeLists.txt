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
# It only parses and prints, and optimising it further takes longer than it would ever save.
target_compile_options(daavm-cli PRIVATE $<$<CONFIG:Release>:-O1>)

daavm_executables(examples library example- examples)
daavm_executables(programs programs daavm- bin)
foreach(program IN LISTS programs)
  target_link_libraries(${program} PRIVATE daavm-cli)
endforeach()
if(DAAVM_INSTALL AND programs)
  install(TARGETS ${programs})
endif()
add_custom_target(programs DEPENDS ${programs})
