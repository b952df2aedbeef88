#include "scene/fractal/flame/solid_flame.h"

#include <bit>

#include "scene/fractal/flame/chaos_game.h"

namespace frond {

namespace {

// The radius that holds that share of the points, about their median.
Ball ball_holding(std::vector<Vec3> points, double share) {
  Ball ball;
  const auto nth = [&](double part, auto measure) {
    const auto at =
        points.begin() + static_cast<std::ptrdiff_t>(part * static_cast<double>(points.size() - 1));
    std::nth_element(points.begin(), at, points.end(),
                     [&](const Vec3& a, const Vec3& b) { return measure(a) < measure(b); });
    return measure(*at);
  };
  for (int axis = 0; axis < 3; ++axis)
    ball.center[axis] = nth(0.5, [&](const Vec3& point) { return point[axis]; });
  ball.radius = nth(share, [&](const Vec3& point) { return (point - ball.center).length(); });
  return ball;
}

// The first point to reach a cell, and how many have.
struct FlameCell {
  std::uint32_t key = 0;
  std::uint32_t count = 0;
  Vec3f place{0};  // from the middle of the attractor
  std::uint8_t shade = 0;
  std::uint8_t octave = 0;  // of its size, over the finest
};

class FlameCells {
 public:
  explicit FlameCells(double most) : most_(most), cells_(std::bit_ceil(static_cast<size_t>(1.5 * most))) {}

  bool is_full() const { return used_ >= most_; }

  // Counts a point. It waits in a short queue while its slot of the table is prefetched.
  void add(std::uint64_t hash, const FlameCell& cell) {
    __builtin_prefetch(&cells_[hash & (cells_.size() - 1)]);
    auto& waiting = queue_[added_++ % queue_.size()];
    if (waiting.second.count > 0) count(waiting.first, waiting.second);
    waiting = {hash, cell};
  }

  std::vector<FlameCell> take() && {
    for (const auto& [hash, cell] : queue_) {
      if (cell.count > 0) count(hash, cell);
    }
    std::erase_if(cells_, [](const FlameCell& cell) { return cell.count == 0; });
    return std::move(cells_);
  }

 private:
  void count(std::uint64_t hash, FlameCell cell) {
    cell.key = static_cast<std::uint32_t>(hash >> 32);
    size_t slot = hash & (cells_.size() - 1);
    while (cells_[slot].count > 0 && cells_[slot].key != cell.key) slot = (slot + 1) & (cells_.size() - 1);
    if (cells_[slot].count > 0) {
      ++cells_[slot].count;
    } else if (!is_full()) {
      cells_[slot] = cell;
      ++used_;
    }
  }

  double most_;
  double used_ = 0;
  std::vector<FlameCell> cells_;
  std::array<std::pair<std::uint64_t, FlameCell>, 16> queue_{};
  size_t added_ = 0;
};

// The size of cell that each part of the attractor's ball needs.
struct CellSizes {
  static constexpr int kSide = 16;
  double needed = kInfinity;  // the finest
  double finest = kInfinity;  // of the grid. In a flight it is one of a fixed series, so that beads stay put
  std::vector<double> octaves;  // over `finest`; whole, except in a flight

