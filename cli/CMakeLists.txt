layerbound_demanded_by(LAYERBOUND_BUILD_CLI LAYERBOUND_BUILD_TESTS) # the tests run the command
find_package(CLI11 2.1 CONFIG QUIET)
find_package(fmt 8 CONFIG QUIET)

set(commands solve/command.cpp study/command.cpp check/command.cpp)
layerbound_program(layerbound-cli
  SOURCES main.cpp io/input.cpp ${commands}
  LINKS layerbound::runtime layerbound_report CLI11::CLI11 nlohmann_json::nlohmann_json fmt::fmt
  OPTIONS -O1)
if(TARGET layerbound-cli)
  # The commands share most of their headers, so they are compiled as one.
  set_target_properties(layerbound-cli PROPERTIES OUTPUT_NAME layerbound
                        UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  set_source_files_properties(${commands} PROPERTIES UNITY_GROUP commands)
  target_include_directories(layerbound-cli PRIVATE .)
endif()
