#include "scene/fractal/anchored.h"

#include <bit>

namespace frond {
namespace {

// A depth is a size of cell, as the number of octaves by which it is finer than those of rung 0.

constexpr double kGrowth = 0.25;  // the depth over which a bead grows to its full size
constexpr double kLead = 0.125;   // by how much a rung starts early, to make up for that

// To save beads, depth is given up. The first this much of it is taken from shadows and images alone.
constexpr double kIndirectDepth = 64;

struct DepthNeeded {
  float direct = 0;  // by the camera
  float any = 0;

  double after(double given_up) const {
    return std::max(any - given_up, direct - std::max(given_up - kIndirectDepth, 0.0));
  }
};

struct Anchor {
  Vec3 position;
  MaterialId material_id = 0;
  int rung = 0;
  float birth = 0;  // the depth at which it starts to show
  DepthNeeded needed;

  // How much depth can be given up before it goes.
  double priority() const {
    return needed.direct > birth ? kIndirectDepth + needed.direct - birth : needed.any - birth;
  }
};

double first_birth(int rung) { return (rung - 1) / kRungsPerOctave - kLead; }

double birth_of(const Vec3& position, int rung) {
  std::uint64_t hash = 0;
  for (int axis = 0; axis < 3; ++axis) hash = mix(hash, std::bit_cast<std::uint64_t>(position[axis]));
  return rung == 0 ? -1000 : first_birth(rung) + to_unit(hash) / kRungsPerOctave;
}

class Ladder {
 public:
  Ladder(const LeafRequest& request, const RungSource& source)
      : request_(request),
        survey_(request.survey),
        source_(source),
        scale_(survey_.scale()),
        top_pixel_(kCellsPerBead * scale_ * cell_of_rung(*survey_.attractor, 0) / request.bead_diameter(1)),
        most_(static_cast<size_t>(request.most_bytes / bytes_for(0, 0, 1))),
        is_direct_(is_direct(request.lod)) {}

  // False if it gave up.
  bool climb() {
    constexpr double kMostCoarsening = 0.6;  // in octaves
    constexpr int kLastRung = 100;           // a double cannot tell smaller cells apart
    for (int rung = 0; rung <= kLastRung && add_rung(rung); ++rung) {
      if (source_.may_give_up && given_up_ > kIndirectDepth + kMostCoarsening) return false;
    }
    keep_the_best();
    return !source_.may_give_up || deepest_ == kInfinity;
  }

  Slack add_beads(LeafSink& sink) const {
    double largest = 0;
    sink.beads.reserve(sink.beads.size() + anchors_.size());
    for (const Anchor& anchor : anchors_) {
      const double depth = std::min(anchor.needed.after(given_up_), deepest_);
      const double death = std::max<double>(anchor.birth, 0) + (source_.lifetime + 1) / kRungsPerOctave;
      const double area = std::min({(depth - anchor.birth) / kGrowth, 1 - (depth - death) / kGrowth, 1.0});
      if (area < 0.02) continue;
      const double radius = request_.bead_diameter(top_pixel_ * std::exp2(-depth)) / 2;
      sink.add_bead(survey_.spec.transform(anchor.position), radius * std::sqrt(area), anchor.material_id);
      largest = std::max(largest, radius);
    }
    if (given_up_ > kIndirectDepth || deepest_ < kInfinity) {
      sink.notes.emplace_back("too many beads to store, so they are larger than `detail` asks");
    } else if (given_up_ > 0) {
      sink.notes.emplace_back(
          "too many beads to store, so its shadows and images are coarser than `detail` asks");
    }
    // The last rung that is grown in full has cells narrower than a bead.
    return (2 * (gap_ + std::sqrt(3)) + std::sqrt(3)) * largest;
  }

 private:
  DepthNeeded needed_in(const Ball& ball) const {
    const Vec3 center = survey_.spec.transform(ball.center);
    const auto depth_for = [&](const auto& lod) {
      return static_cast<float>(
          std::log2(top_pixel_ / resolution_over(lod, center, scale_ * ball.radius).finest));
    };
    const float direct = depth_for(request_.lod.view);
    return {direct, is_direct_ ? direct : depth_for(request_.lod)};
  }

  // False if it is needed nowhere, or cannot be had.
  bool add_rung(int rung) {
    constexpr double kMargin = 0.25;  // the depth needed changes by less than this across a cell
    const double cell = cell_of_rung(*survey_.attractor, rung);
    CellSet cells(cell, survey_.attractor->ball.center);
    bool is_needed = anchors_.empty() && rung < 16;  // a search in cells that wide may find nothing
    for (const Anchor& anchor : anchors_) {
      if (anchor.needed.after(given_up_) < first_birth(rung) - kMargin) continue;
      is_needed = true;
      if (rung - anchor.rung < source_.lifetime) cells.insert(anchor.position);
    }
    if (!is_needed) return false;
    const auto is_needed_in = [&](const Ball& ball) {
      return rung == 0 ||
             needed_in({ball.center, ball.radius + 2 * cell}).after(given_up_) > first_birth(rung);
    };
    const auto add = [&](const Point& point) {
      if (is_lost(point.position) || !cells.insert(point.position)) return;
      const Anchor anchor{point.position, survey_.material_at(point.address), rung,
                          static_cast<float>(birth_of(point.position, rung)), needed_in({point.position, 0})};
      if (anchor.priority() > given_up_) anchors_.push_back(anchor);
      if (anchors_.size() > most_ + most_ / 4) keep_the_best();
    };
    const Slack gap = source_.find({rung, cell, is_needed_in, add});
    if (!gap) deepest_ = first_birth(rung);
    gap_ = std::max(gap_, gap.value_or(0) / cell);
    return gap.has_value();
  }

  // Gives up just enough depth for the rest to fit.
  void keep_the_best() {
    if (anchors_.size() <= most_) return;
    const auto first_out = anchors_.begin() + static_cast<std::ptrdiff_t>(most_);
    std::ranges::nth_element(anchors_, first_out, std::greater(), &Anchor::priority);
    given_up_ = first_out->priority();
    anchors_.resize(most_);
  }

  const LeafRequest& request_;
  const Survey& survey_;
  const RungSource& source_;
  double scale_;
  double top_pixel_;  // the size of pixel, in the scene, that needs depth 0
  size_t most_;
  bool is_direct_;
  std::vector<Anchor> anchors_;
  double given_up_ = 0;
  double deepest_ = kInfinity;  // where the source could not go on
  double gap_ = 0;              // the widest, in cells
};

}  // namespace

Slack add_anchored(const LeafRequest& request, const RungSource& source, LeafSink& sink) {
  Ladder ladder(request, source);
  return ladder.climb() ? ladder.add_beads(sink) : std::nullopt;
}

Slack add_anchored(const LeafRequest& request, std::span<const Point> points, LeafSink& sink) {
  // In buckets, so that a close view passes over most of them.
  const Ball& whole = request.survey.attractor->ball;
  const double side = whole.radius / 16;
  std::map<std::array<double, 3>, std::vector<Point>> buckets;
  for (const Point& point : points) {
    const Vec3 at = (point.position - whole.center) / side;
    buckets[{std::round(at.x), std::round(at.y), std::round(at.z)}].push_back(point);
  }
  const auto find = [&](const Rung& rung) {
    for (const auto& [at, bucket] : buckets) {
      if (rung.is_needed({whole.center + Vec3(at[0], at[1], at[2]) * side, side}))
        std::ranges::for_each(bucket, std::cref(rung.add));
    }
    return 0.0;
  };
  return add_anchored(request, {find}, sink);
}

}  // namespace frond
