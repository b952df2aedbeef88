frond_layer(base PUBLIC Imath::Imath fmt::fmt PRIVATE PkgConfig::XXHASH)
target_include_directories(frond_base SYSTEM PRIVATE ${UTFCPP_INCLUDE_DIR})

file(GLOB_RECURSE assets CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/assets/*)
set(embedded ${CMAKE_CURRENT_BINARY_DIR}/embedded_assets.cpp)
add_custom_command(
  OUTPUT ${embedded}
  COMMAND ${CMAKE_COMMAND} -DFOLDER=${PROJECT_SOURCE_DIR}/assets -DOUTPUT=${embedded}
          -P ${PROJECT_SOURCE_DIR}/cmake/embed.cmake
  DEPENDS ${assets} ${PROJECT_SOURCE_DIR}/cmake/embed.cmake
  VERBATIM)
target_sources(frond_base PRIVATE ${embedded})
set_source_files_properties(${embedded} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

frond_layer(mesh PUBLIC frond_base PRIVATE ${MESH_LIBRARIES} TBB::tbb)

frond_layer(terrain PUBLIC frond_base)

frond_layer(fit PUBLIC frond_base PRIVATE PkgConfig::EIGEN TBB::tbb)

frond_layer(lod PUBLIC frond_base)

frond_layer(fractal/maps PUBLIC frond_base PRIVATE PkgConfig::MUPARSER)
# Without this, no loop with a choice in it runs in vectors.
target_compile_options(frond_maps PRIVATE -fno-trapping-math)

frond_layer(fractal/marching PUBLIC frond_base)
target_compile_options(frond_marching PRIVATE -fno-trapping-math)

# Every other folder in fractal/ belongs to this layer, so a new kind needs no line here.
frond_layer(fractal PUBLIC frond_maps frond_marching frond_lod frond_mesh PRIVATE TBB::tbb)
file(GLOB kinds CONFIGURE_DEPENDS fractal/*/*.cpp)
list(FILTER kinds EXCLUDE REGEX "/(maps|marching)/[^/]*$")
target_sources(frond_fractal PRIVATE ${kinds})

frond_layer(formats PUBLIC frond_fractal)

frond_layer(yaml PUBLIC frond_formats PRIVATE yaml-cpp)

frond_layer(graph PUBLIC frond_fractal frond_terrain PRIVATE TBB::tbb)

frond_layer(compile PUBLIC frond_graph)
