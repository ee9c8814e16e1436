# daavm::compiled: the library with its .ipp files built once. The installed package includes this
# file too, so the target is built by the consumer's own compiler, and only if something links it.

# Makes the objects daavm-part-NAME, with a unit for each pattern that follows. It takes their .ipp
# files out of the list `rest`, and adds itself to the list `parts`. Units are few, because each pays
# for Eigen's templates again, but no process should need much over 1 GB.
function(daavm_add_part name)
  set(units)
  foreach(pattern IN LISTS ARGN)
    set(files ${rest})
    list(FILTER files INCLUDE REGEX "^daavm/${pattern}")
    list(FILTER rest EXCLUDE REGEX "^daavm/${pattern}")
    if(files)
      string(REGEX REPLACE "[^a-z_]+" "-" stem "-${pattern}-")
      set(unit ${CMAKE_CURRENT_BINARY_DIR}/compiled/daavm${stem}unit.cpp)
      list(TRANSFORM files REPLACE "^(.+)$" "#include \"\\1\"\n")
      list(JOIN files "" text)
      file(CONFIGURE OUTPUT ${unit} CONTENT "${text}")
      list(APPEND units ${unit})
    endif()
  endforeach()
  add_library(daavm-part-${name} OBJECT EXCLUDE_FROM_ALL ${units})
  target_link_libraries(daavm-part-${name} PUBLIC daavm-declarations)
  set(rest ${rest} PARENT_SCOPE)
  set(parts ${parts} daavm-part-${name} PARENT_SCOPE)
endfunction()

# There is a part for each family, so that one family's program need not wait for the others.
function(daavm_add_compiled include_folder)
  add_library(daavm-declarations INTERFACE)
  target_link_libraries(daavm-declarations INTERFACE daavm::daavm)
  # -march changes how Eigen aligns and allocates, so both are pinned: 64 bytes on the heap serve
  # every instruction set, and 16 on the stack leave fixed-size types as they are without it.
  target_compile_definitions(daavm-declarations INTERFACE
    DAAVM_COMPILED EIGEN_MAX_ALIGN_BYTES=64 EIGEN_MAX_STATIC_ALIGN_BYTES=16)

  file(GLOB_RECURSE rest CONFIGURE_DEPENDS RELATIVE ${include_folder} ${include_folder}/daavm/*.ipp)
  file(GLOB families RELATIVE ${include_folder}/daavm/models ${include_folder}/daavm/models/*.hpp)
  list(TRANSFORM families REPLACE "\\.hpp$" "")
  set(parts)
  foreach(family IN LISTS families)
    daavm_add_part(${family} models/${family} services/${family})
  endforeach()
  daavm_add_part(stored services/stored_problem)  # It calls on every family.
  daavm_add_part(io "(io|services)")
  daavm_add_part(core "(estimators|setup)" surrogates pooled ".")

  add_library(daavm-compiled STATIC EXCLUDE_FROM_ALL)
  add_library(daavm::compiled ALIAS daavm-compiled)
  foreach(part IN LISTS parts)
    target_sources(daavm-compiled PRIVATE $<TARGET_OBJECTS:${part}>)
  endforeach()
  target_link_libraries(daavm-compiled PUBLIC daavm-declarations)
  set(daavm_parts ${parts} PARENT_SCOPE)
endfunction()
