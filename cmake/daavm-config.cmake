include(${CMAKE_CURRENT_LIST_DIR}/dependencies.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/daavm-targets.cmake)

if(NOT TARGET daavm::compiled)
  include(${CMAKE_CURRENT_LIST_DIR}/compiled.cmake)
  get_target_property(daavm_include_folder daavm::daavm INTERFACE_INCLUDE_DIRECTORIES)
  daavm_add_compiled(${daavm_include_folder})
endif()
