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

frond_layer(warp PUBLIC frond_base PRIVATE PkgConfig::MUPARSER TBB::tbb)
# Without this, no loop with a choice in it runs in vectors.
target_compile_options(frond_warp PRIVATE -fno-trapping-math)

frond_layer(flame PUBLIC frond_warp)

frond_layer(ifs PUBLIC frond_flame PRIVATE TBB::tbb)

frond_layer(mesh PUBLIC frond_base PRIVATE PkgConfig::ASSIMP PkgConfig::QHULL TBB::tbb)

frond_layer(yaml PUBLIC frond_ifs frond_mesh PRIVATE yaml-cpp)

frond_layer(fit PUBLIC frond_base PRIVATE PkgConfig::EIGEN TBB::tbb)

frond_layer(terrain PUBLIC frond_base)

frond_layer(pieces PUBLIC frond_ifs frond_mesh frond_terrain PRIVATE TBB::tbb)

frond_layer(stage PUBLIC frond_pieces)
