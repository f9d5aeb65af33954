# A user's project, outside the checkout, in each of the ways that it can get the library.
set(ways install fetch bare)
find_program(DPKG_PROGRAM dpkg)
if(DPKG_PROGRAM)
  list(APPEND ways debian)
endif()
if(LAYERBOUND_INSTALL AND TARGET layerbound-cli)
  foreach(way IN LISTS ways)
    add_test(NAME packaging_${way} COMMAND ${CMAKE_CURRENT_LIST_DIR}/try_as_user ${way}
                                           ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
    set_tests_properties(packaging_${way} PROPERTIES ENVIRONMENT CXX=${CMAKE_CXX_COMPILER})
  endforeach()
  # Both write the build folder's install manifest.
  if(DPKG_PROGRAM)
    set_tests_properties(packaging_install packaging_debian PROPERTIES RESOURCE_LOCK manifest)
  endif()
endif()
