#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include <map>

#include "renderer/image/image_file.h"
#include "scene/base/assets.h"
#include "scene/formats/fractint.h"
#include "tests/renderer/cli/session.h"

namespace frond::test::commands_test {

using nlohmann::json;
using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class Commands : public CliSession {
 protected:
  Commands() {
    folder.write("codes.ifs",
                 "tri { .5 0 0 .5 0 0 1  .5 0 0 .5 1 0 1  .5 0 0 .5 0 1 1 }\n"
                 "short { 1 2 3 }\n"
                 "wild { 2 0 0 2 0 0 1  3 0 0 3 1 0 1 }\n");
  }
};

TEST_F(Commands, CheckGoesOnAfterABadFileAndWritesNothing) {
  folder.write("typo.yaml", "objects: [{ifs: fern, dept: 3}]\n");
  folder.write("wild.yaml", "objects: [{ifs: {file: codes.ifs, name: wild}}]\n");
  const std::vector<std::string> before = folder.files();
  EXPECT_THAT(refuse("check typo.yaml wild.yaml absent.yaml scene.yaml"),
              AllOf(HasSubstr("typo.yaml:1:23: "), HasSubstr("wild.yaml:1:"), HasSubstr("absent.yaml"),
                    HasSubstr("scene.yaml: ok")));
  succeed("check scene.yaml codes.ifs");
  EXPECT_EQ(folder.files(), before);
}

TEST_F(Commands, CheckTakesABuiltInCodeInPlaceOfAFile) {
  EXPECT_THAT(call("check --name fern").err, HasSubstr("fern: ok"));
  EXPECT_THAT(refuse("check --name fenr"), HasSubstr("fern"));
}

TEST_F(Commands, CheckTriesEveryValueOfASweep) {
  folder.write("s.yaml",
               folder.read("scene.yaml") + "sweep: {objects.0.ifs.maps.0.scale: [0.4, 100, 0.5]}\n");
  EXPECT_THAT(refuse("check s.yaml"), HasSubstr("100"));
}

TEST_F(Commands, InfoGivesTheFiguresOfATetrahedron) {
  const json object = json::parse(succeed("info scene.yaml --json --set objects.0.depth=20"))["objects"][0];
  EXPECT_EQ(object["maps"], 4);
  EXPECT_NEAR(object["contraction"].get<double>(), 0.5, 1e-9);
  EXPECT_NEAR(object["dimension"].get<double>(), 2, 1e-6);
  EXPECT_EQ(object["leaves"].dump(), "1099511627776");
  EXPECT_NEAR(object["bounds"]["max"][1].get<double>(), 1, 1e-3);
  EXPECT_NEAR(object["bounds"]["min"][0].get<double>(), -0.5, 1e-3);
  for (const char* key : {"error_bound", "error_pixels", "memory"})
    EXPECT_GT(object[key].get<double>(), 0) << key;
  EXPECT_THAT(succeed("info scene.yaml"),
              AllOf(HasSubstr("dimension    2.0000"), HasSubstr("leaves       64\n")));
  EXPECT_THAT(succeed("info scene.yaml --set objects.0.ifs=fern"), HasSubstr("(an estimate)"));
}

TEST_F(Commands, InfoAndCheckGoByTheWorkOfAFlatFlame) {
  folder.write("f.flame", R"(<flame name="f" size="20 10" scale="4" quality="5" zoom="3" supersample="2" )"
                          R"(estimator_radius="0"><xform weight="1" linear="1" coefs=".5 0 0 .5 0 0"/>)"
                          R"(<color index="0" rgb="255 0 0"/></flame>)");
  const json info = json::parse(succeed("info f.flame --json"));
  EXPECT_EQ(info["image"]["width"], 20);
  EXPECT_EQ(info["objects"], json::array());
  const json& flame = info["flame"];
  EXPECT_EQ(flame["maps"], 1);
  EXPECT_EQ(flame["points"], 20 * 10 * 5 * 64);  // each step of the zoom takes four times as many
  EXPECT_GE(flame["bins"][0], 40);
  EXPECT_GE(flame["memory"], 40 * 20 * 16);
  EXPECT_THAT(succeed("info f.flame"), AllOf(HasSubstr("points       64000\n"), Not(HasSubstr("leaves"))));
  EXPECT_THAT(call("info f.flame").err, HasSubstr("note: "));

  succeed("check f.flame --spp 262144");
  for (const std::string command : {"check", "info"})
    EXPECT_THAT(refuse(command + " f.flame --spp 262145"), HasSubstr("points for each pixel"));
}

TEST_F(Commands, ListSaysWhichEntriesCanBeDrawn) {
  const json list = json::parse(succeed("ifs list codes.ifs --json"));
  ASSERT_EQ(list.size(), 3);
  EXPECT_EQ(list[0],
            (json{{"name", "tri"}, {"maps", 3}, {"ok", true}, {"problem", nullptr}, {"note", nullptr}}));
  EXPECT_EQ(list[1]["ok"], false);
  EXPECT_THAT(list[1]["problem"].get<std::string>(), HasSubstr("line 2"));
  EXPECT_EQ(list[2]["ok"], false);
  EXPECT_THAT(list[2]["problem"].get<std::string>(), HasSubstr("map"));
  EXPECT_THAT(succeed("ifs list"), AllOf(HasSubstr("fern"), Not(HasSubstr("problem"))));
}

TEST_F(Commands, ExportFoldsTheTransformInAndSaysWhatIsLost) {
  folder.write("s.yaml", R"(objects:
  - ifs: {file: codes.ifs, name: tri, rules: [{map: 1, draw: false}]}
    transform: [{scale: 2}, {translate: [10, 10, 0]}]
)");
  const Finished done = call("ifs export s.yaml");
  EXPECT_THAT(done.err, HasSubstr("cannot hold its rules"));
  const Code code = parse_ifs(done.out, "out.ifs").at(0).code;
  ASSERT_EQ(code.maps.size(), 3);
  EXPECT_EQ(code.maps[1](Vec3(14, 10, 0)), Vec3(14, 10, 0)) << "the fixed point was (2, 0)";
  succeed("ifs export s.yaml -o out.ifs");
  EXPECT_EQ(folder.read("out.ifs"), done.out);
  EXPECT_THAT(refuse("ifs export s.yaml -o codes.ifs"), HasSubstr("also an input"));
  folder.write("julia.yaml", "objects: [{ifs: {julia: [0, 1]}}]\n");
  EXPECT_THAT(refuse("ifs export julia.yaml"), AllOf(HasSubstr("julia.yaml:1:"), HasSubstr("Julia")));
}

TEST_F(Commands, ASheetOfAFileSurvivesItsBadEntries) {
  const Finished done = call("ifs sheet codes.ifs --resolution 40x30 --spp 1");
  EXPECT_EQ(done.status, 0);
  EXPECT_THAT(done.err,
              AllOf(HasSubstr("short is not drawn"), HasSubstr("wild is not drawn"), HasSubstr("1 of 3")));
  EXPECT_GT(read_picture("codes-sheet.png").width, 3 * 40);
  EXPECT_THAT(refuse("ifs sheet codes.ifs --set image.sampels=1"), HasSubstr("samples"));
}

TEST_F(Commands, NewWritesEachTemplateAndNeverOverwrites) {
  ASSERT_FALSE(assets_in("templates").empty());
  for (const Asset& asset : assets_in("templates")) {
    const std::string name = std::filesystem::path(asset.name).stem();
    const std::string file = "new-" + name;
    succeed(std::string("new ").append(name).append(" -o ").append(file));
    EXPECT_EQ(folder.read(file), asset.bytes);
    succeed("check " + file);
  }
  EXPECT_THAT(succeed("new"), HasSubstr("objects:"));
  const std::string mine = folder.read("scene.yaml");
  EXPECT_THAT(refuse("new -o scene.yaml"), HasSubstr("exists already"));
  EXPECT_EQ(folder.read("scene.yaml"), mine);
  EXPECT_THAT(refuse("new nonsense"), HasSubstr("starter"));
}

TEST_F(Commands, SchemaPrintsJson) { EXPECT_TRUE(json::parse(succeed("schema")).contains("$schema")); }

TEST_F(Commands, TheManualHasEveryOptionOfTheHelp) {
  const std::map<std::string, std::string> own_pages{
      {"export", "docs/export.md"}, {"fit", "docs/fitting.md"}, {"nightly", "docs/unattended.md"}};
  for (const std::string command : {"", "new", "check", "info", "ifs list", "ifs sheet", "ifs export",
                                    "merge", "schema", "export", "fit", "nightly", "view"}) {
    std::string manual = contents_of(source_path("docs/command-line.md"));
    if (own_pages.contains(command)) manual += contents_of(source_path(own_pages.at(command)));
    const std::string help = succeed(command + " --help");
    EXPECT_THAT(help, HasSubstr("Usage: render " + command));
    for (const std::string& word : words_of(help)) {
      const size_t start = word.find("--");
      if (start == std::string::npos) continue;
      const size_t end = word.find_first_not_of("-abcdefghijklmnopqrstuvwxyz", start);
      EXPECT_NE(manual.find(word.substr(start, end - start)), std::string::npos) << word;
    }
  }
}

class SceneArguments : public CliSession {};

TEST_F(SceneArguments, CheckAndInfoTakeThreads) {
  EXPECT_EQ(succeed("info scene.yaml -t 1"), succeed("info scene.yaml"));
  succeed("check scene.yaml -t 1");
  EXPECT_THAT(refuse("check scene.yaml -t 0"), testing::HasSubstr("from 1 to"));
}

TEST_F(SceneArguments, ABuiltInCodeNeedsNoFile) {
  folder.write("fern.yaml", "objects: [{ifs: fern}]");
  EXPECT_EQ(succeed("info --name fern --resolution 16x16"), succeed("info fern.yaml --resolution 16x16"));
  EXPECT_EQ(succeed("ifs export --name fern"), succeed("ifs export fern.yaml"));
  succeed("export --name fern --points 9 -o a.ply");
  succeed("export fern.yaml --points 9 -o b.ply");
  EXPECT_EQ(folder.read("a.ply"), folder.read("b.ply"));
  EXPECT_THAT(refuse("info"), testing::HasSubstr("SCENE is required"));
}

}  // namespace frond::test::commands_test
