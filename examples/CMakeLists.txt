find_package(OpenMP QUIET)

layerbound_program(example_demo SOURCES demo.cpp OPTIONS -O1)
layerbound_program(example_paper_tables SOURCES paper_tables.cpp OPTIONS -O1)
layerbound_program(example_many_levels SOURCES many_levels.cpp OPTIONS -O1)
layerbound_program(example_sweep SOURCES sweep.cpp OPTIONS -O2 LINKS OpenMP::OpenMP_CXX)
if(LAYERBOUND_HAS_QUAD)
  layerbound_program(example_round_off SOURCES round_off.cpp OPTIONS -O1 LINKS layerbound_quad MPFR::MPFR)
endif()
