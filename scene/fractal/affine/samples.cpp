#include "scene/fractal/affine/samples.h"

#include <tbb/concurrent_unordered_map.h>

#include <atomic>
#include <cmath>

#include "scene/base/random.h"
#include "scene/base/stretch.h"
#include "scene/fractal/ifs/words.h"

namespace frond {

// The key of the cache: a map's stretch, without its rotation. It is the Cholesky factor of the map's Gram
// matrix, rounded to within a factor of 5.
struct StretchClass {
  size_t state = 0;
  std::array<int, 3> levels{};  // the diagonal, in octaves
  std::array<int, 3> shears{};  // xy, yz and xz

  int level() const { return levels[0] + levels[1] + levels[2]; }
  bool operator==(const StretchClass&) const = default;
};

struct HashOfClass {
  size_t operator()(const StretchClass& key) const {
    std::uint64_t hash = key.state;
    for (size_t i = 0; i < 3; ++i)
      hash = (hash * 64 + static_cast<std::uint64_t>(key.levels[i])) * 8191 +
             static_cast<std::uint64_t>(key.shears[i]);
    return mix(hash);
  }
};

namespace {

constexpr double kSpacing = 1;     // in cells
constexpr double kThinnest = 1.2;  // every piece counts as this thick, so that slivers share their points
constexpr double kShearStep = 2.4;

// The Gram matrix of the edges of the image of [-1, 1]^3, in cells.
Mat3 gram_of(const Mat3& to_cells) {
  return to_cells.transposed() * to_cells * 4 + diagonal(Vec3(kThinnest * kThinnest));
}

Vec3 diagonal_of(const StretchClass& key) {
  const auto length = [](int level) { return std::ldexp(1.0, level); };
  return {length(key.levels[0]), length(key.levels[1]), length(key.levels[2])};
}

StretchClass class_of(size_t state, const Mat3& to_cells) {
  const Mat3 gram = gram_of(to_cells);
  const double xy = gram[0][1] / gram[0][0];
  const double xz = gram[0][2] / gram[0][0];
  const double yy = gram[1][1] - xy * gram[0][1];
  const double yz = (gram[1][2] - xy * gram[0][2]) / yy;
  const double zz = gram[2][2] - xz * gram[0][2] - yz * yz * yy;
  const auto level = [](double square) { return std::ilogb(2 * square) >> 1; };
  StretchClass key{state, {level(gram[0][0]), level(yy), level(zz)}};
  const Vec3 d = diagonal_of(key);
  const auto steps = [](double shear, double step) {
    return static_cast<int>(std::lround(shear / (kShearStep * step)));
  };
  key.shears = {steps(xy, d.y / d.x), steps(yz, d.z / d.y), 0};
  const double xy_left = xy - key.shears[0] * kShearStep * d.y / d.x;
  key.shears[2] = steps(xz - key.shears[1] * kShearStep * d.z / d.y * xy_left, d.z / d.x);
  return key;
}

// A map of that class, turned so that its principal axes are x, y and z, the longest first.
Mat3 map_of(const StretchClass& key) {
  const Vec3 d = diagonal_of(key);
  const Vec3 shear = Vec3(key.shears[0] * d.y, key.shears[1] * d.z, key.shears[2] * d.z) * kShearStep;
  const Svd parts = svd(Mat3(d.x, shear.x, shear.z, 0, d.y, shear.y, 0, 0, d.z));
  return diagonal(parts.values / 2) * parts.v.transposed();
}

// Keeps one point to a cell: the outermost, so that tips do not wear away from one class to the next.
class Thinning {
 public:
  explicit Thinning(const Mat3& to_cells) : to_cells_(to_cells) {
    half_ = Imath::V3i(transformed({to_cells}, kUnitCube).max / kSpacing + Vec3(0.5));
    const Imath::Vec3<size_t> count(half_ * 2 + Imath::V3i(1));
    cells_.resize(count.x * count.y * count.z);
  }

  void add(const Vec3& point) {
    const Vec3 at = to_cells_ * point * (1 / kSpacing);
    int index = 0;
    for (int axis = 0; axis < 3; ++axis) {
      const double from_edge = at[axis] + half_[axis] + 0.5;
      index = index * (2 * half_[axis] + 1) + std::clamp(static_cast<int>(from_edge), 0, 2 * half_[axis]);
    }
    Kept& kept = cells_[static_cast<size_t>(index)];
    if (const auto remoteness = static_cast<float>(at.length2()); remoteness > kept.remoteness)
      kept = {Vec3f(point), remoteness};
  }

