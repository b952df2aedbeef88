frond_layer(platform PUBLIC frond_base)

frond_layer(geometry PUBLIC frond_stage PRIVATE ${EMBREE_LIBRARY} hwy::hwy TBB::tbb)
target_include_directories(frond_geometry SYSTEM PRIVATE ${EMBREE_INCLUDE_DIRS})
target_compile_definitions(frond_geometry PRIVATE FROND_EMBREE_VERSION=${EMBREE_VERSION_MAJOR})
set_source_files_properties(geometry/kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# The parts are compiled with the integrators, which inline them. scripts/lint keeps them apart from each other.
frond_layer(integrator PUBLIC frond_geometry)
file(GLOB parts CONFIGURE_DEPENDS sampling/*.cpp camera/*.cpp materials/*.cpp lights/*.cpp media/*.cpp)
target_sources(frond_integrator PRIVATE ${parts})

frond_layer(film PUBLIC frond_platform PRIVATE PkgConfig::OIIO PkgConfig::OPENEXR PkgConfig::LCMS ZLIB::ZLIB TBB::tbb
            ${CMAKE_DL_LIBS})
target_compile_definitions(frond_film PRIVATE FROND_VERSION="${PROJECT_VERSION}")

frond_layer(jobs PUBLIC frond_integrator frond_film frond_yaml PRIVATE nlohmann_json::nlohmann_json TBB::tbb)

frond_layer(viewer PUBLIC frond_jobs PRIVATE PkgConfig::SDL2 TBB::tbb)

frond_layer(nightly PUBLIC frond_jobs PRIVATE nlohmann_json::nlohmann_json)

frond_layer(cli PUBLIC frond_nightly frond_viewer PRIVATE PkgConfig::CLI11 nlohmann_json::nlohmann_json TBB::tbb)

add_executable(render cli/main.cpp)
target_link_libraries(render PRIVATE frond_cli frond_warnings)
