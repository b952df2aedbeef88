// A scene file as plain, validated structs. What is optional here gets its default in scene/compile.
// Comments give the key where it differs from the member's name. Angles are in degrees.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "scene/object.h"
#include "scene/terrain/terrain.h"

namespace frond {

enum class Shading { kPath, kClassic };
enum class Filter { kGaussian, kBox, kNone };
enum class Tonemap { kSoft, kNone };

// How the light of suns and lamps gets through glass.
enum class Caustics {
  kTraced,
  kOff,  // every shadow ray goes straight through
  // Only that of a light with no size does. No scene can ask for this: it finishes renders that began so.
  kFromCameraOnly,
};

// `layers: [albedo, normal, depth]`
struct Aovs {
  bool albedo = false;
  bool normal = false;
  bool depth = false;

  bool operator==(const Aovs&) const = default;
};

struct ImageSettings {
  int width = 1280;
  int height = 720;
  int samples = 64;
  int bounces = 4;
  Shading shading = Shading::kPath;
  Filter filter = Filter::kGaussian;
  std::uint64_t seed = 0;
  double exposure = 0;  // in stops; like the tone curve, it leaves the EXR alone
  Tonemap tonemap = Tonemap::kSoft;
  std::optional<double> noise;  // a pixel stops once its relative standard error is under this
  std::optional<double> clamp;  // the most that one path may add by indirect light
  Aovs aovs;
  bool denoise = false;
  Caustics caustics = Caustics::kTraced;
  bool transparent_glass = false;  // a transparent background shows through it
  bool has_bounces = false;        // the scene gave `bounces`
  bool has_caustics = false;       // the scene gave `caustics`
};

enum class Projection { kPerspective, kOrthographic, kOblique };

struct CameraSettings {
  Projection projection = Projection::kPerspective;  // `type`
  std::optional<Vec3> position;
  std::optional<Vec3> look_at;
  std::optional<Vec3> up;
  std::optional<double> fov;     // perspective: vertical
  std::optional<double> height;  // orthographic and oblique: of the picture, in scene units
  Vec3 angles{0, 90, 225};       // oblique: where the x, y and z axes point in the picture
  // Without a position, the camera frames the objects from this direction.
  std::optional<double> azimuth;    // about y, from +z towards +x
  std::optional<double> elevation;  // above the horizon
  double orbit = 0;                 // a further turn about the vertical through look_at
  double aperture = 0;              // perspective: the radius of the lens
  std::optional<double> focus;      // the distance that is sharp. Default: that of look_at
  Place place;
};

// In every light, `power` is `color` times `intensity`.
struct PointLight {
  Vec3 position{0};
  Color power{1};
  Vec3 attenuation{0, 0, 1};
  double radius = 0;
  double orbit = 0;
  bool visible = false;  // to the camera
};

struct AmbientLight {
  Color power{1};
};

struct SunLight {
  Vec3 direction{0, 1, 0};  // unit, towards the sun: `direction`, or `azimuth` and `elevation` as above
  Color power{1};           // what a white surface that faces the sun shows
  double size = 0.5;        // its angular diameter
  double orbit = 0;
};

using LightSettings = std::variant<PointLight, AmbientLight, SunLight>;

inline bool is_sun(const LightSettings& light) { return std::holds_alternative<SunLight>(light); }

struct Clouds {
  std::uint64_t seed = 0;
  double cover = 0.4;  // 0 to 1
  double scale = 1;

