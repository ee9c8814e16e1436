# Builds and runs a copy of consumer/ outside the checkout. WAY is how it gets daavm: tgz, deb,
# fetch, subdirectory, or compiled, which is tgz with daavm::compiled.
# SOURCE, BUILD, GENERATOR and COMPILER are those of daavm's own build.
execute_process(COMMAND mktemp -d OUTPUT_VARIABLE work OUTPUT_STRIP_TRAILING_WHITESPACE
                COMMAND_ERROR_IS_FATAL ANY)

function(run)
  execute_process(COMMAND ${ARGN} WORKING_DIRECTORY ${work} RESULT_VARIABLE status)
  if(NOT status EQUAL 0)
    file(REMOVE_RECURSE ${work})
    message(FATAL_ERROR "Failed with ${status}: ${ARGN}")
  endif()
endfunction()

function(skip reason)
  file(REMOVE_RECURSE ${work})
  message(FATAL_ERROR "SKIPPED: ${reason}")
endfunction()

if(WAY MATCHES "tgz|compiled")
  run(cpack --config ${BUILD}/CPackConfig.cmake -G TGZ -B packages)
  file(GLOB archive ${work}/packages/*.tar.gz)
  run(${CMAKE_COMMAND} -E tar xf ${archive})
  file(GLOB prefix ${work}/daavm-*)
elseif(WAY STREQUAL "deb")
  find_program(shlibdeps dpkg-shlibdeps)
  if(NOT shlibdeps)
    skip("needs dpkg-shlibdeps")
  endif()
  run(cpack --config ${BUILD}/CPackConfig.cmake -G DEB -B packages)
  file(GLOB package ${work}/packages/*.deb)
  run(dpkg-deb --extract ${package} root)
  set(prefix ${work}/root/usr)
elseif(WAY STREQUAL "fetch")
  execute_process(COMMAND git -C ${SOURCE} rev-parse HEAD
                  OUTPUT_VARIABLE commit OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  if(NOT commit OR NOT EXISTS ${SOURCE}/.git)
    skip("needs a git checkout")
  endif()
  set(settings -DDAAVM_GIT_URL=file://${SOURCE} -DDAAVM_GIT_TAG=${commit})
else()
  set(settings -DDAAVM_CHECKOUT=${SOURCE})
endif()

if(prefix)
  string(COMPARE EQUAL ${WAY} compiled use_compiled)
  set(settings -DCMAKE_PREFIX_PATH=${prefix} -DDAAVM_USE_COMPILED=${use_compiled})
  run(${prefix}/bin/daavm-potts simulate --size 12x12 --colors 2 --theta 0.5 --draws 1
      --save lattice.csv)
  run(${prefix}/bin/daavm-potts fit lattice.csv --colors 2 --draws 200 --quiet --out run)
  run(${prefix}/bin/daavm-summary run)
endif()

file(COPY ${CMAKE_CURRENT_LIST_DIR}/consumer DESTINATION ${work})
run(${CMAKE_COMMAND} -S consumer -B build -G ${GENERATOR} -DCMAKE_CXX_COMPILER=${COMPILER}
    -DCMAKE_BUILD_TYPE= ${settings})
run(${CMAKE_COMMAND} --build build)
run(${work}/build/consumer)
file(REMOVE_RECURSE ${work})
