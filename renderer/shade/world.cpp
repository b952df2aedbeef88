#include "renderer/shade/world_parts.h"

namespace frond {

World make_world(Stage stage, std::shared_ptr<const Raster> sky_image, const World* previous) {
  World world{std::move(stage)};
  const Scene& scene = world.stage.scene;
  world.lens = {world.stage.view, scene.image.filter, scene.camera.aperture, *scene.camera.focus};
  world.scenery = scenery_of(world.stage, previous ? &previous->scenery : nullptr);
  world.lamps = lamps_of(scene);
  world.surroundings =
      surroundings_of(scene, std::move(sky_image), previous ? &previous->surroundings : nullptr);
  return world;
}

std::shared_ptr<const World> build_world(Stage stage, std::shared_ptr<const Raster> sky_image,
                                         const World* previous) {
  return std::make_shared<const World>(make_world(std::move(stage), std::move(sky_image), previous));
}

const Stage& stage_of(const World& world) { return world.stage; }

}  // namespace frond
