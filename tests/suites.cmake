# Read by ctest: adds one test for each GoogleTest suite in ${program}. One process for each case would
# spend most of its time loading OpenImageIO. A suite named Slow..., Slurm... or Browser... gets that label.
execute_process(COMMAND ${program} --gtest_list_tests OUTPUT_VARIABLE listing RESULT_VARIABLE status)
if(NOT status EQUAL 0)
  message(FATAL_ERROR "Cannot list the tests of ${program} (${status}). scripts/test builds and runs them.")
endif()

string(REGEX MATCHALL "\n[A-Za-z0-9_/]+\\." suites "\n${listing}")
foreach(line IN LISTS suites)
  string(REGEX MATCH "[A-Za-z0-9_/]+" suite "${line}")
  add_test(${suite} ${program} --gtest_filter=${suite}.*)
  set_tests_properties(${suite} PROPERTIES TIMEOUT 900)
  if(suite MATCHES "(^|/)(Slow|Slurm|Browser)")
    # The cost starts these first, so that no core is left waiting for one at the end.
    set_tests_properties(${suite} PROPERTIES LABELS ${CMAKE_MATCH_2} COST 100)
  endif()
endforeach()
