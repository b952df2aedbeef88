// A script in EisenScript, the language of Structure Synth.
#pragma once

#include "scene/fractal/grammar/grammar.h"

namespace frond {

// Hue in degrees, saturation and brightness, of an sRGB colour.
using Hsv = Vec3;

// All that stands between one pair of braces.
struct ScriptStep {
  enum class Paint : std::uint8_t { kAdjust, kSet, kRandom };

  Affine map;
  Paint paint = Paint::kAdjust;
  Hsv color{0, 1, 1};  // to adjust, its hue is added and the rest multiplies
  Hsv blend{0};
  double blend_weight = 0;
  std::int64_t times = 1;

  bool operator==(const ScriptStep&) const = default;
};

struct ScriptAction {
  std::vector<ScriptStep> loops;
  std::uint32_t rule = 0;
  std::optional<std::uint64_t> seed;  // from here down, choices depend only on this

  bool operator==(const ScriptAction&) const = default;
};

struct RuleDefinition {
  double weight = 1;
  int most_runs = 0;  // along one path; zero for no limit
  std::optional<std::uint32_t> successor;
  std::vector<ScriptAction> actions;

  bool operator==(const RuleDefinition&) const = default;
};

enum class ScriptSolid : std::uint8_t { kNone, kBox, kGrid, kSphere, kLine, kDot, kMesh, kTriangle };

// Either definitions or a solid.
struct ScriptRule {
  std::vector<RuleDefinition> definitions;
  ScriptSolid solid = ScriptSolid::kNone;
  std::array<Vec3, 3> corners{Vec3(0), Vec3(0), Vec3(0)};  // of a triangle

  bool operator==(const ScriptRule&) const = default;
};

struct ScriptCamera {
  Vec3 translation{0, 0, -20};
  Mat3 rotation;
  Vec3 pivot{0};
  double scale = 1;
  double fov = 22.5;

  bool operator==(const ScriptCamera&) const = default;
};

struct EisenScript : Grammar {
  std::vector<ScriptRule> rules;  // the first is the script itself
  int max_depth = 1000;
  double max_objects = 100'000;
  double min_size = 0;
  double max_size = kInfinity;
  bool is_depth_first = false;  // `max_depth` then limits each definition, and not the generations
  bool is_synchronised = false;
  bool has_own_colors = true;  // false if a material replaces them
  std::vector<Hsv> color_pool;
  std::optional<Color> background;
  std::optional<ScriptCamera> camera;

  bool operator==(const EisenScript&) const = default;
};

Traits traits_of(const EisenScript& script);
Attractor analyse(const EisenScript& script);

}  // namespace frond
