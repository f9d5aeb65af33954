find_package(Catch2 2.13 CONFIG QUIET)
find_package(Threads REQUIRED)
if(NOT Catch2_FOUND)
  message(STATUS "layerbound: Catch2 2 was not found, so the tests are left out")
  return()
endif()

# Compiling the tests takes longer than running them.
add_library(test_main STATIC support/main.cpp)
target_include_directories(test_main PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(test_main PUBLIC LAYERBOUND_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_compile_options(test_main INTERFACE -O1 -UNDEBUG PRIVATE -O0)
target_link_libraries(test_main PUBLIC Catch2::Catch2)

add_library(test_support STATIC support/problems.cpp support/manufactured.cpp)
target_link_libraries(test_support PUBLIC test_main layerbound::layerbound PRIVATE layerbound_warnings)

function(layerbound_test name)
  layerbound_program(${name} ${ARGN})
  if(TARGET ${name})
    target_link_libraries(${name} PRIVATE test_support)
    add_test(NAME ${name} COMMAND ${name})
  endif()
endfunction()

layerbound_test(core_tests SOURCES expression/expression_test.cpp problem/problem_test.cpp
                solve/paper_test.cpp solve/solve_test.cpp bound/property_test.cpp)
layerbound_test(scalar_tests SOURCES scalar/builtin_test.cpp scalar/cpp_bin_float_test.cpp
                $<$<BOOL:${LAYERBOUND_HAS_QUAD}>:scalar/quad_test.cpp> LINKS layerbound_quad)
layerbound_test(mpfr_tests SOURCES solve/multiprecision_test.cpp LINKS MPFR::MPFR)
layerbound_test(certify_tests SOURCES certify/rules_test.cpp certify/certify_test.cpp
                certify/property_test.cpp certify/variable_precision_test.cpp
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
endif()
check_cxx_compiler_flag(-march=native LAYERBOUND_HAS_NATIVE)
if(LAYERBOUND_HAS_NATIVE)
  layerbound_test(lanes_native_tests SOURCES scheme/lanes_test.cpp OPTIONS -march=native -O2)
endif()

include(Misuse.cmake)
include(Documents.cmake)
include(packaging/Packaging.cmake)
if(TARGET layerbound-cli)
  add_subdirectory(cli)
endif()
