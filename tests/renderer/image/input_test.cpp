// Sky and height images as other programs write them. OpenImageIO writes the files here, not Frond.
#include <OpenImageIO/imageio.h>
#include <gmock/gmock.h>
#define CMS_NO_REGISTER_KEYWORD
#include <lcms2.h>

#include <numeric>

#include "renderer/image/image_file.h"
#include "tests/renderer/cli/session.h"
#include "tests/renderer/films.h"

namespace frond::test::input_test {

using OIIO::ImageSpec;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

constexpr float kInf = std::numeric_limits<float>::infinity();
constexpr float kNan = std::numeric_limits<float>::quiet_NaN();

ImageSpec spec_of(const std::vector<std::string>& channels, int width = 1, int height = 1,
                  const OIIO::TypeDesc& type = OIIO::TypeFloat) {
  ImageSpec spec(width, height, static_cast<int>(channels.size()), type);
  spec.channelnames = channels;
  spec.alpha_channel = spec.channelindex("A");
  return spec;
}

std::string saved(const std::string& name, const std::vector<ImageSpec>& parts,
                  const std::vector<std::vector<float>>& values) {
  const auto file = OIIO::ImageOutput::create(name);
  EXPECT_TRUE(file->open(name, static_cast<int>(parts.size()), parts.data())) << file->geterror();
  for (size_t i = 0; i < parts.size(); ++i) {
    if (i > 0) file->open(name, parts[i], OIIO::ImageOutput::AppendSubimage);
    EXPECT_TRUE(file->write_image(OIIO::TypeFloat, values[i].data()));
  }
  file->close();
  return name;
}

std::string saved(const std::string& name, const ImageSpec& spec, const std::vector<float>& values) {
  return saved(name, std::vector{spec}, std::vector<std::vector<float>>{values});
}

std::vector<float> reds(const Raster& raster) {
  std::vector<float> values;
  values.reserve(raster.pixels.size());
  for (const Color& color : raster.pixels) values.push_back(color.x);
  return values;
}

class SkyImage : public CliSession {
 protected:
  // Each channel holds its own place in the list, from 1.
  Color shown_of(const std::vector<std::string>& channels) {
    std::vector<float> values(channels.size());
    std::iota(values.begin(), values.end(), 1.0f);
    return read_panorama(saved("a.exr", spec_of(channels), values), notes).at(0, 0);
  }

