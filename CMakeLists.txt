cmake_minimum_required(VERSION 3.25)
project(frond VERSION 1.0.0 DESCRIPTION "A path tracer for IFS fractals" LANGUAGES CXX)

option(FROND_TESTS "Add the frond_tests target, which is not part of the default build" ON)
option(FROND_WERROR "Treat warnings in the source as errors" OFF)
option(FROND_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(FROND_FUZZ "Add the libFuzzer targets; fuzz/run sets the flags that they need" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
option(CMAKE_UNITY_BUILD "Compile each layer as one file: a shorter build, and inlining across its files" ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 40)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

include(cmake/dependencies.cmake)
include(cmake/layers.cmake)

add_subdirectory(scene)
add_subdirectory(renderer)
include(cmake/packaging.cmake)

if(FROND_FUZZ)
  add_subdirectory(fuzz)
endif()

if(FROND_TESTS)
  enable_testing()
  add_subdirectory(tests EXCLUDE_FROM_ALL)
endif()
