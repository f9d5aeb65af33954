find_package(nlohmann_json 3 CONFIG QUIET)
layerbound_program(cli_tests
  SOURCES solve_test.cpp study_test.cpp check_test.cpp program_test.cpp data_reader_test.cpp
          plot_test.cpp solver_files_test.cpp general_test.cpp
  LINKS test_main layerbound::runtime MPFR::MPFR nlohmann_json::nlohmann_json OPTIONS ${quick_to_compile})
if(TARGET cli_tests)
  add_dependencies(cli_tests layerbound-cli)
  target_include_directories(cli_tests PRIVATE ${PROJECT_SOURCE_DIR}/cli)
  target_compile_definitions(cli_tests PRIVATE LAYERBOUND_PROGRAM="$<TARGET_FILE:layerbound-cli>")
endif()
layerbound_run(cli_tests)
