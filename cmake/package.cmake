# `cpack` in the build folder makes a .tar.gz, and a .deb where Debian's tools are at hand.
find_program(DAAVM_DPKG_SHLIBDEPS dpkg-shlibdeps)
mark_as_advanced(DAAVM_DPKG_SHLIBDEPS)
set(CPACK_GENERATOR TGZ)
if(DAAVM_DPKG_SHLIBDEPS)
  list(APPEND CPACK_GENERATOR DEB)
endif()

set(CPACK_PACKAGE_CONTACT "The daavm project")
set(CPACK_PACKAGE_VENDOR "The daavm project")
set(CPACK_PACKAGE_DESCRIPTION "Bayesian inference for models whose likelihood is intractable:
Potts lattices, networks, point patterns and epidemics. It has a program
for each, and a header-only C++20 library for models of your own.")
set(CPACK_PACKAGE_FILE_NAME
  ${PROJECT_NAME}-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_STRIP_FILES ON)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libeigen3-dev (>= 3.4), libboost-dev (>= 1.74)")

include(CPack)
