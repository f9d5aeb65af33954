# The module. Outside a wheel it is assembled as a package in this build folder.
layerbound_demanded_by(LAYERBOUND_BUILD_PYTHON)
find_package(Python 3.10 COMPONENTS Interpreter Development.Module QUIET)
if(Python_FOUND)
  find_package(pybind11 CONFIG QUIET)
endif()
find_package(fmt 8 CONFIG QUIET)
layerbound_can_build(possible "the Python module" layerbound::runtime Python::Module
                     pybind11::headers fmt::fmt-header-only)
if(NOT possible)
  return()
endif()

Python_add_library(layerbound_python MODULE WITH_SOABI src/module.cpp)
target_link_libraries(layerbound_python PRIVATE layerbound::runtime layerbound_report layerbound_warnings
                      pybind11::headers fmt::fmt-header-only)
target_compile_options(layerbound_python PRIVATE $<IF:$<CONFIG:Debug>,-O0,-O1>)
set(package ${CMAKE_CURRENT_BINARY_DIR}/layerbound)
set_target_properties(layerbound_python PROPERTIES OUTPUT_NAME _native
                      LIBRARY_OUTPUT_DIRECTORY $<1:${package}> CXX_VISIBILITY_PRESET hidden
                      VISIBILITY_INLINES_HIDDEN ON INSTALL_RPATH_USE_LINK_PATH ON)

if(SKBUILD)
  install(TARGETS layerbound_python DESTINATION layerbound)
  return()
endif()
file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/layerbound layerbound/*.*)
file(MAKE_DIRECTORY ${package})
foreach(source IN LISTS sources)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/layerbound/${source} ${package}/${source} SYMBOLIC)
endforeach()
set(LAYERBOUND_PYTHON ${Python_EXECUTABLE} PARENT_SCOPE)
