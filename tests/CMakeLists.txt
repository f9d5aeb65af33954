layerbound_demanded_by(LAYERBOUND_BUILD_TESTS)
layerbound_find_at_least(Catch2 2.13 Catch2::Catch2)
find_package(Threads REQUIRED)
layerbound_can_build(possible "the tests" Catch2::Catch2)
if(NOT possible)
  return()
endif()

# A test that this build cannot have is listed as skipped, with the reason as its output.
function(layerbound_skipped_test name reason)
  add_test(NAME ${name} COMMAND ${CMAKE_COMMAND} -E echo "skipped: ${reason}")
  set_tests_properties(${name} PROPERTIES SKIP_REGULAR_EXPRESSION "skipped")
endfunction()

# Runs a program as a test.
function(layerbound_run name)
  if(TARGET ${name})
    add_test(NAME ${name} COMMAND ${name})
  else()
    layerbound_skipped_test(${name} "the program is not part of this build")
  endif()
endfunction()

add_library(test_main STATIC support/main.cpp)
target_include_directories(test_main PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(test_main PUBLIC LAYERBOUND_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_compile_options(test_main INTERFACE -UNDEBUG PRIVATE -O0)
if(Catch2_VERSION VERSION_GREATER_EQUAL 3)
  target_compile_definitions(test_main PUBLIC LAYERBOUND_CATCH2_VERSION_3)
  target_link_libraries(test_main PUBLIC Catch2::Catch2WithMain)
else()
  target_link_libraries(test_main PUBLIC Catch2::Catch2)
endif()

# Compiling the tests takes longer than running them.
set(quick_to_compile $<$<NOT:$<CONFIG:Debug>>:-O1>)

add_library(test_support STATIC support/problems.cpp support/manufactured.cpp)
target_link_libraries(test_support PUBLIC test_main layerbound::layerbound PRIVATE layerbound_warnings)
target_compile_options(test_support PRIVATE ${quick_to_compile})

function(layerbound_test name)
  layerbound_program(${name} OPTIONS ${quick_to_compile} ${ARGN})
  if(TARGET ${name})
    target_link_libraries(${name} PRIVATE test_support)
  endif()
  layerbound_run(${name})
endfunction()

layerbound_test(core_tests SOURCES expression/expression_test.cpp problem/problem_test.cpp
                solve/paper_test.cpp solve/solve_test.cpp bound/property_test.cpp
                bound/overflow_test.cpp oracle_test.cpp expression/unknowns_test.cpp)
layerbound_test(scalar_tests SOURCES scalar/builtin_test.cpp scalar/cpp_bin_float_test.cpp
                $<$<BOOL:${LAYERBOUND_HAS_QUAD}>:scalar/quad_test.cpp> LINKS layerbound_quad)
if(NOT LAYERBOUND_HAS_QUAD)
  layerbound_skipped_test(quad_tests "Boost's float128 does not work with this compiler")
endif()
layerbound_test(decimal_tests SOURCES scalar/decimal_test.cpp)
layerbound_test(mpfr_tests SOURCES solve/multiprecision_test.cpp LINKS MPFR::MPFR)
layerbound_test(certify_tests SOURCES certify/rules_test.cpp certify/certify_test.cpp
                certify/doubtful_value_test.cpp certify/many_pieces_test.cpp
                certify/property_test.cpp certify/variable_precision_test.cpp
                certify/peak_meter_test.cpp
                LINKS layerbound::certify)
layerbound_test(interface_tests SOURCES interface_test.cpp LINKS layerbound::certify layerbound::text)
layerbound_test(thread_tests SOURCES thread_test.cpp LINKS layerbound::certify Threads::Threads)
file(GLOB text_sources CONFIGURE_DEPENDS text/*.cpp)
layerbound_test(text_tests SOURCES ${text_sources} LINKS layerbound::text)

# The vector path, for each instruction set that this machine can run.
include(CheckCXXCompilerFlag)
include(CheckCXXSourceRuns)
layerbound_test(lanes_plain_tests SOURCES scheme/lanes_test.cpp)
check_cxx_source_runs("int main() { return !(__builtin_cpu_supports(\"avx2\") && __builtin_cpu_supports(\"fma\")); }"
                      LAYERBOUND_RUNS_AVX2)
if(LAYERBOUND_RUNS_AVX2)
  layerbound_test(lanes_avx2_tests SOURCES scheme/lanes_test.cpp OPTIONS -mavx2 -mfma -O2)
else()
  layerbound_skipped_test(lanes_avx2_tests "this machine has no AVX2")
endif()
check_cxx_compiler_flag(-march=native LAYERBOUND_HAS_NATIVE)
if(LAYERBOUND_HAS_NATIVE)
  layerbound_test(lanes_native_tests SOURCES scheme/lanes_test.cpp OPTIONS -march=native -O2)
else()
  layerbound_skipped_test(lanes_native_tests "the compiler has no -march=native")
endif()

include(Misuse.cmake)
include(Documents.cmake)
include(packaging/Packaging.cmake)
if(TARGET layerbound-cli)
  add_subdirectory(cli)
else()
  layerbound_skipped_test(cli_tests "the command is not part of this build")
endif()
