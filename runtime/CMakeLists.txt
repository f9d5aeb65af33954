# The engines in each scalar type, compiled once for the command and for Python.
layerbound_demanded_by(LAYERBOUND_BUILD_CLI LAYERBOUND_BUILD_PYTHON LAYERBOUND_BUILD_TESTS)
layerbound_can_build(possible "the runtime library" layerbound::certify layerbound::text
                     nlohmann_json::nlohmann_json)
if(NOT possible)
  return()
endif()

set(types double mpfr)
if(LAYERBOUND_HAS_QUAD)
  list(APPEND types quad)
endif()
list(TRANSFORM types REPLACE ".+" "src/engine/in_\\0.cpp" OUTPUT_VARIABLE engines)

# Reading the library's headers is most of the time that these take, so they are compiled as one.
set(bundled src/check.cpp src/number.cpp src/printout.cpp src/saved.cpp src/solution.cpp
            src/solve.cpp src/study.cpp)

add_library(layerbound_runtime STATIC ${engines} ${bundled} src/problem.cpp src/words.cpp
            src/engine/big_float.cpp src/engine/big_float_products.cpp src/engine/limits.cpp)
add_library(layerbound::runtime ALIAS layerbound_runtime)
target_include_directories(layerbound_runtime PUBLIC include PRIVATE src)
target_link_libraries(layerbound_runtime PUBLIC layerbound::layerbound
                      PRIVATE layerbound_objects layerbound::save layerbound_quad layerbound_warnings)
set_target_properties(layerbound_runtime PROPERTIES POSITION_INDEPENDENT_CODE ON
                      CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON
                      UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
set_source_files_properties(${bundled} PROPERTIES UNITY_GROUP bundled)

# Elsewhere the time goes to Arb, MPFR and quadmath, so more would only slow the build.
target_compile_options(layerbound_runtime PRIVATE $<IF:$<CONFIG:Debug>,-O0,-O1>)
set(hot ${engines} src/engine/big_float.cpp src/engine/big_float_products.cpp)
list(FILTER hot INCLUDE REGEX "double|big_float")
set_source_files_properties(${hot} PROPERTIES COMPILE_OPTIONS $<$<NOT:$<CONFIG:Debug>>:-O2>)
