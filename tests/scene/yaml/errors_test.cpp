// Each case marks with '^' the character that its message must point at.
#include "scene/yaml/load.h"
#include "tests/scene/reading.h"

namespace frond::errors_test {

using Cases = std::vector<std::pair<std::string, std::string>>;

void expect_all(const std::string& before, const std::string& after, const Cases& cases) {
  for (const auto& [marked, cause] : cases) {
    test::expect_refused_at(std::string(before).append(marked).append(after), cause,
                            [](const std::string& text) { parse_scene(text, "s.yaml"); });
  }
}
void expect_in_scene(const Cases& cases) { expect_all("", "\nobjects: [{ifs: fern}]\n", cases); }
void expect_in_object(const Cases& cases) { expect_all("objects:\n- {ifs: fern, ", "}\n", cases); }
void expect_in_ifs(const Cases& cases) { expect_all("objects:\n- ifs: ", "\n", cases); }

std::string list_of(const std::string& item, int count) {
  std::string text = "[" + item;
  for (int i = 1; i < count; ++i) text += ", " + item;
  return text + "]";
}

TEST(Refusal, ShowsTheFileTheLineAndACaret) {
  EXPECT_STREQ(test::refusal([] { parse_scene("objects: []\r\nCamera: {fvo: 3}", "a b.yaml"); }).what(),
               "a b.yaml:2:10: unknown key 'fvo' in 'camera'; did you mean 'fov'?\n"
               "  Camera: {fvo: 3}\n"
               "           ^");
}

TEST(Refusal, OfWholeFiles) {
  expect_all("", "",
             {{"^", "empty"},
              {"^# only this\n\n", "empty"},
              {"^image: {}", "needs 'objects'"},
              {"^- ifs: fern", "a scene as a mapping"},
              {"objects: []\n^---\nobjects: []", "second document"},
              {"objects: []\n^...\nobjects: []", "second document"},
              {"  objects: []\n^image: {}", "indentation"},
              {"objects: ^{ifs: fern}", "a list of objects"}});
}

TEST(Refusal, OfWhatYamlWouldMisread) {
  expect_in_scene({{"fog: none\n^Fog: none", "duplicate key 'Fog': it is already given at line 1"},
                   {"ground: {material: {color: '#fff', ^colour: '#000'}}", "duplicate"},
                   {"anchors: &a [^*a]", "inside its own anchor"},
                   {"fog: ^*nowhere", "no anchor"},
                   {"camera: {^<<: 3}", "takes a mapping"},
                   {"background: ^#ff0000", "quote the colour: \"#ff0000\""},
                   {"ground: {material: {color: ^#f00}}", "quote"},
                   {"ground: {checker: {colors: ['#000000',\n  ^#ffffff,\n  '#ff0000']}}", "quote"},
                   {"output: ^\"a.png\nbackground: \"#ffffff\"", "quote is not closed"},
                   {"output: ^'a.png", "quote is not closed"},
                   {"camera: ^{fov: 3", "never closed"},
                   {"camera: {up: [0, 1, 0^}", "does not close the '['"},
                   {"camera:\n^\tfov: 3", "tab"},
                   {"camera:\n  ^\tfov: 3", "tab"},
                   {"camera: {^fov:3}", "blank after the colon"},
                   {"camera:\n  ^fov:3", "blank after the colon"},
                   {"camera:\n  ^fov:", "no value"},
                   {"camera: {fov: ^!deg 3}", "tags"},
                   {"camera^\uff1a{fov: 3}", "full-width"},
                   {"background: ^\u201c#ff0000\u201d", "curly"},
                   {"^```yaml", "Markdown"},
                   {"output: caf^\xe9.png", "UTF-8"},
                   {"output: ^\"new\\table.png\"", "single quotes"},
                   {"output: 'é\u5206'\ncamera: {up: [\u22121, ^x, 0]}", "expected a number, found 'x'"}});
}

TEST(Refusal, OfDecimalCommas) {
  expect_in_scene({{"camera:\n  fov: ^38,5", "decimal comma"},
                   {"camera: {fov: 38,^5}", "decimal comma"},
                   {"camera: {position: ^[0,5, 1,2, 3]}", "decimal comma"},
                   {"camera: {position: ^[0,5; 1; 2,5]}", "decimal comma"},
                   {"sweep: {camera.fov: ^[30,5, 40,5]}", "decimal comma"},
                   {"image:\n  samples: ^1,000", "thousands"},
                   {"image: {samples: ^1.000}", "without a point"}});
  expect_in_ifs({{"{maps: [{scale: 1/2, translate: ^[0,5, 1]}]}", "decimal comma"},
                 {"{maps: [^[0,5, 0, 0, 0, 1, 1]]}", "decimal comma"},
                 {"{maps: [^[0,5, 0,0, 0,0, 0,5, 1,0, 1,0]]}", "decimal comma"}});
}

TEST(Refusal, OfBadSettings) {
  expect_in_scene({{"^camra: {}", "did you mean 'camera'"},
                   {"image: {shading: ^clasic}", "did you mean 'classic'"},
                   {"image: {width: ^0}", "1 or more"},
                   {"image: {width: ^2.5}", "whole number"},
                   {"image: {seed: ^-1}", "negative"},
                   {"camera: {fov: ^.nan}", "finite"},
                   {"camera: {position: [^-.inf, 0, 0]}", "finite"},
                   {"camera: {fov: ^1e999}", "finite"},
                   {"camera: {fov: ^180}", "under 180"},
                   {"camera: {position: ^[1, 2, 3], look_at: [1, 2, 3]}", "on its own 'look_at'"},
                   {"camera: {position: ^[0, 5, 0], look_at: [0, 0, 0]}", "set 'up'"},
                   {"camera: {position: [1, 1, 0], look_at: [0, 0, 0], up: ^[-2, -2, 0]}", "along 'up'"},
                   {"camera: {up: ^[0, 0, 0]}", "zero"},
                   {"camera: {type: oblique, angles: ^[10, 190, 370]}", "one line"},
                   {"lights: [^{position: [0, 0, 0]}]", "needs 'type'"},
                   {"lights: [^{type: point}]", "needs 'position'"},
                   {"lights: [{type: point, position: [0, 0, 0], attenuation: ^[0, 0, 0]}]", "all zeros"},
                   {"lights: [{type: point, position: [0, 0, 0], attenuation: [1, ^-1, 0]}]", "negative"},
                   {"lights: [{type: ambient, color: [1, ^-1, 0]}]", "negative"},
                   {"background: ^'#ff00zz'", "a colour"},
                   {"fog: {half_distance: ^0}", "positive"},
                   {"sky: {image: ^missing.exr}", "cannot read 'missing.exr'"},
                   {"ground: {material: {color: ^[255, 0, 0]}}", "0 to 1"},
                   {"ground: {checker: {colors: ['#fff']}, ^patches: {}}", "not both"}});
}

TEST(Refusal, OfKeysThatCannotTakeEffect) {
  expect_in_scene({{"camera: {type: orthographic, ^fov: 30}", "no effect on an orthographic"},
                   {"camera: {^height: 3}", "no effect on a perspective"},
                   {"camera: {type: oblique, ^up: [0, 1, 0]}", "no effect on an oblique"},
                   {"camera: {position: [1, 1, 1], ^azimuth: 3}", "no effect beside 'position'"},
                   {"camera: {^focus: 3}", "without 'aperture'"},
                   {"lights: [{type: ambient, ^orbit: 3}]", "no effect"},
                   {"lights: [{type: sun, direction: [0, 1, 0], ^elevation: 3}]", "no effect"},
                   {"sky: {image: a.exr, ^clouds: true}", "no effect"},
                   {"ground: {material: {^color: '#fff'}, checker: {colors: ['#000']}}", "no effect"}});
  expect_in_object({{"^points: 5", "method: random"},
                    {"^cells: 5", "method: fixed-point"},
                    {"method: random, ^depth: 5", "method: deterministic"},
                    {"material: {^roughness: 0.5}", "'specular' or 'metal'"},
                    {"material: {color: {by: address, ^default: '#fff'}}", "without 'table'"},
                    {"generator: {min: [0, 0, 0], max: [1, 1, 1], ^radius: 1}", "no effect"},
                    {"condensation: {shape: sphere, radius: 1, ^to: [0, 1]}", "no effect"}});
  expect_in_ifs({{"{name: fern, ^t: 0.5}", "without 'blend'"},
                 {"{julia: [0, 1]}\n  ^condensation: {shape: sphere, radius: 1}", "Julia"},
                 {"{blend: [fern, {name: koch, ^rules: []}]}", "only beside it"}});
}

TEST(Refusal, OfBadObjects) {
  expect_in_object({{"depth: ^-1", "negative"},
                    {"depth: ^deep", "whole number or auto"},
                    {"generator: {radius: ^-1}", "negative"},
                    {"generator: {min: [0, 0, 0], max: ^[1, 0, 1]}", "zero or negative size"},
                    {"transform: [{scale: ^0}]", "singular"},
                    {"transform: [{matrix: ^[1, 2, 3, 4, 5, 6, 7, 8, 9]}]", "singular"},
                    {"transform: [{scale: [1, 1, 1e-8]}, ^{scale: [1, 1, 1e-8]}]", "singular"},
                    {"transform: {translate: [1, 0], ^scale: 2}", "order"},
                    {"transform: {rotate: {axis: ^[0, 0, 0], angle: 3}}", "zero"},
                    {"condensation: {shape: branch, from: [0, 1], to: ^[0, 1], radius: 1}", "must differ"},
                    {"condensation: {shape: branch, from: [0, 0], to: [0, 1], radius: ^[0, 0]}", "positive"},
                    {"material: {color: {by: address, table: {^15: '#fff'}}}", "from 1 to 4"},
                    {"material: {color: {by: address, table: {12: '#fff', ^1.2: '#000'}}}", "duplicate"},
                    {"material: {color: {by: address, palette: ^[]}}", "at least one"},
                    {"scatter: {count: 1, region: {min: [0, 0], max: ^[1, -1]}}", "negative size"},
                    {"scatter: {count: 1, region: {min: [0, 0], max: [1, 1]}, scale: ^[2, 1]}", "lower"}});
}

TEST(Refusal, OfBadCodes) {
  expect_in_ifs(
      {{"^fren", "did you mean 'fern'"},
       {"^mine.ifs", "{file: PATH}"},
       {"{file: ^missing.ifs}", "cannot read"},
       {"^{lift: auto}", "needs 'name'"},
       {"{maps: [], ^julia: [0, 1]}", "not both"},
       {"{maps: ^[]}", "at least one map"},
       {"{maps: [^[1, 2, 3, 4, 5]]}", "found a list of 5"},
       {"{maps: [[0.5, 0, 0, 0.5, 0, 0, ^-1]]}", "negative"},
       {"{maps: ^[{scale: 0.5, probability: 0}]}", "every probability is zero"},
       {"{maps: [{scale: 0.5, probability: 1}, ^{scale: 0.5}]}", "all or none"},
       {"{maps: [^{translate: [1, 0]}]}", "does not contract"},
       {"{maps: [{matrix: [0.5, 0, 0, 0.5], ^rotate: 3}]}", "not both"},
       {"{maps: [{scale: [0.5, 0.5], translate: ^[0, 0, 1]}]}", "this is 3-D"},
       {"{maps: [^{scale: 0.5, translate: [0, 1]}, {scale: 0.5, translate: [0, 0, 1]}]}", "add its z"},
       {"{name: fern, rules: [{map: ^5, draw: false}]}", "map 5 does not exist"},
       {"{name: fern, rules: [{map: 1, after: [1, ^0], draw: false}]}", "numbered from 1 to 4"},
       {"{name: fern, rules: [^{map: 1}]}", "'draw' or 'keep'"},
       {"{name: fern, lift: ^[[0.5, 0]]}", "each of the 4 maps"},
       {"{name: sponge, lift: ^auto}", "2-D code"},
       {"{blend: ^[fern, dragon]}", "4 and 2 maps"},
       {"{blend: ^[dragon, {julia: [0, 1]}]}", "Julia"},
       {"{blend: [fern, koch], t: ^2}", "from 0 to 1"}});
}

TEST(Refusal, OfBadSweeps) {
  expect_in_scene({{"sweep: {camera.^fvo: [1, 2]}", "did you mean 'fov'"},
                   {"sweep: {camera.fov: [30, ^200]}", "under 180"},
                   {"sweep: {camera.fov: [1, 2], ^image.seed: [1]}", "in step"},
                   {"sweep: {camera.fov: ^[]}", "at least one"},
                   {"sweep: {camera.fov: ^30}", "FROM:TO:COUNT"},
                   {"sweep: {^sweep.x: [1]}", "itself"}});
}

TEST(Refusal, NamesTheLimit) {
  expect_in_scene(
      {{"image: {width: ^65537}", "limit on pixels along a side, which is 65536"},
       {"image: {width: 65536, height: ^65536}", "limit on pixels"},
       {"image: {samples: ^1e30}", "limit on samples"},
       {std::string(2 << 20, '\n') + "^", "limit on bytes in a scene without its comments"},
       {"image: {bounces: ^1025}", "limit on bounces"},
       {"ground: {height: ^-1e16}", "limit on the size of a number"},
       {"lights: ^" + list_of("x", 1025), "limit on lights"},
       {"sweep:\n  image.seed: 1:2:^1001", "limit on values in a sweep"},
       {"output: ^" + std::string(5000, 'a'), "limit on bytes in one value"},
       {"anchors: " + std::string(64, '[') + "^" + std::string(100000, '['), "limit on levels of nesting"},
       {"anchors: [&a " + list_of("0", 400) + ", &b " + list_of("*a", 400) + ", ^*b]",
        "every alias expanded"}});
  expect_in_object({{"depth: ^1001", "limit on depth"},
                    {"method: random, points: ^1e9", "limit on points"},
                    {"method: fixed-point, cells: ^1e5", "limit on cells"},
                    {"scatter: {count: ^1e8}", "limit on copies"},
                    {"transform: [{scale: 1e10}, ^{scale: 1e10}]", "limit on the size of a number"},
                    {"material: {color: {by: address, length: ^11}}", "limit on coloured addresses"}});
  expect_in_ifs({{"{maps: ^" + list_of("{scale: 0.5}", 1025) + "}", "limit on maps"}});
  EXPECT_EQ(parse_scene("{image: {width: 16384, height: 8192}, objects: []}", "poster").image.height, 8192);
}

}  // namespace frond::errors_test