  // `unit` lies in the unit ball.
  double octave_at(const Vec3& unit) const {
    const Imath::V3i at((unit + Vec3(1)) * (kSide / 2.0 - 1e-6));
    const int index = (at.z * kSide + at.y) * kSide + at.x;
    return octaves[static_cast<size_t>(index)];
  }
};

// In a flight a cell may be up to twice as wide as is needed before it divides, less this many octaves.
constexpr double kDividesEarly = 0.3;

CellSizes cell_sizes(const LeafRequest& request) {
  constexpr int kSide = CellSizes::kSide;
  constexpr double kMostCellsAcross = 16'384;  // the points would not fill more
  const GeometrySpec& spec = request.survey.spec;
  const Ball& ball = request.survey.attractor->ball;
  const double scale = request.survey.scale();
  const auto size_for = [&](const Resolution& needed) {
    return request.coarsen * std::max(request.survey.bead_pixels() / kCellsPerBead * needed.finest / scale,
                                      2 * ball.radius / kMostCellsAcross);
  };
  const double needed = size_for(resolution_over(request.lod, request.survey.hull));
  const bool in_flight = request.survey.options.dithers;
  const double anchored =
      ball.radius * std::exp2(std::floor(std::log2(needed / ball.radius) - kDividesEarly));
  CellSizes sizes{needed, in_flight ? anchored : needed};
  for (int i = 0; i < kSide * kSide * kSide; ++i) {
    const Imath::V3i at(i % kSide, i / kSide % kSide, i / kSide / kSide);
    const Vec3 center = ball.center + ((Vec3(at) + Vec3(0.5)) * (2.0 / kSide) - Vec3(1)) * ball.radius;
    const double size =
        size_for(resolution_over(request.lod, spec.transform(center), 2 * scale * ball.radius / kSide));
    const double times = std::clamp(size / sizes.finest, needed / sizes.finest, 0x1p40);
    sizes.octaves.push_back(in_flight ? std::log2(times) : std::ilogb(times));
  }
  return sizes;
}

// The count of the cell that a typical point lies in, at the finest size.
double typical_count(std::span<const FlameCell> cells) {
  double sum = 0, points = 0;
  for (const FlameCell& cell : cells) {
    sum += cell.count * std::log2(std::ldexp(cell.count, -2 * cell.octave));
    points += cell.count;
  }
  return std::exp2(sum / points);
}

// A bead for each cell that the points visit often enough, and a larger one where they crowd.
Slack add_flame(const Flame& flame, const LeafRequest& request, LeafSink& sink) {
  constexpr double kPointsPerCell = 24;  // in a square as wide as the attractor
  constexpr double kFaintest = 1.0 / 48;
  const GeometrySpec& spec = request.survey.spec;
  const Attractor& attractor = *request.survey.attractor;
  const Ball& ball = attractor.ball;
  const CellSizes sizes = cell_sizes(request);
  const double across = 2 * ball.radius / sizes.needed;
  const double points = spec.points ? static_cast<double>(*spec.points)
                                    : std::clamp(kPointsPerCell * across * across, 1e5, 4e7);

  FlameCells table(std::min(2 * request.most_bytes / bytes_for(0, 0, 1), points + 1));
  const Vec3 per_cell(1 / sizes.finest);
  const bool in_flight = request.survey.options.dithers;
  // In a flight a cell's hash is the same in every frame, whichever size is the finest.
  const auto first_octave =
      static_cast<std::uint64_t>(in_flight ? std::ilogb(sizes.finest / ball.radius) : 0);
  const auto octave_at = [&](const Vec3& place) { return sizes.octave_at(place / (1.005 * ball.radius)); };
  for_each_flame_point(flame, static_cast<size_t>(points), [&](const Vec3& point, size_t shade) {
    const Vec3 place = point - ball.center;
    if (!(place.length2() < 1.01 * ball.radius * ball.radius)) return;
    const Imath::Vec3<std::uint64_t> at((place + Vec3(2 * ball.radius)) * per_cell);
    const auto hash_at = [&](std::uint64_t octave) {
      return mix((at.x >> octave) << 42 ^ (at.y >> octave) << 21 ^ at.z >> octave, first_octave + octave);
    };
    const double wanted = octave_at(place) - (in_flight ? kDividesEarly : 0);
    auto octave = static_cast<std::uint8_t>(wanted);
    // Each cell divides at a size of its own, and one of its parts keeps its bead.
    if (in_flight && to_unit(mix(hash_at(octave + 1U))) < wanted - octave) ++octave;
    table.add(hash_at(octave), {0, 1, Vec3f(place), static_cast<std::uint8_t>(shade), octave});
  });
  if (table.is_full()) return std::nullopt;

  const std::vector<FlameCell> cells = std::move(table).take();
  const double typical = typical_count(cells);
  const double typical_as_needed = typical * std::pow(sizes.needed / sizes.finest, 2);
  const size_t shades = request.survey.addresses();
  const double unit = sizes.finest * request.survey.scale() * kCellsPerBead / 2;
  for (const FlameCell& cell : cells) {
    double density = std::ldexp(cell.count, -2 * cell.octave) / typical;
    // A flame without bounds fades out towards the edge of its ball, so that no cut shows.
    if (attractor.is_trimmed)
      density *= std::pow(std::clamp(3.3 * (1 - cell.place.length() / ball.radius), 0.0, 1.0), 3);
    // Counts are whole, so in a flight many cells would cross a sharp limit in one frame.
    const double spread = in_flight ? std::exp2(to_unit(mix(cell.key)) - 0.5) : 1;
    if (density < spread * kFaintest || (cell.count == 1 && typical_as_needed > spread * 8)) continue;
    const double thickness = std::clamp(std::pow(density, 0.2), 0.7, 2.5);
    const Vec3 place(cell.place);
    sink.add_bead(spec.transform(ball.center + place),
                  unit * thickness * std::exp2(in_flight ? octave_at(place) : cell.octave),
                  request.survey.material_at(static_cast<std::uint32_t>(cell.shade * shades / kFlameShades)));
  }
  return sink.bytes() <= 1.5 * request.most_bytes ? Slack(0) : std::nullopt;
}

}  // namespace

SolidFlame solid_flame(const Flame& flame) {
  Code code{.name = flame.name, .planar = !flame.has_depth};
  for (const FlameMap& map : flame.maps) {
    code.maps.emplace_back(NonlinearMap{map.xform});
    code.probabilities.push_back(map.weight);
  }
  return {code, flame};
}

Traits traits_of(const SolidFlame& solid) {
  return {.noun = "a flame", .only_method = Method::kRandom, .palette = linear_palette(solid.flame)};
}

Attractor analyse(const SolidFlame& solid) {
  Attractor attractor{.system = compile(solid.code)};
  std::vector<Vec3> points = positions_of(sample_points(solid, attractor, 100'000, 1));
  if (points.empty()) throw InputError("this flame shows no point: its maps are all transparent, or blow up");
  // Most flames reach out for ever, ever more thinly.
  const Ball bulk = ball_holding(points, 0.93);
  const size_t outside = std::erase_if(
      points, [&](const Vec3& point) { return (point - bulk.center).length() > 1.5 * bulk.radius; });
  attractor.is_trimmed = outside > 100;
  attractor.rank = box_around(points).size().z == 0 ? 2 : 3;
  attractor.hulls = {hull_of(points)};
  return attractor;
}

LeafSource source_of(const SolidFlame& solid, const GeometrySpec& /*spec*/, Method /*method*/) {
  return {"beads where the flame's points crowd",
          {"method", "points", "detail"},
          std::bind_front(add_flame, solid.flame)};
}

std::optional<double> dimension_of(const SolidFlame& /*solid*/, const Attractor& /*attractor*/) {
  return std::nullopt;
}

// A point's address is its shade.
std::vector<Point> sample_points(const SolidFlame& solid, const Attractor& /*attractor*/, size_t count,
                                 std::uint32_t addresses) {
  std::vector<Point> points;
  for_each_flame_point(solid.flame, count, [&](const Vec3& position, size_t shade) {
    points.push_back({position, static_cast<std::uint32_t>(shade * addresses / kFlameShades)});
  });
  return points;
}

}  // namespace frond
