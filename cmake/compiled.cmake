# daavm::compiled: the library with its .ipp files built once. The installed package includes this
# file too, so the target is built by the consumer's own compiler, and only if something links it.

# A unit for each pattern of .ipp files, and one for the rest. Units are few, because each pays for
# Eigen's templates again, but no process should need much over 1 GB.
function(daavm_compiled_units result include_folder)
  file(GLOB_RECURSE rest CONFIGURE_DEPENDS RELATIVE ${include_folder} ${include_folder}/daavm/*.ipp)
  file(GLOB families RELATIVE ${include_folder}/daavm/models ${include_folder}/daavm/models/*.hpp)
  list(TRANSFORM families REPLACE "\\.hpp$" "")
  list(TRANSFORM families PREPEND services/ OUTPUT_VARIABLE problems)
  list(TRANSFORM families PREPEND models/)
  set(units)
  foreach(pattern IN LISTS families problems ITEMS "(io|services)" "(estimators|setup)"
                                                   surrogates pooled "")
    set(parts ${rest})
    list(FILTER parts INCLUDE REGEX "^daavm/${pattern}")
    list(FILTER rest EXCLUDE REGEX "^daavm/${pattern}")
    if(parts)
      string(REGEX REPLACE "[^a-z_]+" "-" name "-${pattern}-")
      set(unit ${CMAKE_CURRENT_BINARY_DIR}/compiled/daavm${name}unit.cpp)
      list(TRANSFORM parts REPLACE "^(.+)$" "#include \"\\1\"\n")
      list(JOIN parts "" text)
      file(CONFIGURE OUTPUT ${unit} CONTENT "${text}")
      list(APPEND units ${unit})
    endif()
  endforeach()
  set(${result} ${units} PARENT_SCOPE)
endfunction()

function(daavm_add_compiled include_folder)
  daavm_compiled_units(units ${include_folder})
  add_library(daavm-compiled STATIC EXCLUDE_FROM_ALL ${units})
  add_library(daavm::compiled ALIAS daavm-compiled)
  target_link_libraries(daavm-compiled PUBLIC daavm::daavm)
  # -march changes how Eigen aligns and allocates, so both are pinned: 64 bytes on the heap serve
  # every instruction set, and 16 on the stack leave fixed-size types as they are without it.
  target_compile_definitions(daavm-compiled PUBLIC
    DAAVM_COMPILED EIGEN_MAX_ALIGN_BYTES=64 EIGEN_MAX_STATIC_ALIGN_BYTES=16)
endfunction()
