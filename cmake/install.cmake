include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_DATADIR}/cmake/daavm)
install(DIRECTORY include/daavm TYPE INCLUDE)
install(TARGETS daavm EXPORT daavm-targets)
install(EXPORT daavm-targets NAMESPACE daavm:: DESTINATION ${package_folder})
write_basic_package_version_file(daavm-config-version.cmake
  COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
install(FILES cmake/daavm-config.cmake cmake/dependencies.cmake cmake/compiled.cmake
              ${PROJECT_BINARY_DIR}/daavm-config-version.cmake
        DESTINATION ${package_folder})
install(FILES LICENSE TYPE DOC)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md TYPE DOC OPTIONAL)

if(PROJECT_IS_TOP_LEVEL)
  include(cmake/package.cmake)
endif()
