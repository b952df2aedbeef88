find_package(GTest REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(frond_tests ${sources})
target_link_libraries(frond_tests PRIVATE frond_cli nlohmann_json::nlohmann_json TBB::tbb PkgConfig::OIIO
                      PkgConfig::LCMS GTest::gmock_main)
target_compile_definitions(frond_tests PRIVATE FROND_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
# The work is in the libraries; optimising the tests only slows the build.
target_compile_options(frond_tests PRIVATE -O0)

file(GENERATE OUTPUT suites.cmake
     CONTENT "set(program \"$<TARGET_FILE:frond_tests>\")\ninclude(\"${CMAKE_CURRENT_SOURCE_DIR}/suites.cmake\")\n")
set_property(DIRECTORY PROPERTY TEST_INCLUDE_FILES ${CMAKE_CURRENT_BINARY_DIR}/suites.cmake)