  bool operator==(const Clouds&) const = default;
};

// `daylight: {haze}`, or `daylight: true`.
struct Daylight {
  double haze = 2;  // dust and droplets, as a multiple of those in very clear air
};

struct Sky {
  Color zenith{0.16f, 0.33f, 0.75f};
  Color horizon{0.72f, 0.8f, 0.9f};
  double intensity = 1;
  double glow = 0.3;                 // the halo about each sun
  std::optional<Daylight> daylight;  // in place of the gradient and the glow
  std::optional<Clouds> clouds;
  std::filesystem::path image;  // a latitude-longitude map, in place of the gradient, glow and clouds
  double rotate = 0;            // about y
  Place place;                  // of `image`, if there is one
};

struct Fog {
  double half_distance = 1;
  double shafts = 0;  // 0 to 1: the share of the fog's light that comes from the suns, and so shows shadows
};

// `patches`
struct MistBanks {
  double size = 1;
  double amount = 0.7;  // 0 to 1: the share of the density that is missing where the mist is thinnest
};

struct Mist {
  double density = 0;  // the extinction for each unit of length
  Color color{0.9f};   // the albedo
  float anisotropy = 0;
  std::optional<double> top;  // default: that of the objects
  double fade = 0;            // above the top, the density falls by a factor of e in each such height
  std::optional<MistBanks> banks;
};

enum class Pattern { kPlain, kChecker, kPatches };

// `water: {ripples, size}`, or `water: true`. Without terrain, the ground's colour is that of the depths.
struct Water {
  double ripples = 0.03;              // their typical slope
  std::optional<double> size;         // their typical length
  std::optional<double> level;        // with terrain. Default: two fifths of the way up
  Color color{0.01f, 0.025f, 0.03f};  // of the depths, with terrain
};

struct GroundPath {
  Route route;  // `path` and `width`
  Material material;
};

struct Ground {
  std::optional<double> height;  // default: just under the objects
  Material material;
  Pattern pattern = Pattern::kPlain;  // `checker: {colors, size}` or `patches: {colors, size}`
  std::vector<Color> colors;
  double size = 1;
  std::optional<Water> water;
  std::optional<Terrain> terrain;
  std::vector<GroundPath> paths;  // a later one lies over an earlier one
};

// One path of a sweep, with its values as YAML text. The paths of a sweep move in step.
struct SweepPath {
  std::string path;
  std::vector<std::string> values;
};

// Times are in seconds.
struct Animation {
  double duration = 0;
  double fps = 25;
  double shutter = 0;
  std::optional<double> time;  // of the one still that is asked for. Without it, the Scene is at time 0
  // Each path of `keys`, and its value at that time as YAML text.
  std::vector<std::pair<std::string, std::string>> keyed;

  int frames() const { return std::max(static_cast<int>(std::lround(duration * fps)), 1); }
  double time_of(int frame) const { return (frame - 1) / fps; }
};

// Where a scene came from.
struct Provenance {
  std::filesystem::path file;
  std::string text;
  std::vector<std::string> overrides;         // as PATH=VALUE, in the order applied
  std::vector<std::filesystem::path> inputs;  // the other files that it reads
  // A hash of the document after its overrides, and of its inputs' bytes. It ignores comments, layout, key
  // order, `output`, `sweep` and all of `image`, which callers take from ImageSettings.
  std::uint64_t digest = 0;
};

struct Scene {
  ImageSettings image;
  std::vector<std::filesystem::path> output;
  CameraSettings camera;
  std::vector<CameraSettings> shutter;  // the camera at even steps while that is open; none if nothing blurs
  std::optional<Color> background;
  bool transparent = false;  // `background: transparent`
  std::optional<Fog> fog;
  std::optional<Mist> mist;
  // Listing any, or [], turns off the default sky and ground.
  std::optional<std::vector<LightSettings>> lights;
  std::optional<Sky> sky;
  bool no_sky = false;  // `sky: none`
  std::optional<Ground> ground;
  bool no_ground = false;  // `ground: none`
  std::vector<Object> objects;
  std::optional<Flame> flame;  // the picture is this, flat, and there are no objects
  Place flame_place;
  std::vector<SweepPath> sweep;
  std::optional<Animation> animation;
  Provenance provenance;
};

// For an export: a flat flame's points become an object.
inline Scene with_flame_as_object(Scene scene) {
  if (!scene.flame) return scene;
  scene.objects = {{.fractal = solid_flame(*scene.flame),
                    .spec = {.method = Method::kRandom},
                    .place = scene.flame_place}};
  scene.flame.reset();
  return scene;
}

}  // namespace frond
