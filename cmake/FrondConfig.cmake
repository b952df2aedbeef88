include(${CMAKE_CURRENT_LIST_DIR}/FrondTargets.cmake)
