add_library(frond_warnings INTERFACE)
target_compile_options(frond_warnings INTERFACE -Wall -Wextra -Wconversion $<$<BOOL:${FROND_WERROR}>:-Werror>)
# Designated initialisers leave the other members at their defaults on purpose.
target_compile_options(frond_warnings INTERFACE -Wno-missing-field-initializers)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 13)
  # It objects to any function that takes a temporary and returns a reference, such as a look-up by name.
  target_compile_options(frond_warnings INTERFACE -Wno-dangling-reference)
endif()

# The layers also go into the shared library and the Python module. Without the second option, that would cost speed.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
add_compile_options(-fno-math-errno -fno-semantic-interposition)
set(FROND_SANITIZERS -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
if(FROND_SANITIZE)
  add_compile_options(${FROND_SANITIZERS})
  add_link_options(-fsanitize=address,undefined)
endif()

# frond_layer(PATH/NAME PUBLIC ... PRIVATE ...) makes the library frond_NAME from the folder's sources.
# A layer links only the layers below it, so the linker keeps the dependencies one way.
function(frond_layer folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  cmake_path(GET folder FILENAME name)
  add_library(frond_${name} STATIC ${sources})
  target_include_directories(frond_${name} PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(frond_${name} PRIVATE frond_warnings ${ARGN})
endfunction()

# Not -O0: the linker keeps one copy of each template, and a hot layer might get the slow one.
function(frond_unhurried)
  foreach(layer IN LISTS ARGN)
    target_compile_options(frond_${layer} PRIVATE $<$<CONFIG:Release>:-O1>)
  endforeach()
endfunction()
