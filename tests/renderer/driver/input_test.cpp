// The files that a sweep reads.
#include <gmock/gmock.h>
#include <sys/inotify.h>

#include "renderer/image/image_file.h"
#include "renderer/tools/job/plan.h"
#include "tests/renderer/cli/session.h"

namespace frond::test::input_test {

class SweepInputs : public CliSession {
 protected:
  SweepInputs() {
    folder.write("m.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n");
    folder.write("a.ifs", "a { .5 0 0 .5 0 0 1  .5 0 0 .5 1 0 1 }");
    folder.write("b.ifs", "b { .5 0 0 .5 0 0 1  .4 0 0 .4 1 0 1 }");
    folder.write(
        "f.flame",
        R"(<flame name="f" size="8 8" scale="4" quality="1"><xform weight="1" linear="1" )"
        R"(coefs=".5 0 0 .5 0 0"/><xform weight="1" linear="1" coefs=".5 0 0 .5 1 0"/><color index="0" rgb="255 0 0"/></flame>)");
    Picture grey = filled_picture(4, 2, {90, 90, 90, 255});
    grey.at(1, 1) = {250, 250, 250, 255};
    for (const char* name : {"sky.png", "hills.png"}) write_picture(name, grey);
    folder.write("s.yaml",
                 "image: {width: 8, height: 8, samples: 1}\nsky: {image: sky.png}\n"
                 "ground: {terrain: {image: hills.png}}\n"
                 "objects: [{ifs: {file: a.ifs}, depth: 1, primitive: {mesh: m.obj}}]\n");
  }

  // How often the command opens each of the files above, as the kernel saw it.
  static std::map<std::string, int> opens_by(const std::string& line) {
    const Descriptor watch(inotify_init1(IN_NONBLOCK));
    std::map<int, std::string> names;
    // Closings are watched too, since equal events in a row would be merged.
    for (const char* name : {"s.yaml", "m.obj", "a.ifs", "b.ifs", "f.flame", "sky.png", "hills.png"})
      names[inotify_add_watch(watch.get(), name, IN_OPEN | IN_CLOSE)] = name;
    succeed(line);
    std::map<std::string, int> opens;
    for (inotify_event event{}; read(watch.get(), &event, sizeof event) > 0;) {
      if (event.mask & IN_OPEN) ++opens[names.at(event.wd)];
    }
    return opens;
  }
};

TEST_F(SweepInputs, AreReadNoMoreOftenThanForAStill) {
  std::map<std::string, int> still = opens_by("s.yaml -o o.png");
  EXPECT_EQ(still.size(), 5u);
  EXPECT_EQ(still["m.obj"], 1);
  EXPECT_EQ(opens_by("s.yaml -o o.png --sweep camera.orbit=0:90:3"), still);
  EXPECT_EQ(opens_by("s.yaml -o o.png --turntable 20 --frame 7"), still);
  EXPECT_EQ(opens_by("check s.yaml --sweep camera.orbit=0:90:3"), opens_by("check s.yaml"));
  still["b.ifs"] = 1;
  EXPECT_EQ(opens_by("s.yaml -o o.png --sweep objects.0.ifs.file=a.ifs,b.ifs,a.ifs"), still);
  EXPECT_THAT(opens_by("f.flame -o o.png --sweep flame.rotate=0,9,18"),
              testing::ElementsAre(testing::Pair("f.flame", 1)));
}

TEST_F(SweepInputs, GiveEachFrameTheDigestThatItHasAlone) {
  const JobPlan plan =
      plan_job({.input = {"s.yaml"}, .sweep = {{"objects.0.ifs.file", {"a.ifs", "b.ifs", "a.ifs"}}}});
  for (const Frame& frame : plan.frames) {
    const Provenance alone = load_input({"s.yaml", "", frame.scene.provenance.overrides}).provenance;
    EXPECT_EQ(frame.scene.provenance.digest, alone.digest);
    EXPECT_EQ(frame.scene.provenance.inputs, alone.inputs);
  }
}

}  // namespace frond::test::input_test
