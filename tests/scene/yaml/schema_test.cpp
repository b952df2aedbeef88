// The reader lists what it expects when it meets a word that is near to nothing. The schema must agree.
#include <map>
#include <nlohmann/json.hpp>
#include <set>
#include <sstream>

#include "scene/formats/builtin.h"
#include "scene/yaml/load.h"
#include "tests/scene/reading.h"
#include "tests/support/folder.h"

namespace frond::schema_test {

using Words = std::set<std::string>;

// For each definition, an override that puts '@' where it applies.
const std::map<std::string, std::string>& probes() {
  static const std::map<std::string, std::string> table{
      {"scene", "qqqqqqqq=1"},
      {"image", "image=@"},
      {"shading", "image.shading=@"},
      {"filter", "image.filter=@"},
      {"tonemap", "image.tonemap=@"},
      {"layer", "image.layers=[@]"},
      {"camera", "camera=@"},
      {"projection", "camera.type=@"},
      {"fog", "fog=@"},
      {"mist", "mist=@"},
      {"daylight", "sky.daylight=@"},
      {"terrain", "ground.terrain=@"},
      {"grain", "objects.0.material.grain=@"},
      {"light", "lights=[@]"},
      {"light_type", "lights=[{type: @}]"},
      {"sky", "sky=@"},
      {"clouds", "sky.clouds=@"},
      {"ground", "ground=@"},
      {"pattern", "ground.checker=@"},
      {"water", "ground.water=@"},
      {"range", "sweep.x=@"},
      {"animation", "animation=@"},
      {"channel", "animation={duration: 1, keys: {x: @}}"},
      {"curve", "animation={duration: 1, keys: {x: {values: [1], curve: @}}}"},
      {"sway", "objects.0.sway=@"},
      {"object", "objects.0=@"},
      {"method", "objects.0.method=@"},
      {"primitive", "objects.0.primitive=@"},
      {"mesh", "objects.0.primitive=@"},
      {"plane", "objects.0.cut=@"},
      {"leaves", "objects.0.leaves=@"},
      {"generator", "objects.0.generator=@"},
      {"material", "objects.0.material=@"},
      {"address_color", "objects.0.material.color=@"},
      {"color_by", "objects.0.material.color.by=@"},
      {"ifs", "objects.0.ifs=@"},
      {"map", "objects.0.ifs.maps=[@]"},
      {"sphere", "objects.0.ifs.maps=[{invert: @}]"},
      {"flame", "objects=null|flame=@"},
      {"rule", "objects.0.ifs.rules=[@]"},
      {"step", "objects.0.transform=[@]"},
      {"rotation", "objects.0.transform.rotate=@"},
      {"solid", "objects.0.condensation=@"},
      {"shape", "objects.0.condensation.shape=@"},
      {"species", "objects.0={plant: @}"},
      {"lsystem", "objects.0={lsystem: @}"},
      {"tropism", "objects.0={lsystem: {axiom: F, tropism: @}}"},
      {"symbol_shape", "objects.0={lsystem: {axiom: F, shapes: {F: @}}}"},
      {"eisenscript", "objects.0={eisenscript: @}"},
      {"escape", "objects.0={escape: @}"},
      {"escape_name", "objects.0={escape: @}"},
      {"escape_step", "objects.0={escape: {steps: [@]}}"},
      {"vary", "objects.0.vary=@"},
      {"foliage", "objects.0.foliage=@"},
      {"blade", "objects.0.foliage.leaf=@"},
      {"texture", "objects.0.material.texture=@"},
      {"banks", "mist={density: 1, patches: @}"},
      {"ground_path", "ground.paths=[@]"},
      {"avoided", "objects.0.scatter={count: 1, region: {min: [0, 0], max: [1, 1]}, avoid: [@]}"},
      {"density", "objects.0.scatter={count: 1, region: {min: [0, 0], max: [1, 1]}, density: @}"},
      {"scatter", "objects.0.scatter=@"},
      {"region", "objects.0.scatter={count: 1, region: @}"},
      {"clearing", "objects.0.scatter={count: 1, region: {min: [0, 0], max: [1, 1]}, clearing: @}"}};
  return table;
}

Words expected_by_reader(std::string probe, const std::string& filler) {
  if (const size_t hole = probe.find('@'); hole != std::string::npos) probe.replace(hole, 1, filler);
  const size_t bar = probe.find('|');  // it parts two overrides
  std::vector overrides{probe.substr(0, bar)};
  if (bar != std::string::npos) overrides.push_back(probe.substr(bar + 1));
  const std::string cause = test::refusal([&] { scene_for_ifs({}, "fern", overrides); }).cause();
  const size_t start = cause.find("expected ") + std::string_view("expected ").size();
  std::istringstream list(cause.substr(start, cause.find(", found") - start));
  Words words;
  for (std::string word; list >> word;) {
    if (word != "or") words.insert(word.substr(0, word.find(',')));
  }
  return words;
}

nlohmann::json definitions() { return nlohmann::json::parse(scene_schema()).at("definitions"); }

Words keys_of(const nlohmann::json& definition) {
  Words keys;
  const nlohmann::json properties = definition.value("properties", nlohmann::json::object());
  for (const auto& property : properties.items()) keys.insert(property.key());
  return keys;
}

TEST(Schema, HasTheKeysAndWordsOfTheReader) {
  const nlohmann::json all = definitions();
  for (const auto& [name, probe] : probes()) {
    const nlohmann::json& definition = all.at(name);
    if (definition.contains("enum")) {
      EXPECT_EQ(definition["enum"].get<Words>(), expected_by_reader(probe, "qqqqqqqq")) << name;
    } else {
      EXPECT_EQ(keys_of(definition), expected_by_reader(probe, "{qqqqqqqq: 1}")) << name;
    }
  }
  for (const auto& item : all.items()) {
    const bool has_words = item.value().contains("enum") || item.value().contains("properties");
    EXPECT_EQ(probes().contains(item.key()), has_words) << item.key();
  }
}

TEST(Schema, OffersEveryBuiltInCode) {
  Words names;
  for (const NamedFractal& entry : builtin_codes()) names.insert(entry.name);
  EXPECT_EQ(definitions().at("builtin").at("examples").get<Words>(), names);
}

TEST(Schema, EveryKeyAndCodeIsInTheReference) {
  const std::string reference = test::contents_of(test::source_path("docs/scene.md")) +
                                test::contents_of(test::source_path("docs/grammars.md")) +
                                test::contents_of(test::source_path("docs/escape-time.md"));
  for (const nlohmann::json& definition : definitions()) {
    Words words = keys_of(definition);
    words.merge(definition.value("examples", Words()));
    for (const std::string& word : words)
      EXPECT_NE(reference.find('`' + word + '`'), std::string::npos) << word;
  }
}

}  // namespace frond::schema_test
