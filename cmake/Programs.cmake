# What the project's own programs share. Nothing here reaches a project that uses the library.
include(CheckCXXSourceCompiles)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS ON) # float128 needs gnu++20
set(CMAKE_CXX_SCAN_FOR_MODULES OFF) # there are none, and the scan reads every source twice
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

add_library(layerbound_warnings INTERFACE)
target_compile_options(layerbound_warnings INTERFACE -Wall -Wextra -Wpedantic -Wshadow
                       $<$<BOOL:${LAYERBOUND_WERROR}>:-Werror>)

# Defines LAYERBOUND_HAS_QUAD where boost::multiprecision::float128 works. Even with quadmath,
# current Boost's does not compile with libc++.
add_library(layerbound_quad INTERFACE)
find_program(LAYERBOUND_GCC gcc)
set(quad_flags "")
if(LAYERBOUND_GCC)
  # Clang and clang-tidy find quadmath.h only in GCC's own folder.
  execute_process(COMMAND ${LAYERBOUND_GCC} -print-file-name=include
                  OUTPUT_VARIABLE gcc_include OUTPUT_STRIP_TRAILING_WHITESPACE)
  set(quad_flags -idirafter${gcc_include})
endif()
set(CMAKE_REQUIRED_FLAGS ${quad_flags})
set(CMAKE_REQUIRED_LIBRARIES quadmath Boost::headers)
check_cxx_source_compiles([[
  #define BOOST_MP_USE_FLOAT128
  #include <boost/multiprecision/float128.hpp>
  int main() { return sqrt(boost::multiprecision::float128(4)) > 3; }]] LAYERBOUND_HAS_QUAD)
unset(CMAKE_REQUIRED_FLAGS)
unset(CMAKE_REQUIRED_LIBRARIES)
if(LAYERBOUND_HAS_QUAD)
  target_compile_options(layerbound_quad INTERFACE ${quad_flags})
  target_compile_definitions(layerbound_quad INTERFACE LAYERBOUND_HAS_QUAD BOOST_MP_USE_FLOAT128)
  target_link_libraries(layerbound_quad INTERFACE quadmath)
endif()

# layerbound_program(NAME SOURCES ... LINKS ... OPTIONS ...) needs all its links: see Missing.cmake.
function(layerbound_program name)
  cmake_parse_arguments(PARSE_ARGV 1 given "" "" "SOURCES;LINKS;OPTIONS")
  layerbound_can_build(possible ${name} ${given_LINKS})
  if(NOT possible)
    return()
  endif()
  add_executable(${name} ${given_SOURCES})
  target_link_libraries(${name} PRIVATE layerbound::layerbound layerbound_warnings ${given_LINKS})
  target_compile_options(${name} PRIVATE ${given_OPTIONS} $<$<CONFIG:Debug>:-O0>)
endfunction()
