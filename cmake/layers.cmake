add_library(frond_warnings INTERFACE)
target_compile_options(frond_warnings INTERFACE -Wall -Wextra -Wconversion $<$<BOOL:${FROND_WERROR}>:-Werror>)
# Designated initialisers leave the other members at their defaults on purpose.
target_compile_options(frond_warnings INTERFACE -Wno-missing-field-initializers)

# The layers also go into the shared library and the Python module. Without the second option, that would cost speed.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
add_compile_options(-fno-math-errno -fno-semantic-interposition)
set(FROND_SANITIZERS -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
if(FROND_SANITIZE)
  add_compile_options(${FROND_SANITIZERS})
endif()
if(FROND_SANITIZE OR FROND_SANITIZE_READERS)
  add_link_options(-fsanitize=address,undefined)
endif()

# frond_layer(FOLDER PUBLIC ... PRIVATE ...) makes the library frond_FOLDER from the folder's sources.
# A layer links only the layers below it, so the linker keeps the dependencies one way.
function(frond_layer folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  if(sources)
    add_library(frond_${folder} STATIC ${sources})
    target_include_directories(frond_${folder} PUBLIC ${PROJECT_SOURCE_DIR})
    target_link_libraries(frond_${folder} PRIVATE frond_warnings ${ARGN})
    # Not ifs: it is nearly all arithmetic, and would take as long as half of the others.
    if(FROND_SANITIZE_READERS AND folder MATCHES "^(base|warp|flame|mesh|yaml|platform|film)$")
      target_compile_options(frond_${folder} PRIVATE ${FROND_SANITIZERS} -O1 -g1 -UNDEBUG -w)
    endif()
  else()
    add_library(frond_${folder} INTERFACE)
    target_link_libraries(frond_${folder} INTERFACE frond_base)
  endif()
endfunction()

# Not -O0: the linker keeps one copy of each template, and a hot layer might get the slow one.
function(frond_unhurried)
  foreach(layer IN LISTS ARGN)
    target_compile_options(frond_${layer} PRIVATE $<$<CONFIG:Release>:-O1>)
  endforeach()
endfunction()
