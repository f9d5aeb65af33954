# The install rules, the package files for find_package, and the Debian package.
include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_DATADIR}/cmake/layerbound)

install(DIRECTORY include/layerbound TYPE INCLUDE)
install(DIRECTORY docs problems TYPE DOC)
install(FILES README.md TYPE DOC)
install(TARGETS layerbound EXPORT core)
install(EXPORT core NAMESPACE layerbound:: DESTINATION ${package_dir})
foreach(component certify compiled text save)
  if(TARGET layerbound_${component})
    install(TARGETS layerbound_${component} EXPORT ${component})
    install(EXPORT ${component} NAMESPACE layerbound:: DESTINATION ${package_dir})
  endif()
endforeach()
if(TARGET layerbound-cli)
  install(TARGETS layerbound-cli)
endif()

write_basic_package_version_file(layerboundConfigVersion.cmake COMPATIBILITY AnyNewerVersion
                                 ARCH_INDEPENDENT)
install(FILES cmake/layerboundConfig.cmake cmake/FindArb.cmake cmake/FindMPFR.cmake
              cmake/FindXsimdHeaders.cmake
              ${PROJECT_BINARY_DIR}/layerboundConfigVersion.cmake DESTINATION ${package_dir})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The layerbound maintainers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libboost-dev (>= 1.74), libxsimd-dev (>= 8.1)")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libflint-arb-dev | libflint-dev (>= 3), libmpfr-dev, tao-pegtl-dev, nlohmann-json3-dev")
include(CPack)
