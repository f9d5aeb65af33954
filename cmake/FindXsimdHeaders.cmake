# Defines Xsimd::Headers. Debian's own package file for xsimd also links xtl, without finding it.
find_path(XsimdHeaders_INCLUDE_DIR xsimd/xsimd.hpp)

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(XsimdHeaders REQUIRED_VARS XsimdHeaders_INCLUDE_DIR)

if(XsimdHeaders_FOUND AND NOT TARGET Xsimd::Headers)
  add_library(Xsimd::Headers INTERFACE IMPORTED GLOBAL)
  target_include_directories(Xsimd::Headers INTERFACE ${XsimdHeaders_INCLUDE_DIR})
endif()
