#include <gmock/gmock.h>

#include "renderer/driver/driver.h"
#include "renderer/image/image_file.h"
#include "renderer/tools/job/plan.h"
#include "tests/renderer/cli/session.h"
#include "tests/renderer/pictures.h"
#include "tests/support/run.h"

namespace frond::test::movie_test {

using testing::HasSubstr;
using SlowMovies = CliSession;

TEST_F(SlowMovies, KeepTheirColoursSizeRateAndName) {
  for (const auto& [kind, facts] : {std::pair(".mp4", "52,38,10/1,3"), std::pair(".webm", "51,37,10/1,3"),
                                    std::pair(".gif", "51,37,10/1,3")}) {
    const std::string name = std::string("-i concat:a|%d '$(b)'") + kind;
    const Finished done =
        call({"scene.yaml", "--resolution=51x37", "--set=background=\"#20b040\"", "--set=ground=none",
              "--set=image.tonemap=none", "--turntable=3", "--fps=10", "--output=" + name});
    ASSERT_EQ(done.status, 0) << done.err;
    std::filesystem::rename(name, "film");
    EXPECT_THAT(run_program({"ffprobe", "-v", "error", "-count_frames", "-show_entries",
                             "stream=width,height,r_frame_rate,nb_read_frames", "-of", "csv=p=0", "film"})
                    .out,
                HasSubstr(facts));
    ASSERT_EQ(run_program({"ffmpeg", "-y", "-i", "film", "-frames:v", "1", "-pix_fmt", "rgb24", "first.png"})
                  .status,
              0);
    const Rgba corner = read_picture("first.png").at(1, 1);
    for (size_t i = 0; i < 3; ++i) EXPECT_NEAR(corner[i], (std::array{0x20, 0xb0, 0x40}[i]), 4) << kind;
  }
}

TEST_F(SlowMovies, GoOnFromTheFramesThatAreDoneUnlessTheSceneHasChanged) {
  succeed("scene.yaml --turntable 3 --frame 2 -o a.gif");
  EXPECT_FALSE(std::filesystem::exists("a.gif"));
  const std::string said = call("scene.yaml --turntable 3 -o a.gif").err;
  EXPECT_THAT(said, HasSubstr("frame 2 is done already"));
  EXPECT_THAT(said, testing::Not(HasSubstr("frame 3 is done")));
  succeed("scene.yaml --turntable 3 -o b.gif");
  EXPECT_EQ(folder.read("a.gif"), folder.read("b.gif"));
  EXPECT_THAT(call("scene.yaml --turntable 3 -o a.gif --set objects.0.depth=2").err,
              testing::Not(HasSubstr("done already")));
  EXPECT_EQ(folder.files("a-frames").size(), 3u);
}

TEST_F(SlowMovies, AreRefusedBeforeTheRenderIfTheyCannotBeMade) {
  Invocation command = render_command({"scene.yaml", "--turntable", "3", "-o", "a.mp4"});
  command.environment["PATH"] = folder.path();
  const Finished done = run_command(command);
  EXPECT_EQ(done.status, 2);
  EXPECT_THAT(done.err, HasSubstr("needs ffmpeg"));
  EXPECT_THAT(refuse("scene.yaml -o a.mp4"), HasSubstr("needs frames"));
  EXPECT_THAT(refuse("scene.yaml --sweep image.width=10,20 -o a.mp4"), HasSubstr("one size"));
  EXPECT_THAT(refuse("scene.yaml --fps 3"), HasSubstr("--fps needs"));
  EXPECT_THAT(folder.files(), testing::ElementsAre("scene.yaml"));
}

TEST_F(SlowMovies, ATurntableGoesRoundSteadilyAndBuildsItsBeadsOnce) {
  const JobPlan plan =
      plan_job({.input = {.entry = "fern-3d", .overrides = {"image.width=64", "image.height=48"}},
                .outputs = {"a.mp4"},
                .turntable = 4});
  Reporter silent;
  Driver driver(silent);
  const auto compile = [&](const Frame& frame) {
    driver.prepare(frame.scene, frame.layout, kInfinity);
    return compiled_of(*driver.world());
  };
  const CompiledScene first = compile(plan.frames[0]);
  const CameraSettings& start = first.scene.camera;
  for (int i = 1; i < 4; ++i) {
    const CompiledScene later = compile(plan.frames[static_cast<size_t>(i)]);
    EXPECT_EQ(later.models[0], first.models[0]);
    const Vec3 expected = *start.look_at + rotation({0, 1, 0}, 90 * i) * (*start.position - *start.look_at);
    EXPECT_LT((*later.scene.camera.position - expected).length(), 1e-9);
  }
}

TEST_F(SlowMovies, TheEndlessZoomEndsWhereItBegan) {
  const JobPlan plan = plan_job({.input = {source_path("examples/endless-zoom.yaml"),
                                           "",
                                           {"image.width=64", "image.height=40", "image.samples=8"}},
                                 .outputs = {"a.png"}});
  const auto scale_in = [&](size_t frame) {
    return plan.frames[frame].scene.objects[0].spec.transform.linear[0][0];
  };
  Scene after_last = plan.frames.back().scene;
  Affine& transform = after_last.objects[0].spec.transform;
  transform = scaling(scale_in(1) / scale_in(0)) * transform;
  const Raster first = picture_of(plan.frames[0].scene);
  EXPECT_LT(block_difference(picture_of(after_last), first, 4),
            0.1 * block_difference(picture_of(plan.frames[1].scene), first, 4));
}

TEST_F(SlowMovies, PutRightTheImagesThatAnotherSceneOverwrote) {
  for (const std::string kind : {".png", ".jpg", ".exr"}) {
    const std::string images = "scene.yaml --turntable 2 --crop 3,5,40,30 -o a" + kind;
    succeed(images + " -o a.gif");
    const std::string own = folder.read("a-002" + kind);
    EXPECT_THAT(call(images + " -o a.gif").err, HasSubstr("frame 2 is done already"));
    succeed(images + " --seed 9");
    ASSERT_NE(folder.read("a-002" + kind), own);
    const std::string said = call(images + " -o a.gif").err;
    EXPECT_EQ(said.find("frame 2 is done already") == std::string::npos, kind == ".exr");
    EXPECT_EQ(folder.read("a-002" + kind), own) << kind;
  }
}

TEST_F(SlowMovies, RenderADamagedFrameAgain) {
  succeed("scene.yaml --turntable 2 -o a.gif");
  const std::string frame = "a-frames/" + folder.files("a-frames").front();
  const std::string whole = folder.read(frame), movie = folder.read("a.gif");
  std::string flipped = whole;
  flipped[whole.size() - 40] ^= 1;
  write_picture("small.png", filled_picture(2, 2, {}));
  for (const std::string& damaged : {std::string(), whole.substr(0, whole.size() / 2),
                                     whole.substr(0, whole.size() - 5), flipped, folder.read("small.png")}) {
    folder.write(frame, damaged);
    EXPECT_THAT(call("scene.yaml --turntable 2 -o a.gif").err,
                testing::AllOf(HasSubstr(frame + " is damaged"), HasSubstr("frame 2 is done already")));
    EXPECT_EQ(folder.read(frame), whole);
    EXPECT_EQ(folder.read("a.gif"), movie);
  }
}

TEST_F(SlowMovies, SurviveABrokenFfmpegAndSayWhatIsWrongWithIt) {
  using std::filesystem::perms;
  const auto run_with = [&](const std::string& script, perms allowed = perms::owner_all) {
    std::filesystem::permissions(folder.write("bin/ffmpeg", script), allowed);
    Invocation command = render_command({"scene.yaml", "--turntable", "2", "-o", "a.gif"});
    command.environment["PATH"] = folder / "bin";
    const Finished done = run_command(command);
    EXPECT_EQ(folder.read("a.gif"), "older");
    return std::to_string(done.status) + ": " + done.err;
  };
  const auto fails = [](const char* status, const char* cause) {
    return testing::AllOf(testing::StartsWith(status), HasSubstr(cause));
  };
  folder.write("a.gif", "older");
  EXPECT_THAT(run_with("#!/bin/sh\n", perms::owner_read | perms::owner_write),
              fails("2:", "cannot be started: Permission denied"));
  EXPECT_THAT(run_with("#!/no/such/shell\n"), fails("2:", "bin/ffmpeg cannot be started"));
  EXPECT_THAT(run_with("#!/bin/sh\necho 'no libavcodec' >&2; exit 127"),
              fails("2:", "It said: no libavcodec"));
  EXPECT_THAT(run_with("#!/bin/sh\necho ' gif '; case $* in *movie.gif) : >movie.gif; esac"),
              fails("1:", "wrote nothing"));
  folder.write("a-frames/movie.gif", "left by an interrupted run");
  EXPECT_THAT(run_with("#!/bin/sh\necho ' gif '"), fails("1:", "wrote nothing"));
}

TEST_F(SlowMovies, AreRefusedAtOnceAtASizeThatTheirEncoderCannotHold) {
  EXPECT_THAT(refuse("scene.yaml --turntable 2 --resolution 16385x2 -o a.mp4"), HasSubstr("at most 16384"));
  EXPECT_THAT(refuse("scene.yaml --turntable 2 --resolution 2x16385 -o a.webm"), HasSubstr("at most 16384"));
  EXPECT_THAT(refuse("scene.yaml --turntable 2 --resolution 65536x2 -o a.gif"), HasSubstr("at most 65535"));
  EXPECT_THAT(refuse("scene.yaml --turntable 2 --resolution 16384x16384 -o a.mp4"),
              HasSubstr("more than ffmpeg"));
  EXPECT_THAT(folder.files(), testing::ElementsAre("scene.yaml"));
  succeed("scene.yaml --turntable 1 --spp 1 --resolution 16384x2 -o a.mp4");
}

}  // namespace frond::test::movie_test
