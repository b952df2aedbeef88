#include <gmock/gmock.h>

#include <csignal>

#include "renderer/film/image_file.h"
#include "scene/fit/silhouette.h"
#include "scene/ifs/orbit.h"
#include "scene/yaml/load.h"
#include "tests/renderer/cli/session.h"
#include "tests/renderer/pictures.h"
#include "tests/support/run.h"

namespace frond::test::fit_test {

using testing::HasSubstr;
constexpr int kWidth = 200, kHeight = 150;

// Turned, sheared and mirrored, in the picture's frame.
const Code& twig() {
  static const Code code = scene_from(
                               "objects: [{ifs: {maps: [[0.5, 0.1, -0.15, 0.45, 0.1, 0.2], [-0.45, 0.1, 0.1, "
                               "0.5, 1.1, 0.05], [0.3, -0.4, 0.35, 0.3, 0.6, 0.3]]}}]")
                               .objects[0]
                               .form.code;
  return code;
}

fit::Mask mask_of(const Code& code) {
  fit::Mask mask(kWidth, kHeight);
  for (const Point& point : iterate_randomly(compile(code), 200'000, 1)) {
    const Imath::V3i at(point.position * kHeight);
    if (mask.holds(at.x, at.y)) mask(at.x, at.y) = 1;
  }
  return mask;
}

Picture picture_from(const fit::Mask& mask, const std::function<Rgba(bool ink, int x, int y)>& paint) {
  Picture picture = filled_picture(mask.width, mask.height, {});
  mask.for_each([&](int x, int y) { picture.at(x, mask.height - 1 - y) = paint(mask(x, y), x, y); });
  return picture;
}

Rgba grey(double level) {
  const auto own = static_cast<std::uint8_t>(level);
  return {own, own, own, 255};
}

Rgba plainly(bool ink, int /*x*/, int /*y*/) { return grey(ink ? 0 : 255); }

// The share of `a` that has some of `b` within a pixel.
double share_near(const fit::Mask& a, const fit::Mask& b) {
  double near = 0, all = 0;
  a.for_each([&](int x, int y) {
    bool found = false;
    for (int i = 0; i < 9; ++i)
      found = found || (b.holds(x + i % 3 - 1, y + i / 3 - 1) && b(x + i % 3 - 1, y + i / 3 - 1));
    all += a(x, y);
    near += a(x, y) && found;
  });
  return near / all;
}

TEST(Silhouettes, AreFoundInPicturesAsPeopleHaveThem) {
  const fit::Mask mask = mask_of(twig());
  Random random(0);
  const std::vector<std::function<Rgba(bool, int, int)>> ways{
      plainly,
      [](bool ink, int, int) { return grey(ink ? 230 : 20); },
      [](bool ink, int, int) { return Rgba{90, 90, 90, static_cast<std::uint8_t>(ink ? 255 : 0)}; },
      [](bool ink, int, int) { return ink ? Rgba{200, 60, 60, 255} : Rgba{60, 130, 60, 255}; },
      [&](bool ink, int x, int y) {
        return grey((ink ? 0.3 : 1) * (130 + 0.5 * x - 0.002 * y * y) + random.uniform(-4, 4));
      },
      [](bool ink, int x, int y) { return grey(ink || (x % 90 == 9 && y == 140) ? 0 : 255); },
      [](bool ink, int x, int y) { return grey(ink || x < 4 || y < 4 || x > 195 || y > 145 ? 0 : 255); }};
  for (size_t i = 0; i < ways.size(); ++i) {
    const fit::Mask found = fit::find_silhouette(picture_from(mask, ways[i]).pixels, kWidth, kHeight).mask;
    EXPECT_EQ(share_near(found, mask), 1) << i;
    EXPECT_GT(share_near(mask, found), 0.995) << i;
  }
}

class SlowFit : public CliSession {
 protected:
  static double score_of(const char* scene, const fit::Mask& target) {
    const fit::Mask found = mask_of(load_scene(scene).objects[0].form.code);
    return std::min(share_near(found, target), share_near(target, found));
  }
};

TEST_F(SlowFit, FindsACodeAgainAndRepeatsOnAnyThreads) {
  write_picture("a.png", picture_from(mask_of(twig()), plainly));
  EXPECT_THAT(succeed("fit a.png -o a.yaml --rounds 12 -t 1"),
              testing::ContainsRegex("3 maps(.|\n)*collage bound"));
  EXPECT_GT(score_of("a.yaml", mask_of(twig())), 0.98);
  succeed("fit a.png -o b.yaml --rounds 12 -t 3");
  EXPECT_EQ(folder.read("a.yaml"), folder.read("b.yaml"));
  EXPECT_GT(read_picture("a-fit.png").width, 2 * read_picture("a-fit.png").height);
  succeed("a.yaml --resolution 32x24 --spp 1");
}

TEST_F(SlowFit, MoreMapsFitALetterBetter) {
  fit::Mask letter(kWidth, kHeight);
  letter.for_each([&](int x, int y) {
    letter(x, y) = std::abs(std::hypot(x - 100, y - 75) - 48) < 12 && (x < 110 || std::abs(y - 75) > 25);
  });
  write_picture("c.png", picture_from(letter, plainly));
  succeed("fit c.png -o few.yaml --maps 3 --rounds 6");
  succeed("fit c.png -o many.yaml --maps 12 --rounds 6");
  EXPECT_EQ(load_scene("many.yaml").objects[0].form.code.maps.size(), 12u);
  EXPECT_GT(score_of("many.yaml", letter), std::max(0.8, score_of("few.yaml", letter)));
}

TEST_F(SlowFit, GivesItsBestWhenInterruptedAndRefusesAnEmptyPicture) {
  fit::Mask ring(kWidth, kHeight);
  ring.for_each([&](int x, int y) { ring(x, y) = std::abs(std::hypot(x - 100, y - 75) - 48) < 4; });
  write_picture("a.png", picture_from(ring, plainly));
  Process job(render_command({"fit", "a.png", "-o", "a.yaml", "--maps", "3", "--time-limit", "1h"}));
  ASSERT_TRUE(eventually([&] { return job.running() && job.err().find("maps score") != std::string::npos; }));
  job.send(SIGINT);
  EXPECT_THAT(job.wait(kPatience).err, HasSubstr("best so far"));
  succeed("check a.yaml");

  write_picture("empty.png", filled_picture(50, 50, grey(200)));
  EXPECT_THAT(refuse("fit empty.png -o b.yaml"), HasSubstr("the picture is empty"));
}

}  // namespace frond::test::fit_test
