layerbound_demanded_by(LAYERBOUND_BUILD_CLI LAYERBOUND_BUILD_TESTS) # the tests run the command
find_package(CLI11 2.1 CONFIG QUIET)
find_package(nlohmann_json 3 CONFIG QUIET)
find_package(fmt 8 CONFIG QUIET)

layerbound_program(layerbound-cli
  SOURCES engine/mpfr.cpp engine/quad.cpp engine/double.cpp io/input.cpp main.cpp
          solve/command.cpp study/command.cpp check/command.cpp
  LINKS layerbound::certify layerbound::text layerbound_quad CLI11::CLI11
        nlohmann_json::nlohmann_json fmt::fmt
  OPTIONS -O1) # the time goes to Arb, MPFR and quadmath, so more would only slow the build
if(TARGET layerbound-cli)
  set_target_properties(layerbound-cli PROPERTIES OUTPUT_NAME layerbound)
  target_include_directories(layerbound-cli PRIVATE .)
  target_compile_definitions(layerbound-cli PRIVATE LAYERBOUND_VERSION="${PROJECT_VERSION}")
  set_source_files_properties(engine/double.cpp PROPERTIES COMPILE_OPTIONS $<$<NOT:$<CONFIG:Debug>>:-O2>)
endif()
