frond_layer(platform PUBLIC frond_base PRIVATE ${CMAKE_DL_LIBS})

frond_layer(geometry PUBLIC frond_compile PRIVATE ${EMBREE_LIBRARY} hwy::hwy TBB::tbb)
target_include_directories(frond_geometry SYSTEM PRIVATE ${EMBREE_INCLUDE_DIRS})
target_compile_definitions(frond_geometry PRIVATE FROND_EMBREE_VERSION=${EMBREE_VERSION_MAJOR})
target_compile_options(frond_geometry PRIVATE -fno-trapping-math)
set_source_files_properties(geometry/kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# The parts are compiled with the integrators, which inline them. scripts/lint keeps them apart from each other.
frond_layer(integrator PUBLIC frond_geometry PRIVATE TBB::tbb)
file(GLOB parts CONFIGURE_DEPENDS integrator/caustics/*.cpp sampling/*.cpp camera/*.cpp materials/*.cpp lights/*.cpp media/*.cpp)
target_sources(frond_integrator PRIVATE ${parts})
target_compile_options(frond_integrator PRIVATE -fno-trapping-math)

file(GLOB oiio_sources CONFIGURE_DEPENDS image/oiio/*.cpp)
add_library(frond_oiio MODULE ${oiio_sources})
target_include_directories(frond_oiio PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(frond_oiio PRIVATE PkgConfig::OIIO Imath::Imath fmt::fmt frond_warnings)
set_target_properties(frond_oiio PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

frond_layer(film PUBLIC frond_platform PRIVATE TBB::tbb)
target_compile_definitions(frond_film PRIVATE FROND_VERSION="${PROJECT_VERSION}")

frond_layer(image PUBLIC frond_film PRIVATE ${IMAGE_LIBRARIES} TBB::tbb)
target_compile_definitions(frond_image PRIVATE FROND_VERSION="${PROJECT_VERSION}"
                           FROND_OIIO_FILE="$<TARGET_FILE_NAME:frond_oiio>")
add_dependencies(frond_image frond_oiio)

frond_layer(film/histogram PUBLIC frond_film frond_fractal PRIVATE TBB::tbb)
target_compile_options(frond_histogram PRIVATE -fno-trapping-math)

frond_layer(driver PUBLIC frond_integrator frond_histogram frond_image frond_yaml PRIVATE nlohmann_json::nlohmann_json TBB::tbb)

frond_layer(tools/export PUBLIC frond_geometry frond_platform PRIVATE ${EXPORT_LIBRARIES})

add_library(frond_library OBJECT library/library.cpp)
target_link_libraries(frond_library PUBLIC frond_driver frond_export PRIVATE TBB::tbb frond_warnings)

# What find_package(Frond) gives. It shows only the public header's names.
add_library(frond SHARED)
target_link_libraries(frond PRIVATE frond_library)
target_link_options(frond PRIVATE LINKER:--version-script,${CMAKE_CURRENT_SOURCE_DIR}/library/exports.map)
target_compile_features(frond INTERFACE cxx_std_20)
set_target_properties(frond PROPERTIES EXPORT_NAME Frond SOVERSION 1 BUILD_RPATH ${PROJECT_BINARY_DIR})

# The tools that only the command uses are one layer: apart, each would compile the same headers again.
frond_layer(tools PUBLIC frond_driver PRIVATE frond_fit PkgConfig::SDL2 nlohmann_json::nlohmann_json TBB::tbb)
file(GLOB tools CONFIGURE_DEPENDS tools/*/*.cpp)
list(FILTER tools EXCLUDE REGEX "/export/[^/]*$")
target_sources(frond_tools PRIVATE ${tools})

frond_layer(cli PUBLIC frond_tools frond_export PRIVATE PkgConfig::CLI11 nlohmann_json::nlohmann_json TBB::tbb)

add_executable(render cli/main.cpp)
target_link_libraries(render PRIVATE frond_cli frond_warnings)
# So that `cmake --install` works after building only the program.
add_dependencies(render frond)
# A copy of the program finds the module too. Installing replaces this path.
set_target_properties(render PROPERTIES BUILD_RPATH ${PROJECT_BINARY_DIR})

# No hot loop is in these, so they are optimised less, which shortens the build.
frond_unhurried(formats yaml platform oiio driver library export tools cli)
