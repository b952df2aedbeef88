#include "scene/mesh/blade.h"

#include <cmath>
#include <numeric>

namespace frond {
namespace {

using Margin = std::vector<Vec2>;  // the right half of an outline, between (0, 0) and (0, 1)

struct BladeKind {
  std::string_view name;
  double cup;   // how far its edges stand above its midrib
  double arch;  // how far its middle stands above its ends
  bool is_rounded;
  Margin margin;
};

// Teeth or needles along a midrib, which lean towards the tip. `width` gives their length along the way.
Margin comb(int teeth, double midrib, double lean, double (*width)(double)) {
  Margin margin{{midrib, 0}};
  const double step = (0.99 - lean * width(1)) / teeth;
  for (int i = 0; i < teeth; ++i) {
    const double y = i * step, x = width((i + 1.0) / teeth);
    const double tip = std::min(y + lean * x, 1 - step);
    margin.insert(margin.end(), {{midrib, y + 0.1 * step},
                                 {x, tip + 0.45 * step},
                                 {x, tip + 0.65 * step},
                                 {midrib, y + 0.85 * step}});
  }
  return margin;
}

// clang-format off
std::vector<BladeKind> blade_kinds() {
  return {
      {"oak", 0.07, 0.07, true,
       {{.009, 0}, {.009, .08}, {.09, .07}, {.14, .21}, {.05, .21}, {.20, .27}, {.27, .43}, {.06, .38}, {.27, .48},
        {.36, .67}, {.08, .55}, {.23, .69}, {.28, .86}, {.06, .75}, {.15, .91}, {.05, 1}}},
      {"maple", 0.07, 0.06, false,
       {{.006, 0}, {.006, .28}, {.10, .24}, {.22, .22}, {.36, .27}, {.29, .33}, {.26, .38}, {.46, .46}, {.41, .53},
        {.49, .70}, {.36, .66}, {.33, .75}, {.20, .62}, {.13, .59}, {.14, .71}, {.21, .84}, {.10, .83}}},
      {"birch", 0.06, 0.05, false,
       {{.008, 0}, {.008, .22}, {.13, .25}, {.24, .32}, {.30, .42}, {.27, .45}, {.28, .53}, {.24, .55}, {.23, .64},
        {.19, .65}, {.17, .74}, {.13, .75}, {.11, .83}, {.07, .84}, {.04, .92}}},
      {"beech", 0.06, 0.06, true, {{.009, 0}, {.009, .10}, {.17, .15}, {.31, .42}, {.27, .70}, {.08, .90}}},
      {"willow", 0.025, 0.08, true, {{.006, 0}, {.006, .06}, {.06, .18}, {.08, .42}, {.04, .76}}},
      {"needle", 0.01, 0.03, false, {{.02, 0}, {.035, .12}, {.035, .5}, {.03, .88}}},
      {"grass", 0.005, 0.13, false, {{.009, 0}, {.012, .25}, {.011, .5}, {.007, .78}}},
      {"spray", 0.05, 0.05, false, comb(14, 0.012, 0.7, [](double at) { return 0.17 - 0.1 * std::pow(at, 4); })},
      {"pinna", 0.015, 0.05, false, comb(9, 0.03, 0.25, [](double at) { return 0.2 - 0.16 * at * at; })}};
}
// clang-format on

// The margin from (0, 0) to (0, 1). A rounded one gets that many rounds of Chaikin's corner cutting.
Margin whole_margin(const BladeKind& kind, int rounds) {
  Margin margin = kind.margin;
  margin.emplace_back(0, 1);
  for (int round = 0; round < rounds && kind.is_rounded; ++round) {
    Margin cut{margin.front()};
    for (size_t i = 0; i + 1 < margin.size(); ++i) {
      if (i > 0) cut.push_back(margin[i] * 0.75 + margin[i + 1] * 0.25);
      if (i + 2 < margin.size()) cut.push_back(margin[i] * 0.25 + margin[i + 1] * 0.75);
    }
    cut.push_back(margin.back());
    margin = std::move(cut);
  }
  margin.insert(margin.begin(), Vec2(0));
  return margin;
}

// Triangulates a counter-clockwise polygon. Unlike Polygons, it clips the shortest ear first, so that the
// triangles stay small enough to follow a curve.
std::vector<Triangle> small_triangles(const Margin& polygon) {
  const auto turn = [&](std::uint32_t a, std::uint32_t b, std::uint32_t c) {
    return (polygon[b] - polygon[a]).cross(polygon[c] - polygon[a]);
  };
  std::vector<std::uint32_t> ring(polygon.size());
  std::iota(ring.begin(), ring.end(), 0);
  std::vector<Triangle> triangles;
  while (ring.size() >= 3) {
    Triangle best{ring[0], ring[1], ring[2]};
    double shortest = kInfinity;
    for (size_t i = 0; i < ring.size(); ++i) {
      const Triangle t{ring[i], ring[(i + 1) % ring.size()], ring[(i + 2) % ring.size()]};
      const auto is_in_the_way = [&](std::uint32_t p) {
        return std::ranges::count(t, p) == 0 && turn(t[0], t[1], p) >= 0 && turn(t[1], t[2], p) >= 0 &&
               turn(t[2], t[0], p) >= 0;
      };
      const double length = (polygon[t[2]] - polygon[t[0]]).length2();
      if (length >= shortest || turn(t[0], t[1], t[2]) <= 0 || std::ranges::any_of(ring, is_in_the_way))
        continue;
      best = t;
      shortest = length;
    }
    triangles.push_back(best);
    std::erase(ring, best[1]);
  }
  return triangles;
}

// Both halves of the leaf, at its own size: a sheet, or with a `thickness` a closed solid.
TriangleSoup blade_soup(const BladeKind& kind, double half_width, double thickness) {
  Margin polygon = whole_margin(kind, 1);
  const auto rim = static_cast<std::uint32_t>(polygon.size());
  for (const double y : {0.75, 0.5, 0.25}) polygon.emplace_back(0, y);
  const std::vector<Triangle> half = small_triangles(polygon);
  const auto count = static_cast<std::uint32_t>(polygon.size());
  TriangleSoup soup;
  for (const double side : {1, -1}) {
    const auto first = static_cast<std::uint32_t>(soup.vertices.size());
    const auto add = [&](std::uint32_t a, std::uint32_t b, std::uint32_t c) {
      soup.triangles.push_back({first + a, first + (side > 0 ? b : c), first + (side > 0 ? c : b)});
    };
    for (int layer = 0; layer < (thickness > 0 ? 2 : 1); ++layer) {
      for (const Vec2& at : polygon) {
        const double z = kind.cup * std::pow(at.x / half_width, 2) + 4 * kind.arch * at.y * (1 - at.y);
        soup.vertices.emplace_back(side * at.x, at.y, z - layer * thickness);
      }
      for (const auto [a, b, c] : half) layer == 0 ? add(a, b, c) : add(count + a, count + c, count + b);
    }
    for (std::uint32_t i = 0; i + 1 < rim && thickness > 0; ++i) {
      add(i + 1, i, count + i);
      add(i + 1, count + i, count + i + 1);
    }
  }
  return soup;
}

std::shared_ptr<const Mesh> mesh_of_kind(const BladeKind& kind) {
  double half_width = 0;
  for (const Vec2& at : whole_margin(kind, 1)) half_width = std::max(half_width, at.x);
  const double half_height = (kind.cup + kind.arch) / 2;
  const auto blade = std::make_shared<Blade>(
      Blade{kind.cup / half_height, kind.arch / half_height, (kind.arch - half_height) / half_height});
  const Margin margin = whole_margin(kind, 4);
  for (size_t row = 0; row < blade->rows.size(); ++row) {
    const double y = (static_cast<double>(row) + 0.5) / Blade::kRows;
    for (size_t i = 0, found = 0; i + 1 < margin.size(); ++i) {
      const Vec2 &from = margin[i], &to = margin[i + 1];
      if ((from.y < y) != (to.y < y))
        blade->rows[row].at(found++) =
            static_cast<float>(std::lerp(from.x, to.x, (y - from.y) / (to.y - from.y)) / half_width);
    }
  }
  blade->solid =
      std::make_shared<const Mesh>(mesh_of(blade_soup(kind, half_width, std::min(0.04, half_width))));

  Mesh mesh{blade_soup(kind, half_width, 0),
            {diagonal({half_width, 0.5, half_height}), {0, 0.5, half_height}}};
  const Affine to_unit = inverse(mesh.frame);
  for (Vec3& vertex : mesh.vertices) vertex = to_unit(vertex);
  mesh.blade = blade;
  return std::make_shared<const Mesh>(std::move(mesh));
}

}  // namespace

std::vector<std::string_view> blade_names() {
  std::vector<std::string_view> names;
  for (const BladeKind& kind : blade_kinds()) names.push_back(kind.name);
  return names;
}

std::shared_ptr<const Mesh> blade_mesh(size_t index) {
  // Made once, since objects share their leaves only if they point at the same mesh.
  static const std::vector<std::shared_ptr<const Mesh>> meshes = [] {
    std::vector<std::shared_ptr<const Mesh>> all;
    for (const BladeKind& kind : blade_kinds()) all.push_back(mesh_of_kind(kind));
    return all;
  }();
  return meshes.at(index);
}

}  // namespace frond
