#include "tests/scene/grammars.h"

#include "scene/graph/leaves.h"
#include "scene/yaml/load.h"
#include "tests/scene/reading.h"
#include "tests/support/folder.h"

namespace frond::test {

CompiledScene compile_object(const std::string& object) {
  return compile_scene(parse_scene("objects: [{" + object + "}]", "s.yaml", source_path("examples")));
}

std::vector<ColoredSolid> solids_in(const CompiledScene& compiled) {
  const Object& object = compiled.scene.objects[0];
  std::vector<Color> colors;
  colors.reserve(object.condensation_materials.size() + object.palette.size());
  for (const Material& material : object.condensation_materials) colors.push_back(material.color);
  colors.insert(colors.end(), object.palette.begin(), object.palette.end());
  std::vector<ColoredSolid> solids;
  const Model& model = *compiled.models[0];
  for_each_leaf(*model.graph, model.root.instance, [&](const Leaf& leaf, const std::vector<HalfSpace>&) {
    solids.push_back({leaf.solid, colors.at(leaf.material_id)});
  });
  return solids;
}

std::string refusal_of_object(const std::string& object) {
  return refusal([&] { compile_object(object); }).cause();
}

int depth_that_fits(const std::string& cause) {
  EXPECT_THAT(cause, testing::EndsWith("` would fit"));
  return std::stoi(cause.substr(cause.rfind(": ") + 2));
}

}  // namespace frond::test
