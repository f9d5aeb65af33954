# The proofs, and both engines in double, compiled once: for the runtime library, the tests, and
# users who link layerbound::compiled.
layerbound_demanded_by(LAYERBOUND_BUILD_COMPILED LAYERBOUND_BUILD_CLI LAYERBOUND_BUILD_PYTHON)
layerbound_can_build(possible layerbound::compiled layerbound::certify)
if(NOT possible)
  return()
endif()

add_library(layerbound_objects OBJECT proofs.cpp engines_double.cpp)
target_link_libraries(layerbound_objects PUBLIC layerbound::certify PRIVATE layerbound_warnings)
target_compile_definitions(layerbound_objects PUBLIC LAYERBOUND_COMPILED)
target_compile_options(layerbound_objects PRIVATE $<IF:$<CONFIG:Debug>,-O0,-O2>
                       $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
set_target_properties(layerbound_objects PROPERTIES POSITION_INDEPENDENT_CODE ON)
if(TARGET layerbound::save)
  target_sources(layerbound_objects PRIVATE saving.cpp)
  target_link_libraries(layerbound_objects PRIVATE nlohmann_json::nlohmann_json)
endif()

add_library(layerbound_compiled SHARED $<TARGET_OBJECTS:layerbound_objects>)
add_library(layerbound::compiled ALIAS layerbound_compiled)
target_link_libraries(layerbound_compiled PUBLIC layerbound_certify)
target_compile_definitions(layerbound_compiled INTERFACE LAYERBOUND_COMPILED)
set_target_properties(layerbound_compiled PROPERTIES EXPORT_NAME compiled OUTPUT_NAME layerbound
                      VERSION ${PROJECT_VERSION} INSTALL_RPATH_USE_LINK_PATH ON)
# A program built for another processor has templates of the same names with wider vectors, so the
# library must call its own.
include(CheckLinkerFlag)
check_linker_flag(CXX LINKER:-Bsymbolic-functions LAYERBOUND_BINDS_OWN_FUNCTIONS)
if(LAYERBOUND_BINDS_OWN_FUNCTIONS)
  target_link_options(layerbound_compiled PRIVATE LINKER:-Bsymbolic-functions)
endif()
