frond_layer(trace PUBLIC frond_pieces PRIVATE ${EMBREE_LIBRARY} hwy::hwy TBB::tbb)

frond_layer(shade PUBLIC frond_trace frond_stage)

frond_layer(film PUBLIC frond_base PRIVATE PkgConfig::OIIO TBB::tbb)

frond_layer(jobs PUBLIC frond_shade frond_film frond_yaml PRIVATE nlohmann_json::nlohmann_json TBB::tbb)
