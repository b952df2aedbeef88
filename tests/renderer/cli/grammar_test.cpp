// Grammars through the commands.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "renderer/tools/export/export.h"
#include "tests/renderer/cli/session.h"
#include "tests/renderer/pictures.h"

namespace frond::test::grammar_test {

using testing::HasSubstr;

class Grammars : public CliSession {};

TEST_F(Grammars, ListsAndDrawsTheEntriesOfAnLFile) {
  folder.write(
      "a.L",
      "Koch {\nAngle 6\nAxiom F\nF=F+F--F+F\n}\nBlank {\nAxiom G\n}\nBad {\nAngle 3\n}\nOdd {\nAxiom F[F\n}");
  const nlohmann::json list = nlohmann::json::parse(succeed("ifs list a.L --json"));
  ASSERT_EQ(list.size(), 4u);
  EXPECT_EQ(list[0], nlohmann::json::parse(
                         R"({"name": "Koch", "maps": 1, "ok": true, "problem": null, "note": null})"));
  EXPECT_THAT(list[1]["problem"].get<std::string>(), HasSubstr("draws nothing"));
  EXPECT_THAT(list[2]["problem"].get<std::string>(), HasSubstr("line 9: this entry has no 'Axiom'"));
  EXPECT_THAT(list[3]["note"].get<std::string>(), HasSubstr("brackets"));
  EXPECT_THAT(call("ifs sheet a.L --resolution 16x12 --spp 1").err, HasSubstr("Bad is not drawn"));
  EXPECT_THAT(succeed("info a.L --name koch --set objects.0.depth=3"),
              HasSubstr("depth 3, with 64 segments"));
  EXPECT_THAT(refuse("a.L --name Kock"), HasSubstr("did you mean 'Koch'"));
}

// The same solids, once from a grammar and once as plain shapes.
TEST_F(Grammars, LookLikeThePlainSolidsThatTheyStandFor) {
  const std::string setting =
      "image: {width: 32, height: 24, samples: 32}\ncamera: {position: [3, 2, 5], look_at: [0.5, 1, 0.5]}\n"
      "ground: {height: -0.6}\nobjects:\n";
  for (const std::string keys :
       {"material: {color: [0.2, 0.5, 0.8]}", "material: {glass: true}",
        "material: {color: [0, 0, 0], emission: [2, 1, 0]}",
        "material: {color: [1, 0, 0], metal: true}, cut: {point: [0, 0, 0.4], normal: [0, 1, 2]}"}) {
    const auto picture = [&](const std::string& object) {
      return picture_of(scene_from(fmt::format("{}- {{{}, {}}}", setting, object, keys)));
    };
    const Raster box = picture("shape: cube, min: [0, 0, 0], max: [1, 2, 1]");
    const double without = block_difference(picture("eisenscript: {text: '{y -9} box'}"), box, 8);
    EXPECT_LT(block_difference(picture("eisenscript: {text: 'box {y 1} box'}"), box, 8), without / 5) << keys;
    EXPECT_LT(
        block_difference(
            picture("lsystem: {axiom: KfK, shapes: {K: {shape: cube, min: [0, 0, 0], max: [1, 1, 1]}}}"), box,
            8),
        without / 5)
        << keys;
  }
}

TEST_F(Grammars, AreExported) {
  folder.write("pill.yaml", "objects: [{lsystem: {axiom: F, rules: [F -> FF], width: 2}, depth: 2}]");
  const std::string report = call("export pill.yaml -o pill.stl --cells 64").err;
  EXPECT_NEAR(std::stod(report.substr(report.find("volume of ") + 10)), kPi * (4 + 4.0 / 3), 0.1) << report;
  for (const Vec3& point : scene_points(scene_from(folder.read("pill.yaml")), 200))
    EXPECT_LT((point - Vec3(0, std::clamp(point.y, 0.0, 4.0), 0)).length(), 1 + 1e-9);

  folder.write("balls.es", "2 * { x 2 s 1 1 3 } sphere");
  succeed("export balls.es -o balls.csv");
  EXPECT_THAT(folder.read("balls.csv"),
              testing::AllOf(HasSubstr("2.5,0.5,0.5,1.5"), HasSubstr("4.5,0.5,0.5,4.")));

  folder.write(
      "leafy.yaml",
      "objects: [lsystem: {axiom: 'FL{f+f+f}', shapes: {L: oak}}, lsystem: {axiom: L, shapes: {L: birch}}]");
  succeed("export leafy.yaml -o leafy.glb");
  succeed("export leafy.yaml -o leafy.obj --cells 32");
  EXPECT_THAT(call("ifs export leafy.yaml").err, HasSubstr("an L-system has no code"));
}

TEST_F(Grammars, AreSwept) {
  folder.write("a.yaml",
               "image: {width: 16, height: 12, samples: 1}\nobjects: [{lsystem: {axiom: A, rules: ['A -> "
               "F[+A]-A']}, depth: 3}]");
  for (const std::string sweep : {"depth=0:4:3", "lsystem.angle=10:50:3"}) {
    succeed("a.yaml -o a.exr --sweep objects.0." + sweep);
    EXPECT_NE(pixels("a-001.exr"), pixels("a-002.exr")) << sweep;
    EXPECT_NE(pixels("a-002.exr"), pixels("a-003.exr")) << sweep;
  }
}

}  // namespace frond::test::grammar_test
