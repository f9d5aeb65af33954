# Misuse must fail to compile, and the first error must say why. The cases are in expression/
# and system/.
set(includes "$<TARGET_PROPERTY:Boost::headers,INTERFACE_INCLUDE_DIRECTORIES>"
             ${XsimdHeaders_INCLUDE_DIR} ${PROJECT_SOURCE_DIR}/include)
set(messages "write pow" "starts with a comparison" "must be constants" "needs its derivative"
             "an expression, a number or a lambda" "give a point")
if(TARGET layerbound::certify)
  list(APPEND includes ${Arb_INCLUDE_DIR})
  list(APPEND messages "a lambda can only be sampled")
else()
  layerbound_skipped_test(misuse_of_proofs "layerbound::certify is not part of this build")
endif()
function(layerbound_misuses folder)
  set(number 0)
  foreach(message IN LISTS ARGN)
    math(EXPR number "${number} + 1")
    add_test(NAME misuse_${folder}_${number} COMMAND_EXPAND_LISTS
             COMMAND ${CMAKE_CXX_COMPILER} -std=c++20 -fsyntax-only -Wfatal-errors -DMISUSE=${number}
                     "-I$<JOIN:${includes},;-I>" -x c++ ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/misuse.cpp.in)
    set_tests_properties(misuse_${folder}_${number} PROPERTIES
                         PASS_REGULAR_EXPRESSION "error[^\n]*(${message})")
  endforeach()
endfunction()

layerbound_misuses(expression ${messages})
layerbound_misuses(system "one equation for each" "an equation is written with ==" "too few conditions"
                   "too many conditions" "a condition is written with ==" "in coupled" "in no equation"
                   "for an unknown itself" "does not have" "write prime" "value at an end"
                   "must have a prime")