  Samples samples() && {
    std::erase_if(cells_, [](const Kept& kept) { return kept.remoteness < 0; });
    Samples runs((cells_.size() + SampleRun::kLength - 1) / SampleRun::kLength);
    for (size_t i = 0; i < runs.size() * SampleRun::kLength; ++i) {
      const Vec3 point = Vec3(cells_[std::min(i, cells_.size() - 1)].point) * SampleRun::kUnit;
      for (int axis = 0; axis < 3; ++axis) {
        runs[i / SampleRun::kLength].points[static_cast<size_t>(axis)][i % SampleRun::kLength] =
            static_cast<std::int16_t>(std::lround(std::clamp(point[axis], -32767.0, 32767.0)));
      }
    }
    for (SampleRun& run : runs) {
      for (size_t i = 0; i < SampleRun::kLength; ++i) {
        const double distance = (to_cells_ * (run[i] - run[SampleRun::kLength / 2])).length();
        run.reach = std::max(run.reach, static_cast<float>(5 * distance));
      }
    }
    return runs;
  }

 private:
  struct Kept {
    Vec3f point{0};
    float remoteness = -1;
  };

  Mat3 to_cells_;
  Imath::V3i half_;
  std::vector<Kept> cells_;
};

}  // namespace

struct SampleCache::Table {
  const System& system;
  double most_bytes;
  std::vector<Vec3> points;  // one from each state
  tbb::concurrent_unordered_map<StretchClass, Samples, HashOfClass> classes;
  std::atomic<double> bytes = 0;

  // A class is made of the points of smaller ones.
  const Samples* find(const StretchClass& key) {
    constexpr int kMostSteps = 20'000;
    if (const auto found = classes.find(key); found != classes.end()) return &found->second;
    const Mat3 to_cells = map_of(key);
    Thinning thinning(to_cells);
    std::vector<std::pair<Affine, size_t>> open{{{}, key.state}};
    for (int steps = 0; !open.empty(); ++steps) {
      if (steps > kMostSteps) return nullptr;
      const auto [map, state] = open.back();
      open.pop_back();
      const Mat3 stretch = to_cells * map.linear;
      if (bulk_under(stretch).width < 1.75 * kThinnest + 0.5) {
        thinning.add(map(points[state]));
      } else if (const StretchClass part = class_of(state, stretch);
                 steps > 0 && part.level() < key.level()) {
        const Samples* samples = find(part);
        if (samples == nullptr) return nullptr;
        for (const SampleRun& run : *samples) {
          for (size_t i = 0; i < SampleRun::kLength; ++i) thinning.add(map(run[i]));
        }
      } else {
        for (const Step& step : system.states[state])
          open.emplace_back(map * system.affine[step.letter], step.state);
      }
    }
    const auto [entry, is_new] = classes.emplace(key, std::move(thinning).samples());
    if (is_new) bytes += static_cast<double>(100 + entry->second.size() * sizeof(SampleRun));
    return bytes > most_bytes ? nullptr : &entry->second;
  }
};

UnitSystem unit_system(const Attractor& attractor) {
  Box box;
  for (const Hull& hull : attractor.hulls) box.extendBy(box_around(hull));
  const Vec3 half = box.size() * 0.505 + Vec3(1e-9 * attractor.ball.radius);
  UnitSystem unit{attractor.system, {diagonal(half), box.center()}};
  const Affine to_unit = Affine{diagonal(Vec3(1) / half)} * translation(-box.center());
  for (Affine& map : unit.system.affine) map = to_unit * map * unit.to_attractor;
  return unit;
}

Bulk bulk_under(const Mat3& to_cells) {
  const Mat3 gram = gram_of(to_cells);
  return {std::sqrt(std::abs(gram.determinant())), std::sqrt(gram[0][0] + gram[1][1] + gram[2][2])};
}

SampleCache::SampleCache(const UnitSystem& unit, double most_bytes)
    : table_(new Table{unit.system, most_bytes}) {
  for (size_t state = 0; state < unit.system.states.size(); ++state)
    table_->points.push_back(point_of(unit.system, state).position);
}

SampleCache::~SampleCache() = default;

const Samples* SampleCache::find(size_t state, const Mat3& to_cells) {
  return table_->find(class_of(state, to_cells));
}

}  // namespace frond
