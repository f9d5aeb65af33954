# Defines Arb::Arb, from Arb 2 with FLINT 2, or from FLINT 3, which contains Arb.
find_package(MPFR QUIET)
find_path(Arb_INCLUDE_DIR NAMES flint/arb.h arb.h)
# The library must be the one of these headers, also where both versions are installed.
if(EXISTS "${Arb_INCLUDE_DIR}/flint/arb.h")
  find_library(Arb_LIBRARY flint)
else()
  find_library(Arb_LIBRARY NAMES flint-arb arb)
endif()
find_library(FLINT_LIBRARY flint)

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(Arb REQUIRED_VARS Arb_LIBRARY Arb_INCLUDE_DIR FLINT_LIBRARY MPFR_FOUND)

if(Arb_FOUND AND NOT TARGET Arb::Arb)
  add_library(Arb::Arb INTERFACE IMPORTED GLOBAL)
  target_include_directories(Arb::Arb INTERFACE ${Arb_INCLUDE_DIR})
  target_link_libraries(Arb::Arb INTERFACE ${Arb_LIBRARY} ${FLINT_LIBRARY} MPFR::MPFR)
endif()
