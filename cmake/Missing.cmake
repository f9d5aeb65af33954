# What happens when a package is missing: a part that was asked for stops the configuration, and
# any other is left out. Either way the message names the package.
set(layerbound_asked_by "") # the option that demands the current folder's programs
set(layerbound_loudness STATUS)
set(layerbound_too_old "")

# The package behind each target that may be missing.
set(layerbound_package_Arb::Arb "Arb 2.23 or FLINT 3, with MPFR")
set(layerbound_package_layerbound::certify "Arb 2.23 or FLINT 3, with MPFR")
set(layerbound_package_taocpp::pegtl "PEGTL 3.2 or later")
set(layerbound_package_layerbound::text "PEGTL 3.2 or later")
set(layerbound_package_layerbound::runtime "Arb 2.23 or FLINT 3, MPFR and PEGTL")
set(layerbound_package_MPFR::MPFR "MPFR")
set(layerbound_package_CLI11::CLI11 "CLI11 2.1 or later")
set(layerbound_package_fmt::fmt "fmt 8 or later")
set(layerbound_package_nlohmann_json::nlohmann_json "nlohmann_json 3")
set(layerbound_package_Catch2::Catch2 "Catch2 2.13 or later")
set(layerbound_package_OpenMP::OpenMP_CXX "OpenMP")

# An option that is ON, OFF or AUTO, which builds what it can. Inside another project it is OFF.
function(layerbound_auto_option name help)
  set(default OFF)
  if(PROJECT_IS_TOP_LEVEL)
    set(default AUTO)
  endif()
  set(${name} ${default} CACHE STRING "${help}: ON, OFF, or AUTO for as far as packages are found")
  set_property(CACHE ${name} PROPERTY STRINGS AUTO ON OFF)
endfunction()

# The current folder's programs are demanded if one of these options is ON.
function(layerbound_demanded_by)
  set(layerbound_loudness NOTICE PARENT_SCOPE)
  foreach(option IN LISTS ARGN)
    string(TOUPPER "${${option}}" value)
    if(value AND NOT value STREQUAL "AUTO")
      set(layerbound_asked_by ${option} PARENT_SCOPE)
      return()
    endif()
  endforeach()
endfunction()

# For a package whose own version file would refuse a later major version.
macro(layerbound_find_at_least package least target)
  find_package(${package} CONFIG QUIET)
  if(${package}_VERSION AND ${package}_VERSION VERSION_LESS ${least})
    list(APPEND layerbound_too_old ${target})
  endif()
endmacro()

# Sets `result` to whether all the targets that follow `what` are there, and reports it if not.
function(layerbound_can_build result what)
  set(missing "")
  foreach(target IN LISTS ARGN)
    if(TARGET ${target} AND NOT target IN_LIST layerbound_too_old)
      continue()
    elseif(DEFINED layerbound_package_${target})
      list(APPEND missing "${layerbound_package_${target}}")
    else()
      list(APPEND missing ${target})
    endif()
  endforeach()
  if(missing STREQUAL "")
    set(${result} TRUE PARENT_SCOPE)
    return()
  endif()
  set(${result} FALSE PARENT_SCOPE)
  if(layerbound_asked_by)
    list(JOIN missing "\n  " missing)
    message(FATAL_ERROR "layerbound: ${layerbound_asked_by} is ON, but ${what} cannot be built without\n"
                        "  ${missing}\ndocs/install.md says what to install.")
  endif()
  list(JOIN missing "; " missing)
  message(${layerbound_loudness} "layerbound: leaving out ${what}, for want of ${missing}")
endfunction()
