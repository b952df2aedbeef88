// Sky and height images as other programs write them. OpenImageIO writes the files here, not Frond.
#include <OpenImageIO/imageio.h>
#include <gmock/gmock.h>
#define CMS_NO_REGISTER_KEYWORD
#include <lcms2.h>

#include <fstream>
#include <numeric>

#include "renderer/image/decoder.h"
#include "renderer/image/image_file.h"
#include "renderer/platform/memory.h"
#include "scene/terrain/height_field.h"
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

std::string little_endian(std::uint32_t value, size_t bytes = 4) {
  return {reinterpret_cast<const char*>(&value), bytes};
}

// One row in one strip. A tag's value is a number, or the bytes of a short text.
std::string tiff_of(const std::string& row, std::map<std::uint32_t, std::uint32_t> tags,
                    const std::string& no_data = "") {
  tags.insert({{257, 1}, {273, 8}, {279, row.size()}});
  if (!no_data.empty()) tags[42113] = 8 + row.size();
  const std::string data = row + no_data + std::string(2 - (row.size() + no_data.size()) % 2, '\0');
  std::string bytes =
      "II" + little_endian(42, 2) + little_endian(8 + data.size()) + data + little_endian(tags.size(), 2);
  for (const auto& [tag, value] : tags) {
    bytes += little_endian(tag, 2) + little_endian(tag == 42113 ? 2 : 4, 2) +
             little_endian(tag == 42113 ? no_data.size() + 1 : 1) + little_endian(value);
  }
  return bytes + little_endian(0);
}

constexpr std::uint32_t kWidth = 256, kBits = 258, kPhotometric = 262, kSampleFormat = 339;

using PictureFile = CliSession;

TEST_F(PictureFile, ATiffOfOneBitNeedNotSaySo) {
  for (const bool says : {false, true}) {
    for (const std::uint32_t black_is_zero : {0, 1}) {
      std::map<std::uint32_t, std::uint32_t> tags{{kWidth, 10}, {kPhotometric, black_is_zero}};
      if (says) tags[kBits] = 1;
      const float set = black_is_zero ? 1 : 0, clear = 1 - set;
      EXPECT_THAT(reds(read_raster(folder.write("a.tif", tiff_of("\xc1\x40", tags)))),
                  ElementsAre(set, set, clear, clear, clear, clear, clear, set, clear, set));
    }
  }
}

TEST_F(PictureFile, ATiffWhoseZeroIsWhiteIsNoNegative) {
  for (const std::uint32_t bytes : {1, 2, 4}) {
    const std::string row = std::string(bytes, '\0') + std::string(bytes, '\x33');
    folder.write("a.tif", tiff_of(row, {{kWidth, 2}, {kBits, 8 * bytes}, {kPhotometric, 0}}));
    EXPECT_THAT(reds(read_heights("a.tif")), testing::Pointwise(testing::FloatNear(1e-6), {1.0f, 0.8f}))
        << bytes;
  }
}

TEST_F(PictureFile, AWebpStandsUprightWithStraightAlpha) {
  // Lossless, 2 x 1: (200, 100, 50) with an alpha of 3, and then opaque (0, 0, 255).
  const std::string pixels(
      "\x2f\x01\x00\x00\x10\x0f\x30\x64\x83\xfc\x99\x7f\x02\x01\x8a\xc2\xff\xcb\x82\xdf\x90\x11\xfd\x0f", 24);
  const auto chunk = [](const std::string& name, const std::string& data) {
    return name + little_endian(data.size()) + data + std::string(data.size() % 2, '\0');
  };
  const std::string exif = "II" + little_endian(42, 2) + little_endian(8) + little_endian(1, 2) +
                           little_endian(274, 2) + little_endian(3, 2) + little_endian(1) + little_endian(8) +
                           little_endian(0);
  const std::string canvas = little_endian(0x18) + little_endian(1, 3) + little_endian(0, 3);
  folder.write("a.webp",
               chunk("RIFF", "WEBP" + chunk("VP8X", canvas) + chunk("VP8L", pixels) + chunk("EXIF", exif)));
  const Picture picture = read_upright_picture("a.webp");
  EXPECT_EQ(picture.height, 2);
  EXPECT_THAT(picture.pixels, ElementsAre(Rgba{0, 0, 255, 255}, Rgba{200, 100, 50, 3}));
}

TEST_F(PictureFile, HalfOfOneIsRefusedAndNoLibraryPrints) {
  std::vector<float> noise(size_t{3} * 64 * 64);
  for (size_t i = 0; i < noise.size(); ++i) noise[i] = noisy_sample(0, 0, static_cast<int>(i)).albedo.x;
  for (const std::string name :
       {"a.jpg", "a.png", "a.tif", "a.webp", "a.bmp", "a.tga", "a.ppm", "a.hdr", "a.exr"}) {
    const std::string whole =
        folder.read(saved(name, spec_of({"R", "G", "B"}, 64, 64, OIIO::TypeUInt8), noise));
    EXPECT_EQ(read_raster(name).pixels.size(), 64u * 64);
    folder.write(name, whole.substr(0, whole.size() / 2));
    testing::internal::CaptureStderr();
    EXPECT_THAT(refusal_of([&] { read_raster(name); }), HasSubstr(name));
    EXPECT_EQ(testing::internal::GetCapturedStderr(), "") << name;
  }
}