  std::vector<std::string> notes;
};

TEST_F(SkyImage, ShowsItsColourLayer) {
  EXPECT_EQ(shown_of({"V.AO.R", "V.AO.G", "V.AO.B", "V.Combined.A", "V.Combined.B", "V.Combined.G",
                      "V.Combined.R", "V.Depth.Z"}),
            Color(7, 6, 5));
  EXPECT_EQ(shown_of({"Combined.R", "Combined.G", "Combined.B", "R", "G", "B"}), Color(4, 5, 6));
  EXPECT_EQ(
      shown_of({"A", "Z", "id", "albedo.R", "albedo.G", "albedo.B", "sky.red", "sky.green", "sky.blue"}),
      Color(7, 8, 9));
  EXPECT_EQ(shown_of({"A", "Y", "Z"}), Color(2));
  EXPECT_EQ(shown_of({"A", "Y", "Z", "N.X", "N.Y", "N.Z"}), Color(2));
  std::vector<std::string> many(90);
  for (size_t i = 0; i < many.size(); ++i) many[i] = "aov" + std::to_string(i / 3) + '.' + "RGB"[i % 3];
  many.insert(many.end(), {"beauty.R", "beauty.G", "beauty.B"});
  EXPECT_EQ(shown_of(many), Color(91, 92, 93));
  EXPECT_THAT(notes, IsEmpty());
  EXPECT_EQ(shown_of({"day.R", "day.G", "day.B", "night.R", "night.G", "night.B"}), Color(1, 2, 3));
  EXPECT_THAT(notes, ElementsAre(HasSubstr("'day' is shown")));
}

TEST_F(SkyImage, MayHaveItsColourInALaterPart) {
  std::vector parts{spec_of({"R", "G", "B"}), spec_of({"R", "G", "B"}), spec_of({"Z"})};
  for (size_t i = 0; i < 3; ++i) parts[i].attribute("name", std::array{"Diffuse", "Combined", "depth"}[i]);
  EXPECT_EQ(read_panorama(saved("a.exr", parts, {{1, 2, 3}, {4, 5, 6}, {7}}), notes).at(0, 0),
            Color(4, 5, 6));
}

std::vector<unsigned char> profile_with_gamma(double gamma) {
  const cmsCIExyYTRIPLE primaries{{0.64, 0.33, 1}, {0.3, 0.6, 1}, {0.15, 0.06, 1}};
  cmsToneCurve* curve = cmsBuildGamma(nullptr, gamma);
  const std::array curves{curve, curve, curve};
  cmsHPROFILE profile = cmsCreateRGBProfile(cmsD50_xyY(), &primaries, curves.data());
  cmsUInt32Number size = 0;
  cmsSaveProfileToMem(profile, nullptr, &size);
  std::vector<unsigned char> bytes(size);
  cmsSaveProfileToMem(profile, bytes.data(), &size);
  cmsCloseProfile(profile);
  cmsFreeToneCurve(curve);
  return bytes;
}

TEST_F(SkyImage, FollowsTheCurveThatItIsMarkedWith) {
  const ImageSpec plain = spec_of({"R", "G", "B"}, 1, 1, OIIO::TypeUInt16);
  const auto half_of = [&](const char* name, const ImageSpec& spec) {
    return read_panorama(saved(name, spec, {0.5f, 0.5f, 0.5f}), notes).at(0, 0).y;
  };
  ImageSpec marked = plain;
  marked.attribute("oiio:ColorSpace", "linear");
  EXPECT_NEAR(half_of("a.png", marked), 0.5, 1e-4);
  marked.attribute("oiio:ColorSpace", "Gamma1.8");
  EXPECT_NEAR(half_of("a.png", marked), std::pow(0.5, 1.8), 1e-4);
  for (const char* name : {"a.png", "a.tif"}) {
    EXPECT_NEAR(half_of(name, plain), 0.21404, 1e-4) << name;
    for (const double gamma : {1.0, 2.0}) {
      const std::vector<unsigned char> profile = profile_with_gamma(gamma);
      marked = plain;
      marked.attribute("ICCProfile", {OIIO::TypeDesc::UINT8, static_cast<int>(profile.size())},
                       profile.data());
      EXPECT_NEAR(half_of(name, marked), std::pow(0.5, gamma), 1e-4) << name;
    }
  }
}

TEST_F(SkyImage, KeepsItsDataWindowInPlace) {
  for (const int tile : {0, 1}) {
    ImageSpec spec = spec_of({"Y"}, 2, 2);
    spec.tile_width = spec.tile_height = tile;
    spec.set_roi_full({10, 14, -5, -2});
    spec.x = 11;
    spec.y = -4;
    EXPECT_THAT(reds(read_panorama(saved("a.exr", spec, {1, 2, 3, 4}), notes)),
                ElementsAre(0, 0, 0, 0, 0, 1, 2, 0, 0, 3, 4, 0));
    spec.set_roi_full({12, 13, -4, -2});  // overscan
    EXPECT_THAT(reds(read_panorama(saved("a.exr", spec, {1, 2, 3, 4}), notes)), ElementsAre(2, 4));
  }
}

TEST_F(SkyImage, StandsUpright) {
  ImageSpec spec = spec_of({"Y"}, 3, 2);
  spec.attribute("Orientation", 3);
  EXPECT_THAT(reds(read_panorama(saved("a.tif", spec, {1, 2, 3, 4, 5, 6}), notes)),
              ElementsAre(6, 5, 4, 3, 2, 1));
  spec.attribute("Orientation", 6);  // to be turned clockwise
  EXPECT_THAT(reds(read_panorama(saved("a.tif", spec, {1, 2, 3, 4, 5, 6}), notes)),
              ElementsAre(4, 1, 5, 2, 6, 3));
}

TEST_F(SkyImage, WithTexelsThatAreNotFiniteIsMendedAndNoted) {
  saved("a.exr", spec_of({"Y"}, 6, 1, OIIO::TypeHalf), {1, kNan, 3, kInf, 900, 2});
  EXPECT_THAT(reds(read_panorama("a.exr", notes)), ElementsAre(1, 2, 3, 900, 900, 2));
  const Finished done = call("scene.yaml -q --spp 1 --set sky.image=a.exr -o out.exr");
  EXPECT_EQ(done.status, 0);
  EXPECT_THAT(done.err, HasSubstr("a.exr has 2 texels that are infinite or not a number"));
  EXPECT_THAT(pixels("out.exr"), testing::Each(AllOf(testing::Ge(0), testing::Lt(2000))));
}

using HeightImage = CliSession;

TEST_F(HeightImage, GivesItsValuesAsStored) {
  for (const auto& [name, type, most] : {std::tuple("a.png", OIIO::TypeUInt8, 255.0f),
                                         {"b.png", OIIO::TypeUInt16, 65535.0f},
                                         {"c.tif", OIIO::TypeUInt16, 65535.0f},
                                         {"d.exr", OIIO::TypeFloat, 1000.0f}}) {
    const Raster heights =
        read_heights(saved(name, spec_of({"Y"}, 2, 2, type), {0, 1, 101 / most, 1 / most}));
    EXPECT_THAT(reds(heights), testing::Pointwise(testing::FloatEq(), {0.0f, 1.0f, 101 / most, 1 / most}))
        << name;
  }
  saved("rgba.png", spec_of({"R", "G", "B", "A"}, 1, 1, OIIO::TypeUInt8), {0.2f, 0.2f, 0.2f, 1});
  EXPECT_FLOAT_EQ(read_heights("rgba.png").at(0, 0).x, 0.2f);
}

TEST_F(HeightImage, IsRefusedWithThePixelAndTheCause) {
  const auto refusal = [](const ImageSpec& spec, const std::vector<float>& values) {
    return refusal_of([&] { read_heights(saved("a.exr", spec, values)); });
  };
  EXPECT_THAT(refusal(spec_of({"Y"}, 2), {0, kNan}),
              AllOf(HasSubstr("a.exr"), HasSubstr("1,0 is infinite or not")));
  EXPECT_THAT(refusal(spec_of({"Y"}), {812}), HasSubstr("is 812, but heights run from 0 to 1"));
  EXPECT_THAT(refusal(spec_of({"R", "G", "B"}), {1, 0, 0}), HasSubstr("coloured"));
  std::vector<float> noise(size_t{64} * 64);
  for (size_t i = 0; i < noise.size(); ++i) noise[i] = noisy_sample(0, 0, static_cast<int>(i)).albedo.x;
  folder.write("cut.png",
               folder.read(saved("a.png", spec_of({"Y"}, 64, 64, OIIO::TypeUInt8), noise)).substr(0, 2000));
  EXPECT_THAT(refusal_of([] { read_heights("cut.png"); }), HasSubstr("cut.png"));
}

}  // namespace frond::test::input_test
