# The target `benchmarks` builds those whose peers are installed.
find_package(benchmark CONFIG QUIET)
find_library(LAPACK_LIBRARY lapack)
add_custom_target(benchmarks)

function(layerbound_benchmark name)
  layerbound_program(${name} ${ARGN})
  if(TARGET ${name})
    add_dependencies(benchmarks ${name})
  endif()
endfunction()

if(LAPACK_LIBRARY)
  add_library(lapack_peer INTERFACE)
  target_link_libraries(lapack_peer INTERFACE ${LAPACK_LIBRARY})
endif()
layerbound_benchmark(paper_bench_native SOURCES paper_bench.cpp OPTIONS -march=native
                     LINKS benchmark::benchmark_main lapack_peer)
layerbound_benchmark(paper_bench_avx2 SOURCES paper_bench.cpp OPTIONS -march=haswell
                     LINKS benchmark::benchmark_main lapack_peer)
if(LAYERBOUND_HAS_QUAD)
  layerbound_benchmark(precision_bench SOURCES precision_bench.cpp OPTIONS -march=native
                       LINKS benchmark::benchmark_main layerbound::certify layerbound_quad)
endif()

# Scilab's libraries leave symbols to each other, so COLNEW needs all that its own program links.
add_library(colnew_peer INTERFACE)
find_program(SCILAB_PROGRAM scilab-cli-bin)
find_library(SCILAB_LIBRARY NAMES libscilab-cli.so.6 PATH_SUFFIXES scilab)
if(SCILAB_PROGRAM AND SCILAB_LIBRARY)
  execute_process(COMMAND ${CMAKE_READELF} -d ${SCILAB_PROGRAM} OUTPUT_VARIABLE dynamic)
  string(REGEX MATCHALL "lib[^] \n/]+\\.so[.0-9]*" needed "${dynamic}")
  list(TRANSFORM needed PREPEND -l:)
  cmake_path(GET SCILAB_LIBRARY PARENT_PATH folder)
  target_link_libraries(colnew_peer INTERFACE -Wl,--no-as-needed -L${folder} -Wl,-rpath,${folder} ${needed})
endif()
layerbound_benchmark(work_precision SOURCES work_precision.cpp OPTIONS -march=native
                     LINKS benchmark::benchmark layerbound::certify colnew_peer)
layerbound_benchmark(continuation_bench SOURCES continuation_bench.cpp OPTIONS -march=native
                     LINKS benchmark::benchmark layerbound::certify colnew_peer)

# Only `./dev peers` builds this one, since its callbacks are written with SymPy.
find_package(Python QUIET COMPONENTS Interpreter)
if(Python_Interpreter_FOUND)
  file(GLOB test_set ${PROJECT_SOURCE_DIR}/problems/cash_mazzia_*.bvp)
  set(callbacks ${CMAKE_CURRENT_BINARY_DIR}/generated_problems.cpp)
  add_custom_command(OUTPUT ${callbacks}
                     COMMAND Python::Interpreter -B colnew_callbacks.py ${callbacks}
                     WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
                     DEPENDS colnew_callbacks.py symbolic_problem.py gallery.py ${test_set})
  set_source_files_properties(${callbacks} PROPERTIES INCLUDE_DIRECTORIES ${CMAKE_CURRENT_SOURCE_DIR}
                              COMPILE_OPTIONS "-fno-math-errno;-Wno-unused-parameter")
  layerbound_program(colnew_on_test_set SOURCES colnew_on_test_set.cpp ${callbacks}
                     OPTIONS -march=native LINKS colnew_peer)
endif()

include(Release.cmake)