TEST_F(PictureFile, OneThatOnlyClaimsToBeLargeTakesNoMemory) {
  const std::string small = folder.read(saved("a.png", spec_of({"Y"}, 1, 1, OIIO::TypeUInt8), {1}));
  // The size, 8-bit grey, without and with interlacing, and the CRC.
  for (const char* end : {"\x00\x57\xc1\x95\x85", "\x01\x20\xc6\xa5\x13"}) {
    folder.write("a.png", small.substr(0, 16) + std::string("\0\0\x20\0\0\0\x20\0\x08\0\0\0", 12) +
                              std::string(end, 5) + small.substr(33));
    ASSERT_EQ(ImageDecoder("a.png").header().width, 8192);
    std::ofstream("/proc/self/clear_refs") << 5;  // forgets the peak so far
    const double before = peak_memory();
    std::vector<std::string> notes;
    EXPECT_THAT(refusal_of([&] { read_panorama("a.png", notes); }), HasSubstr("a.png"));
    EXPECT_LT(peak_memory() - before, 300e6) << "its pixels would take 805 MB";
  }
}

using HeightImage = CliSession;

TEST_F(HeightImage, OfASurveyKeepsItsMetresAndItsGaps) {
  const auto heights_of = [&](const auto& row, std::uint32_t format, const std::string& no_data) {
    const std::string bytes(reinterpret_cast<const char*>(row.data()), sizeof row);
    folder.write(
        "a.tif",
        tiff_of(bytes, {{kWidth, 4}, {kBits, 8 * sizeof row[0]}, {kPhotometric, 1}, {kSampleFormat, format}},
                no_data));
    const HeightField field({.size = 4,
                             .heights = std::make_shared<const Raster>(read_heights("a.tif")),
                             .range = HeightRange{true}},
                            0);
    EXPECT_THAT(field.notes(), ElementsAre(HasSubstr("no data for 1 of")));
    return std::vector{field.height_at({-1.5, 0}), field.height_at({-0.5, 0}), field.height_at({0.5, 0}),
                       field.height_at({1.5, 0})};
  };
  const auto expected = testing::Pointwise(testing::DoubleNear(1e-6), {0.25, 0.0, 1.0, 0.0});
  EXPECT_THAT(heights_of(std::array<std::int16_t, 4>{100, -100, 700, -9999}, 2, "-9999"), expected);
  EXPECT_THAT(heights_of(std::array<std::int16_t, 4>{100, -100, 700, -32768}, 2, ""), expected);
  EXPECT_THAT(heights_of(std::array<std::uint16_t, 4>{300, 100, 900, 65535}, 1, "65535"), expected);
  EXPECT_THAT(heights_of(std::array<std::int32_t, 4>{100, -100, 700, -99999}, 2, "-99999"), expected);
  EXPECT_THAT(heights_of(std::array{100.5f, -99.5f, 700.5f, -9999.9f}, 3, "-9999.9"), expected);
  EXPECT_THAT(heights_of(std::array{100.5f, -99.5f, 700.5f, -3.4e38f}, 3, ""), expected);
  EXPECT_THAT(heights_of(std::array{100.5f, -99.5f, 700.5f, kNan}, 3, ""), expected);
}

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
  const auto refusal_in_scene = [](const ImageSpec& spec, const std::vector<float>& values) {
    return refuse("check scene.yaml --set ground.terrain.image=" + saved("a.exr", spec, values));
  };
  EXPECT_THAT(refusal_in_scene(spec_of({"Y"}, 2), {0, kNan}),
              AllOf(HasSubstr("a.exr"), HasSubstr("1,0 is infinite or not")));
  EXPECT_THAT(refusal_in_scene(spec_of({"Y"}, 2), {3, 812}),
              AllOf(HasSubstr("from 3 to 812"), HasSubstr("`range")));
  EXPECT_THAT(refusal(spec_of({"R", "G", "B"}), {1, 0, 0}), HasSubstr("coloured"));
  std::vector<float> noise(size_t{64} * 64);
  for (size_t i = 0; i < noise.size(); ++i) noise[i] = noisy_sample(0, 0, static_cast<int>(i)).albedo.x;
  folder.write("cut.png",
               folder.read(saved("a.png", spec_of({"Y"}, 64, 64, OIIO::TypeUInt8), noise)).substr(0, 2000));
  EXPECT_THAT(refusal_of([] { read_heights("cut.png"); }), HasSubstr("cut.png"));
}

}  // namespace frond::test::input_test
