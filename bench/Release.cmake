# The paper's method against an earlier release, whose headers come from git.
set(release_commit eebf530122d3b12b47f077e7bf90930dc31bc2d1)
set(release_folder ${CMAKE_CURRENT_BINARY_DIR}/release-${release_commit})

find_package(Git QUIET)
if(GIT_FOUND AND NOT EXISTS ${release_folder}/include)
  execute_process(COMMAND ${GIT_EXECUTABLE} archive --output ${release_folder}.tar ${release_commit} include
                  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR} RESULT_VARIABLE failed ERROR_QUIET)
  if(NOT failed)
    file(ARCHIVE_EXTRACT INPUT ${release_folder}.tar DESTINATION ${release_folder})
  endif()
  file(REMOVE ${release_folder}.tar)
endif()
if(NOT EXISTS ${release_folder}/include)
  message(STATUS "layerbound: leaving out release_bench, for want of git or of the commit ${release_commit}")
  return()
endif()

# The release calls `hadd`, which xsimd 9 renamed.
file(STRINGS ${XsimdHeaders_INCLUDE_DIR}/xsimd/config/xsimd_config.hpp xsimd_is_8
     REGEX "^#define XSIMD_VERSION_MAJOR 8$")
if(NOT xsimd_is_8)
  message(STATUS "layerbound: leaving out release_bench, for want of xsimd 8, which the release needs")
  return()
endif()

# The arguments after the name are the options of both sides.
function(layerbound_release_benchmark name)
  layerbound_benchmark(${name} SOURCES release_bench.cpp OPTIONS ${ARGN} LINKS benchmark::benchmark_main)
  if(NOT TARGET ${name})
    return()
  endif()
  add_library(${name}_peer OBJECT release_peer.cpp)
  target_include_directories(${name}_peer PRIVATE ${release_folder}/include)
  target_compile_definitions(${name}_peer PRIVATE layerbound=layerbound_release)
  target_compile_options(${name}_peer PRIVATE ${ARGN})
  target_link_libraries(${name}_peer PRIVATE Boost::headers Xsimd::Headers benchmark::benchmark)
  target_link_libraries(${name} PRIVATE ${name}_peer)
endfunction()

layerbound_release_benchmark(release_bench_native -march=native)
layerbound_release_benchmark(release_bench_avx2 -march=haswell)
layerbound_release_benchmark(release_bench_plain)
