#include "tests/scene/reading.h"

#include <iconv.h>

#include <algorithm>
#include <tuple>

namespace frond::test {
namespace {

// By the C library, which shares nothing with the decoder under test.
std::string encoded_as(std::string text, const char* encoding) {
  std::string bytes(4 * text.size(), '\0');
  char* in = text.data();
  char* out = bytes.data();
  size_t in_left = text.size();
  size_t out_left = bytes.size();
  iconv_t converter = iconv_open(encoding, "UTF-8");
  EXPECT_EQ(iconv(converter, &in, &in_left, &out, &out_left), 0u) << encoding;
  iconv_close(converter);
  return bytes.substr(0, bytes.size() - out_left);
}

auto members_of(const ImageSettings& i) {
  return std::tie(i.width, i.height, i.samples, i.bounces, i.shading, i.filter, i.seed, i.exposure, i.tonemap,
                  i.noise, i.clamp, i.aovs);
}
auto members_of(const CameraSettings& c) {
  return std::tie(c.projection, c.position, c.look_at, c.up, c.fov, c.height, c.angles, c.azimuth,
                  c.elevation, c.aperture, c.focus);
}
auto members_of(const PointLight& l) {
  return std::tuple(l.power, l.position, l.attenuation, l.radius, l.orbit, l.visible);
}
auto members_of(const AmbientLight& l) { return std::tuple(l.power, Vec3(0), Vec3(0), 0.0, 0.0, false); }
auto members_of(const SunLight& l) {
  return std::tuple(l.power, l.direction, Vec3(0), l.size, l.orbit, false);
}
auto members_of(const LightSettings& light) {
  return std::pair(light.index(), std::visit([](const auto& kind) { return members_of(kind); }, light));
}
auto members_of(const Fog& f) { return std::tie(f.half_distance, f.shafts); }
auto members_of(const Mist& m) { return std::tie(m.density, m.color, m.anisotropy, m.top); }
auto members_of(const Sky& s) {
  return std::tuple(s.zenith, s.horizon, s.intensity, s.glow, s.clouds, s.image, s.rotate,
                    s.daylight ? s.daylight->haze : -1);
}
auto members_of(const Ground& g) {
  const Water w = g.water.value_or(Water{.ripples = -1});
  const Terrain t = g.terrain.value_or(Terrain{.relief = -1});
  return std::tuple(g.height, g.material, g.pattern, g.colors, g.size, w.ripples, w.size, w.level, w.color,
                    t.relief, t.size, t.roughness, t.seed, t.image);
}
auto members_of(const Object& o) {
  return std::tie(o.fractal, o.spec, o.material, o.palette, o.condensation_materials);
}

template <class T>
bool same_members(const T& a, const T& b) {
  return members_of(a) == members_of(b);
}
template <class T>
bool same_members(const std::vector<T>& a, const std::vector<T>& b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](const T& x, const T& y) { return same_members(x, y); });
}
template <class T>
bool same_members(const std::optional<T>& a, const std::optional<T>& b) {
  return a && b ? same_members(*a, *b) : !a && !b;
}

}  // namespace

std::string replace_all(std::string text, std::string_view from, std::string_view to) {
  EXPECT_NE(text.find(from), std::string::npos) << "nothing to replace: " << from;
  for (size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

std::vector<SavedFile> as_people_save(const std::string& text, const std::string& comment) {
  const std::string mark = "\ufeff";
  const std::string dos = replace_all(text, "\n", "\r\n");
  std::vector<SavedFile> files{
      {"byte-order mark", mark + text},
      {"CRLF", dos},
      {"CR", replace_all(text, "\n", "\r")},
      {"Ctrl-Z and padding", dos + "\x1a" + std::string(9, '\0')},
      {"no last line end", text.substr(0, text.size() - 1)},
      {"trailing blanks", replace_all(text, "\n", " \t\n")},
      {"Windows-1252 comment", comment + " foug\xe8re \x93{\x94\n" + text},
      {"code page 437 comment", comment + " \xc9\xcd\xbb \x81\n" + text},
      {"GBK comment", text + comment + " \xb7\xd6\xd0\xce \x81\x7b\x81\x5c\xb5\n"},
  };
  for (const char* encoding : {"UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"}) {
    files.push_back({encoding, encoded_as(mark + dos, encoding)});
    files.push_back({std::string(encoding) + " unmarked", encoded_as(text, encoding)});
  }
  return files;
}

InputError refusal(const std::function<void()>& read) {
  try {
    read();
  } catch (const InputError& error) {
    return error;
  }
  ADD_FAILURE() << "it was accepted";
  return InputError("");
}

void expect_refused_at(const std::string& marked, const std::string& cause,
                       const std::function<void(const std::string&)>& read) {
  SCOPED_TRACE(marked.substr(0, 300));
  const size_t mark = marked.find('^');
  ASSERT_NE(mark, std::string::npos);
  int line = 1;
  int column = 1;
  for (const char c : marked.substr(0, mark)) {
    line += c == '\n' ? 1 : 0;
    column = c == '\n' ? 1 : column + ((c & 0xc0) == 0x80 ? 0 : 1);
  }
  const InputError error = refusal([&] { read(std::string(marked).erase(mark, 1)); });
  EXPECT_THAT(error.cause(), testing::HasSubstr(cause));
  EXPECT_NE(error.place().source, nullptr);
  EXPECT_EQ(std::pair(error.place().line, error.place().column), std::pair(line, column)) << error.what();
}

void expect_same_scene(const Scene& actual, const Scene& expected) {
  EXPECT_TRUE(same_members(actual.image, expected.image));
  EXPECT_TRUE(same_members(actual.camera, expected.camera));
  EXPECT_TRUE(same_members(actual.fog, expected.fog));
  EXPECT_TRUE(same_members(actual.mist, expected.mist));
  EXPECT_TRUE(same_members(actual.lights, expected.lights));
  EXPECT_TRUE(same_members(actual.sky, expected.sky));
  EXPECT_TRUE(same_members(actual.ground, expected.ground));
  EXPECT_TRUE(same_members(actual.objects, expected.objects));
  EXPECT_EQ(actual.output, expected.output);
  EXPECT_EQ(actual.background, expected.background);
}

void expect_near(const Vec3& actual, const Vec3& expected, double tolerance) {
  EXPECT_LE((actual - expected).length(), tolerance) << actual << " is not " << expected;
}

}  // namespace frond::test
