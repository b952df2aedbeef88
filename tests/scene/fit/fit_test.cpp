#include <gmock/gmock.h>

#include <csignal>

#include "renderer/image/image_file.h"
#include "scene/fit/fit.h"
#include "scene/fit/silhouette.h"
#include "scene/fractal/ifs/moves.h"
#include "scene/fractal/ifs/orbit.h"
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
                               .fractal.code();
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

TEST(Silhouettes, KeepAPaleStemButNotTheRulesOfThePage) {
  const Picture picture = picture_from(fit::Mask(kWidth, kHeight), [](bool, int x, int y) {
    if (std::hypot(x - 100, y - 85) < 50) return grey(0);
    return grey((x == 100 && y > 15 && y < 40) || y == 90 ? 205 : 255);
  });
  const fit::Mask found = fit::find_silhouette(picture.pixels, kWidth, kHeight).mask;
  EXPECT_TRUE(found(100, 20));
  EXPECT_FALSE(found(40, 90));
}

TEST(Silhouettes, LeaveOutAScannersShadows) {
  const fit::Mask small = mask_of(twig());
  fit::Mask mask(300, 250);
  small.for_each([&](int x, int y) { mask(x + 50, y + 50) = small(x, y); });
  // How much of the light is left: a sharp band, a fading one, a wedge from a skewed page, and two and three
  // sides.
  const std::vector<std::function<double(int, int)>> shadows{
      [](int x, int) { return x < 6 ? 0.1 : 1; }, [](int x, int) { return std::min((299 - x) / 22.0, 1.0); },
      [](int x, int y) { return 25 * y < x - 60 ? 0.2 : 1; },
      [](int x, int y) { return std::min({x / 14.0, (249 - y) / 10.0, 1.0}); },
      [](int x, int y) { return x < 3 || x > 295 || y < 2 ? 0.1 : 1; }};
  for (size_t i = 0; i < shadows.size(); ++i) {
    for (const double ink_level : {20, 170}) {
      const auto paint = [&](bool ink, int x, int y) {
        return grey((ink ? ink_level : 240) * shadows[i](x, y));
      };
      const fit::Silhouette found = fit::find_silhouette(picture_from(mask, paint).pixels, 300, 250);
      EXPECT_EQ(found.mask.cells, mask.cells) << i << ' ' << ink_level;
      EXPECT_THAT(found.notes, testing::Contains(HasSubstr("shadow")));
    }
  }
}

TEST(Silhouettes, KeepABarAtTheEdgeOfACroppedShape) {
  fit::Mask mask(kWidth, kHeight);
  mask.for_each([&](int x, int y) { mask(x, y) = y < 5 || (y > 40 && std::abs(x - 100) < 20); });
  EXPECT_EQ(fit::find_silhouette(picture_from(mask, plainly).pixels, kWidth, kHeight).mask.cells, mask.cells);
}

TEST(Fitting, DoesNotRefineOnceTimeIsOut) {
  const auto loss_if = [](bool is_late) {
    fit::FitSettings settings{.keep_going = [](int, const fit::Fitted&, double) { return false; }};
    settings.must_stop = [] { return true; };
    settings.must_finish = [is_late] { return is_late; };
    const fit::Fitted fitted = fit::fit_code(mask_of(twig()), settings).fitted;
    EXPECT_GT(fitted.maps.size(), 1u);
    return fitted.likeness.loss;
  };
  EXPECT_GT(loss_if(true), loss_if(false));
}

TEST(Silhouettes, MayBeTheBackground) {
  const fit::Mask mask = mask_of(twig());
  const fit::Mask found =
      fit::find_silhouette(picture_from(mask, plainly).pixels, kWidth, kHeight, true).mask;
  EXPECT_TRUE(std::ranges::equal(found.cells, mask.cells, std::not_equal_to()));
}

TEST(NearestMarks, AgreeWithBruteForce) {
  Random random(1);
  fit::Mask marks(37, 23);
  std::vector<Imath::V2i> places;
  for (int count = 0; count < 30; ++count) {
    const Imath::V2i place(static_cast<int>(random.bits() % 37), static_cast<int>(random.bits() % 23));
    places.push_back(place);
    marks(place.x, place.y) = 1;
    const fit::NearestMark nearest(marks);
    marks.for_each([&](int x, int y) {
      const Imath::V2i cell(x, y), found = nearest(cell);
      int least = std::numeric_limits<int>::max();
      for (const Imath::V2i& other : places) least = std::min(least, (other - cell).length2());
      ASSERT_EQ((found - cell).length2(), least);
      ASSERT_TRUE(marks(found.x, found.y));
    });
  }
}

