#include "scene/fractal/group/group.h"

#include <fmt/core.h>

#include "scene/base/limits.h"
#include "scene/fractal/anchored.h"
#include "scene/fractal/flame/flame.h"
#include "scene/fractal/group/group_tree.h"
#include "scene/lod/depth_map.h"

namespace frond {

namespace {

// Where there are too many spheres, those that the camera cannot see are cut at this many times their size.
constexpr double kUnseenCoarsening = 48;

// Decides how small the spheres of a walk get at each place.
class GroupSizes {
 public:
  GroupSizes(const GroupTree& tree, std::optional<double> min_radius, const LeafRequest& request)
      : request_(request),
        spec_(request.survey.spec),
        tree_(tree),
        min_radius_(min_radius),
        scale_(request.survey.scale()) {}

  Ball placed(const Ball& ball) const { return {spec_.transform(ball.center), scale_ * ball.radius}; }

  // A walk whose sizes are `times` those that the request asks for.
  GroupWalk walk(double times) const {
    const double pixels =
        times * request_.coarsen *
        (tree_.seeds.empty() ? request_.survey.bead_pixels() / kCellsPerBead : spec_.detail) / scale_;
    return {.wanted = [=, this](const Ball& own) -> SizeRange {
      const Ball ball = placed(own);
      const auto is_cut_off = [&](const HalfSpace& cut) {
        return cut.normal.dot(ball.center) - ball.radius > cut.offset;
      };
      if (std::ranges::any_of(spec_.cuts, is_cut_off)) return {1e100, 1e100};
      SizeRange range;
      if (min_radius_) {
        range.finest = range.coarsest = 2 * times * *min_radius_ * (1 - 1e-9);
      } else {
        const Resolution needed = resolution_over(request_.lod, ball.center, ball.radius);
        range = {pixels * needed.finest, pixels * needed.coarsest};
      }
      if (depths_ && depths_->hides(ball))
        return {kUnseenCoarsening * range.finest, kUnseenCoarsening * range.coarsest};
      // Its parts may yet be hidden, or cut off.
      const auto meets = [&](const HalfSpace& cut) {
        return cut.normal.dot(ball.center) + ball.radius > cut.offset;
      };
      if (depths_ || std::ranges::any_of(spec_.cuts, meets)) range.coarsest = kInfinity;
      return range;
    }};
  }

  // The number of leaves, extrapolated from two coarser walks. It may give up once it is past `most`.
  double estimate(double most) const {
    const auto count = [&](double times) {
      double leaves = 0;
      GroupWalk counting = walk(times);
      counting.visit = [&](const GroupLeaf&) { return ++leaves < most / 4; };
      counting.most_steps = most / 2;
      return walk_group(tree_, counting) ? leaves : kInfinity;
    };
    const double coarse = count(12);
    if (coarse > most / 12) return kInfinity;
    const double fine = count(6);
    return fine * std::pow(6, std::clamp(std::log2((fine + 1) / (coarse + 1)), 0.0, 3.0));
  }

  // Builds a depth map of the large spheres, so that later walks stop early behind them. False if it cannot.
  bool coarsen_the_unseen() {
    const View& view = request_.lod.view;
    if (view.width > limits::kSide.most || !is_similarity(spec_.transform.linear) ||
        spec_.primitive != Shape::kSphere)
      return false;
    DepthMap depths(view);
    // The largest spheres hide most, which leaves few of the next size to look at.
    for (const double times : {kUnseenCoarsening, 8.0}) {
      GroupWalk coarse = walk(times);
      coarse.most_steps = kMostSteps / 4;
      coarse.visit = [&](const GroupLeaf& leaf) {
        depths.add(placed(leaf.ball), spec_.cuts);
        return true;
      };
      if (!walk_group(tree_, coarse)) return false;
      depths.build_pyramid();
      depths_ = depths;
    }
    return true;
  }

