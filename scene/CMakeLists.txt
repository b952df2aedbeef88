frond_layer(base PUBLIC Imath::Imath fmt::fmt PRIVATE PkgConfig::XXHASH)

frond_layer(ifs PUBLIC frond_base)

frond_layer(yaml PUBLIC frond_ifs PRIVATE yaml-cpp)

frond_layer(pieces PUBLIC frond_ifs PRIVATE TBB::tbb)

frond_layer(stage PUBLIC frond_pieces)