// One of the maps hardly shrinks, so a drawing that loses a little at each step loses much.
TEST(Refinement, BringsBackASpiralThatIsOffByPixels) {
  const Code spiral = scene_from(
                          "objects: [{ifs: {maps: [{scale: 0.93, rotate: 25, fixed_point: [0.6, 0.5]}, "
                          "{scale: 0.2, rotate: 70, fixed_point: [1.05, 0.5]}]}}]")
                          .objects[0]
                          .fractal.code();
  const fit::Target target = fit::target_of(mask_of(spiral), {1000, 100'000});
  const auto about = [&](const fit::Point2& middle, float scale, float degrees) {
    const fit::Map2 shift{.offset = inverse(target.to_picture)(middle * kHeight)};
    return shift * fit::turn(static_cast<float>(degrees * kPi / 180)) * fit::stretch(scale, scale) *
           inverse(shift);
  };
  const fit::Maps off{about({0.605f, 0.5f}, 0.925f, 25.5f), about({1.05f, 0.51f}, 0.21f, 66)};
  EXPECT_LT(fit::refined(target, off, 0, 3).likeness.outline, 0.9);
  EXPECT_GT(fit::refined(target, off, 30, 3).likeness.outline, 0.98);
}

class SlowFit : public CliSession {
 protected:
  static double score_of(const char* scene, const fit::Mask& target) {
    const fit::Mask found = mask_of(load_scene(scene).objects[0].fractal.code());
    return std::min(share_near(found, target), share_near(target, found));
  }
};

TEST_F(SlowFit, FindsACodeAgainAndRepeatsOnAnyThreads) {
  write_picture("a.png", picture_from(mask_of(twig()), plainly));
  EXPECT_THAT(succeed("fit a.png -o a.yaml --rounds 7 -t 1"),
              testing::ContainsRegex("3 maps(.|\n)*collage bound"));
  EXPECT_GT(score_of("a.yaml", mask_of(twig())), 0.98);
  succeed("fit a.png -o b.yaml --rounds 7 -t 3");
  EXPECT_EQ(folder.read("a.yaml"), folder.read("b.yaml"));
  EXPECT_GT(read_picture("a-fit.png").width, 2 * read_picture("a-fit.png").height);
  succeed("a.yaml --resolution 32x24 --spp 1");
}

TEST_F(SlowFit, KeepsEveryOldScene) {
  write_picture("a.png", picture_from(mask_of(twig()), plainly));
  for (const char* edited : {"# first", "# second"}) {
    folder.write("a.yaml", edited);
    succeed("fit a.png -o a.yaml --rounds 1");
    EXPECT_EQ(folder.read("a.yaml.bak"), edited);
  }
  EXPECT_EQ(folder.read("a.yaml.bak.1"), "# first");
  succeed("check a.yaml");
}

TEST_F(SlowFit, FindsTheFernWithItsStem) {
  // Barnsley's, lying on its side.
  const Object fern = scene_from(
                          "objects: [{ifs: {maps: [[0, 0, 0, 0.16, 0, 0], [0.85, 0.04, -0.04, 0.85, 0, 1.6], "
                          "[0.2, -0.26, 0.23, 0.22, 0, 1.6], [-0.15, 0.28, 0.26, 0.24, 0, 0.44]]}, "
                          "transform: [{scale: 0.125}, {rotate: -80}, {translate: [0.05, 0.43]}]}]")
                          .objects[0];
  const fit::Mask mask = mask_of(conjugate(fern.fractal.code(), fern.spec.transform));
  write_picture("fern.png", picture_from(mask, plainly));
  succeed("fit fern.png -o fern.yaml --rounds 16");
  const Code found = load_scene("fern.yaml").objects[0].fractal.code();
  EXPECT_EQ(found.maps.size(), 4u);
  EXPECT_EQ(share_near(mask, mask_of(found)), 1) << "the foot of the stem is far from any leaf";
  EXPECT_GT(share_near(fit::outline_of(mask), fit::outline_of(mask_of(found))), 0.95);
  EXPECT_GT(share_near(fit::outline_of(mask_of(found)), fit::outline_of(mask)), 0.95);
}

TEST_F(SlowFit, MoreMapsFitALetterBetter) {
  fit::Mask letter(kWidth, kHeight);
  letter.for_each([&](int x, int y) {
    letter(x, y) = std::abs(std::hypot(x - 100, y - 75) - 48) < 12 && (x < 110 || std::abs(y - 75) > 25);
  });
  write_picture("c.png", picture_from(letter, plainly));
  succeed("fit c.png -o few.yaml --maps 3 --rounds 3");
  succeed("fit c.png -o many.yaml --maps 12 --rounds 3");
  EXPECT_EQ(load_scene("many.yaml").objects[0].fractal.code().maps.size(), 12u);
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
