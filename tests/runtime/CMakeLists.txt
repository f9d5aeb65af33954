layerbound_program(runtime_tests SOURCES runtime_test.cpp
  LINKS test_main layerbound::runtime MPFR::MPFR Threads::Threads OPTIONS -O0)
layerbound_run(runtime_tests)
