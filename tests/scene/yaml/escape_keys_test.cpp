#include "scene/compile/compile.h"
#include "scene/yaml/mutate.h"
#include "tests/renderer/pictures.h"
#include "tests/scene/reading.h"

namespace frond::test::escape_keys_test {

TEST(EscapeKeys, BadOnesAreRefusedWithTheirPlace) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"escape: ^mandelbrot", "mandelbox"},
      {"escape: ^{iterations: 3}", "needs a 'name' or 'steps'"},
      {"escape: {steps: ^[]}", "at least one step"},
      {"escape: {steps: [^plus]}", "expected a step"},
      {"escape: {steps: [^{}]}", "expected a step"},
      {"escape: {steps: [{power: ^0.5}]}", "from 1 to 64"},
      {"escape: {steps: ^[{power: 9}, {power: 8}]}", "multiplied together"},
      {"escape: {steps: [{power: 2, ^scale: 2}]}", "a step of its own"},
      {"escape: {steps: [{sphere_fold: ^[1, 0.5]}]}", "inner radius"},
      {"escape: {steps: [{mirror: ^[0, 0, 0]}]}", "zero"},
      {"escape: {name: kaleidoscope, julia: ^[1, 0, 0]}", "without an 'add'"},
      {"escape: {name: mandelbulb, iterations: ^0}", "1"},
      {"escape: {steps: [{power: 64}], bailout: ^100}", "to 9"},
      {"escape: mandelbulb, ^depth: 3", "no effect on an escape-time solid"},
      {"escape: mandelbulb, ^sway: {angle: 3}", "no effect on an escape-time solid"},
      {"escape: mandelbulb, material: {color: {by: ^address}}", "orbit"},
      {"ifs: fern, material: {color: {by: ^orbit}}", "only an 'escape' solid"},
      {"escape: ^{steps: [{translate: [1, 0, 0]}]}", "the set is empty"},
      {"escape: ^{steps: [{scale: 2}]}", "the set is empty"},
      {"escape: ^{steps: [{scale: [1, 0, 1]}]}", "the set is unbounded"},
      {"escape: ^{steps: [{scale: -1}, add], iterations: 1}", "the set is unbounded"}};
  for (const auto& [keys, cause] : cases)
    expect_refused_at("objects: [{" + keys + "}]", cause,
                      [](const std::string& text) { place_scene(scene_from(text)); });
}

TEST(EscapeKeys, ASetFarFromTheOriginIsFound) {
  const PlacedScene placed = place_scene(
      scene_from("objects: [{escape: {steps: [{translate: [-300, 0, 0]}], bailout: 2, iterations: 1}}]"));
  const Box box = box_around(placed.surveys[0]->hull);
  expect_near(box.min, {298, -2, -2}, 0.01);
  expect_near(box.max, {302, 2, 2}, 0.01);
}

TEST(EscapeKeys, AnyNumberOfAStepCanBeKeyed) {
  const std::string film =
      "objects: [{escape: {steps: [{power: 2}, add]}}]\n"
      "animation: {duration: 1, keys: {objects.0.escape.steps.0.power: {values: [2, 8], curve: linear}}}";
  EXPECT_TRUE(scene_from(film, {"animation.time=0.25"}).objects[0].fractal ==
              scene_from("objects: [{escape: {steps: [{power: 3.5}, add]}}]").objects[0].fractal);
}

TEST(EscapeKeys, AMutantOfANameHasOtherNumbersInTheSameSteps) {
  const Scene scene = scene_from("objects: [{escape: {name: mandelbox, iterations: 9}}]");
  Random random(1);
  const Scene mutant = scene_from(mutated_scene(scene, ".", 0.25, random).text);
  const EscapeRule &before = std::get<EscapeSet>(scene.objects[0].fractal).rule,
                   &after = std::get<EscapeSet>(mutant.objects[0].fractal).rule;
  EXPECT_TRUE(std::ranges::equal(before.steps, after.steps, {}, &EscapeStep::index, &EscapeStep::index));
  EXPECT_TRUE(before.steps != after.steps);
  EXPECT_EQ(after.rounds, 9);
}

}  // namespace frond::test::escape_keys_test
