# Misuse must fail to compile, and the first error must say why. The cases are in expression/.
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
set(number 0)
foreach(message IN LISTS messages)
  math(EXPR number "${number} + 1")
  add_test(NAME misuse_${number} COMMAND_EXPAND_LISTS
           COMMAND ${CMAKE_CXX_COMPILER} -std=c++20 -fsyntax-only -Wfatal-errors -DMISUSE=${number}
                   "-I$<JOIN:${includes},;-I>" -x c++ ${CMAKE_CURRENT_SOURCE_DIR}/expression/misuse.cpp.in)
  set_tests_properties(misuse_${number} PROPERTIES PASS_REGULAR_EXPRESSION "error[^\n]*(${message})")
endforeach()