 private:
  const LeafRequest& request_;
  const GeometrySpec& spec_;
  const GroupTree& tree_;
  std::optional<double> min_radius_;
  double scale_;
  std::optional<DepthMap> depths_;
};

MaterialId material_of(const Survey& survey, const GroupLeaf& leaf) {
  const Coloring& coloring = *survey.coloring;
  if (coloring.by == ColorBy::kSphere) return survey.material_at(static_cast<std::uint32_t>(leaf.seed));
  if (coloring.by == ColorBy::kAddress) return survey.material_at(leaf.address);
  const double octaves = std::log2(survey.attractor->largest_sphere / leaf.ball.radius);
  return survey.material_at(
      static_cast<std::uint32_t>(shade_of(octaves / coloring.length, coloring.entries.size())));
}

Slack add_anchored_limit_set(const GroupTree& tree, const LeafRequest& request, LeafSink& sink) {
  const Survey& survey = request.survey;
  const auto find = [&](const Rung& rung) -> Slack {
    // With no coarsest size, the walk asks again for each smaller ball.
    const auto wanted = [&](const Ball& ball) {
      return SizeRange{rung.is_needed(ball) ? rung.cell : 1e100, kInfinity};
    };
    const auto visit = [&](const GroupLeaf& leaf) {
      if (leaf.ball.radius == rung.cell) rung.add({leaf.ball.center, leaf.address});
      return true;
    };
    return walk_group(tree, {wanted, visit, survey.addresses(), kMostSteps}) ? Slack(0) : std::nullopt;
  };
  // The walk stops within a cell of the limit set.
  return add_anchored(request, {.find = find, .lifetime = 3}, sink);
}

Slack add_group(const GroupTree& tree, std::optional<double> min_radius, const LeafRequest& request,
                LeafSink& sink) {
  const Survey& survey = request.survey;
  const GeometrySpec& spec = survey.spec;
  const bool has_spheres = !tree.seeds.empty();
  const bool is_fixed = min_radius.has_value();
  if (survey.options.dithers && !has_spheres && !is_fixed) return add_anchored_limit_set(tree, request, sink);
  // Spheres have no duplicates to drop while they are built, so there is room for more of them.
  const double most_bytes =
      (has_spheres ? 1.6 : 1) * (survey.options.in_doubles ? 4 : 1) * request.most_bytes;
  const double most = most_bytes / (survey.options.in_doubles ? bytes_for(0, 1, 0) : bytes_for(0, 0, 1)) *
                      (has_spheres ? 1 : 6);
  const auto too_many = [&] {
    if (is_fixed)
      throw InputError(fmt::format(
          "over {:.0f} spheres are that large, which is too many to store; raise `min_radius`", most));
    return Slack();
  };

  GroupSizes sizes(tree, min_radius, request);
  if (sizes.estimate(most) > most) {
    if (is_fixed || !has_spheres || !is_direct(request.lod) || !sizes.coarsen_the_unseen() ||
        sizes.estimate(most) > most)
      return too_many();
    sink.notes.push_back(fmt::format(
        "too many spheres to store, so those that the camera does not see directly stop at {:.0f} pixels",
        kUnseenCoarsening * request.coarsen * spec.detail));
  }

  const double pixel = resolution_over(request.lod, survey.hull).finest;
  const double scale = survey.scale();
  GroupWalk walk = sizes.walk(1);
  walk.addresses = survey.coloring->by == ColorBy::kAddress ? survey.addresses() : 1;
  walk.visit = [&](const GroupLeaf& leaf) {
    const MaterialId material_id = material_of(survey, leaf);
    if (!has_spheres) {
      if (leaf.ball.radius < 1e50)
        sink.add_bead_once(spec.transform(leaf.ball.center), scale * leaf.ball.radius * kCellsPerBead / 2,
                           material_id);
    } else {
      // Most spheres are so small that the object's finest pixel will do, which saves a query.
      const bool is_large = scale * leaf.ball.radius > 100 * pixel;
      add_ball(survey, leaf.ball,
               is_large
                   ? resolution_over(request.lod, spec.transform(leaf.ball.center), scale * leaf.ball.radius)
                         .finest
                   : pixel,
               material_id, sink);
    }
    return sink.bytes() < 1.1 * most_bytes;
  };
  return walk_group(tree, walk) ? 0 : too_many();
}

}  // namespace

Traits traits_of(const KleinianGroup& group) {
  return {.noun = "a group",
          .only_method = group.spheres.empty() ? std::nullopt : std::optional(Method::kDeterministic),
          .spheres = group.spheres.size()};
}

Attractor analyse(const KleinianGroup& group) {
  const GroupTree tree = group_tree(group.code, group.spheres);
  Attractor attractor{.system = compile(group.code), .rank = group.code.planar ? 2 : 3, .notes = tree.notes};
  std::vector<Vec3> points;
  std::array<double, 2> counts{};
  // Finer and finer, until there are enough to show its shape, and how their number grows.
  for (double size = tree.window.radius / 64; size > 1e-6 * tree.window.radius && counts[1] < 3000;
       size /= 2) {
    counts = {counts[1], 0};
    points.clear();
    const auto visit = [&](const GroupLeaf& leaf) {
      const double radius = tree.seeds.empty() ? 0 : leaf.ball.radius;
      attractor.largest_sphere = std::max(attractor.largest_sphere, radius);
      radius > 2 * size || counts[0] < 100
          ? append_mapped({}, hull_of(Ball{leaf.ball.center, radius}), points)
          : points.push_back(leaf.ball.center);
      return ++counts[1] < 1e5;
    };
    walk_group(tree, {[&](const Ball&) { return SizeRange{size, size}; }, visit, 1, 1e6});
  }
  if (points.empty())
    throw InputError(
        tree.seeds.empty()
            ? "this group is finite or nearly so, and has no limit set to draw; give it 'spheres'"
            : "every image of these spheres is the outside of one, which is never drawn");
  attractor.hulls = {hull_of(points)};
  attractor.counted_dimension = std::log2(std::max(counts[1], 1.0) / std::max(counts[0], 1.0));
  if (std::ranges::any_of(points, [&](const Vec3& point) {
        return (point - tree.window.center).length() > 0.8 * tree.window.radius;
      }))
    attractor.notes.push_back(fmt::format(
        "it reaches out too far to draw whole; only the part within {:.3g} of its middle is drawn",
        tree.window.radius));
  return attractor;
}

LeafSource source_of(const KleinianGroup& group, const GeometrySpec& /*spec*/, Method method) {
  if (method == Method::kRandom) return random_source();
  const auto emit = [group, tree = std::optional<GroupTree>()](const LeafRequest& request,
                                                               LeafSink& sink) mutable {
    if (!tree) tree = group_tree(group.code, group.spheres);
    return add_group(*tree, group.min_radius, request, sink);
  };
  LeafSource source{
      .name = "the images of the group's spheres", .keys = {"detail"}, .emit = emit, .heeds_cuts = true};
  if (group.spheres.empty()) source.name = "beads from a walk through the group's elements";
  if (!group.min_radius) return source;
  source.name = "the images of the group's spheres down to `min_radius`";
  source.keys.clear();
  return source;
}

std::optional<double> dimension_of(const KleinianGroup& /*group*/, const Attractor& attractor) {
  return attractor.counted_dimension;
}

std::vector<Point> sample_points(const KleinianGroup& group, const Attractor& /*attractor*/, size_t count,
                                 std::uint32_t addresses) {
  return limit_points(group_tree(group.code, group.spheres), count, addresses);
}

}  // namespace frond
