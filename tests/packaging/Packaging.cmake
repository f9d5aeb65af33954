# A user's project, outside the checkout, in each of the ways that it can get the library.
find_program(DPKG_PROGRAM dpkg)
foreach(way install compiled fetch bare debian missing)
  if(NOT LAYERBOUND_INSTALL OR NOT TARGET layerbound-cli)
    layerbound_skipped_test(packaging_${way} "it needs the install rules and the command")
  elseif(way STREQUAL "debian" AND NOT DPKG_PROGRAM)
    layerbound_skipped_test(packaging_${way} "this system has no dpkg")
  else()
    add_test(NAME packaging_${way} COMMAND ${CMAKE_CURRENT_LIST_DIR}/try_as_user ${way}
                                           ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
    set_tests_properties(packaging_${way} PROPERTIES ENVIRONMENT CXX=${CMAKE_CXX_COMPILER})
  endif()
endforeach()
# These write the build folder's install manifest.
set_tests_properties(packaging_install packaging_compiled packaging_debian PROPERTIES RESOURCE_LOCK manifest)
