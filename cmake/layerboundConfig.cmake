# layerbound::layerbound, and ::certify, ::compiled, ::text and ::save where their dependencies are.
include(CMakeFindDependencyMacro)
find_dependency(Boost 1.74 CONFIG)

list(PREPEND CMAKE_MODULE_PATH ${CMAKE_CURRENT_LIST_DIR})
find_package(XsimdHeaders QUIET)
find_package(Arb QUIET)
list(POP_FRONT CMAKE_MODULE_PATH)

if(NOT XsimdHeaders_FOUND)
  set(layerbound_FOUND FALSE)
  set(layerbound_NOT_FOUND_MESSAGE "layerbound needs the headers of xsimd")
  return()
endif()
include(${CMAKE_CURRENT_LIST_DIR}/core.cmake)

if(Arb_FOUND)
  include(${CMAKE_CURRENT_LIST_DIR}/certify.cmake OPTIONAL)
  include(${CMAKE_CURRENT_LIST_DIR}/compiled.cmake OPTIONAL)
endif()

find_package(pegtl CONFIG QUIET) # asked for 3.2, version 4 would decline
if(pegtl_FOUND AND pegtl_VERSION VERSION_GREATER_EQUAL 3.2)
  include(${CMAKE_CURRENT_LIST_DIR}/text.cmake OPTIONAL)
endif()

find_package(nlohmann_json 3 CONFIG QUIET)
if(nlohmann_json_FOUND AND TARGET layerbound::certify AND TARGET layerbound::text)
  include(${CMAKE_CURRENT_LIST_DIR}/save.cmake OPTIONAL)
endif()

foreach(layerbound_part IN LISTS layerbound_FIND_COMPONENTS)
  if(TARGET layerbound::${layerbound_part})
    set(layerbound_${layerbound_part}_FOUND TRUE)
  elseif(layerbound_FIND_REQUIRED_${layerbound_part})
    set(layerbound_FOUND FALSE)
    string(CONCAT layerbound_NOT_FOUND_MESSAGE
        "layerbound::${layerbound_part} is missing: certify and compiled need Arb, text needs "
        "PEGTL, and save needs both and nlohmann_json")
  endif()
endforeach()
