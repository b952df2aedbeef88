// The inside of a World, for the integrators.
#pragma once

#include "renderer/shade/lens.h"
#include "renderer/shade/surfaces.h"
#include "renderer/shade/surroundings.h"
#include "renderer/shade/world.h"

namespace frond {

// How a path finds lights that have a size. All three converge to one picture; the first does so fastest.
enum class Strategy { kBoth, kLightsOnly, kMaterialsOnly };

struct World {
  Stage stage;
  Lens lens;
  Scenery scenery;
  std::vector<Lamp> lamps;
  Surroundings surroundings;
  Strategy strategy = Strategy::kBoth;
};

World make_world(Stage stage, std::shared_ptr<const Raster> sky_image = nullptr,
                 const World* previous = nullptr);

}  // namespace frond
