layerbound_program(runtime_tests SOURCES runtime_test.cpp big_float_test.cpp
  LINKS test_main layerbound::runtime MPFR::MPFR Threads::Threads OPTIONS -O0)
if(TARGET runtime_tests)
  target_include_directories(runtime_tests PRIVATE ${PROJECT_SOURCE_DIR}/runtime/src)
endif()
layerbound_run(runtime_tests)
