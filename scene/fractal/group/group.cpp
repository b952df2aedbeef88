#include "scene/fractal/group/group.h"

#include <fmt/core.h>

#include "scene/base/limits.h"
#include "scene/base/stretch.h"
#include "scene/fractal/flame/flame_points.h"
#include "scene/lod/depth_map.h"

namespace frond {

namespace {

// Where there are too many spheres, those that the camera cannot see are cut at this many times their size.
constexpr double kUnseenCoarsening = 48;

class GroupSizes {
 public:
  explicit GroupSizes(const BeadOrder& order)
      : order_(order),
        form_(order.survey.spec),
        tree_(*order.survey.attractor.group),
        scale_(norm(form_.transform.linear)) {}

  Ball placed(const Ball& ball) const { return {form_.transform(ball.center), scale_ * ball.radius}; }

  // Every size is `times` that which the order asks for.
  GroupWalk walk(double times) const {
    const double pixels = times * order_.coarsen *
                          (tree_.seeds.empty() ? bead_pixels(form_) / kCellsPerBead : form_.detail) / scale_;
    return {.wanted = [=, this](const Ball& own) -> SizeRange {
      const Ball ball = placed(own);
      const auto is_cut_off = [&](const HalfSpace& cut) {
        return cut.normal.dot(ball.center) - ball.radius > cut.offset;
      };
      if (std::ranges::any_of(form_.cuts, is_cut_off)) return {1e100, 1e100};
      SizeRange range;
      if (const std::optional<double>& least = form_.code.group->min_radius) {
        range.finest = range.coarsest = 2 * times * *least * (1 - 1e-9);
      } else {
        const Resolution needed = resolution_over(order_.lod, ball.center, ball.radius);
        range = {pixels * needed.finest, pixels * needed.coarsest};
      }
      if (depths_ && depths_->hides(ball))
        return {kUnseenCoarsening * range.finest, kUnseenCoarsening * range.coarsest};
      // Its parts may yet be hidden, or cut off.
      const auto meets = [&](const HalfSpace& cut) {
        return cut.normal.dot(ball.center) + ball.radius > cut.offset;
      };
      if (depths_ || std::ranges::any_of(form_.cuts, meets)) range.coarsest = kInfinity;
      return range;
    }};
  }

  // From two coarser walks. It may give up once it is past `most`.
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

  bool coarsen_the_unseen() {
    const View& view = order_.lod.view;
    if (view.width > limits::kSide.most || !is_similarity(form_.transform.linear) ||
        form_.primitive != Shape::kSphere)
      return false;
    DepthMap depths(view);
    // The largest spheres hide most, which leaves few of the next size to look at.
    for (const double times : {kUnseenCoarsening, 8.0}) {
      GroupWalk coarse = walk(times);
      coarse.most_steps = kMostSteps / 4;
      coarse.visit = [&](const GroupLeaf& leaf) {
        depths.add(placed(leaf.ball), form_.cuts);
        return true;
      };
      if (!walk_group(tree_, coarse)) return false;
      depths.build_pyramid();
      depths_ = depths;
    }
    return true;
  }

 private:
  const BeadOrder& order_;
  const GeometrySpec& form_;
  const GroupTree& tree_;
  double scale_;
  std::optional<DepthMap> depths_;
};

MaterialId material_of(const Survey& survey, const GroupLeaf& leaf) {
  const Coloring& coloring = survey.spec.coloring;
  if (coloring.by == ColorBy::kSphere)
    return material_id_of(survey.spec, static_cast<std::uint32_t>(leaf.seed));
  if (coloring.by == ColorBy::kAddress) return material_id_of(survey.spec, leaf.address);
  const double octaves = std::log2(survey.attractor.largest_sphere / leaf.ball.radius);
  return material_id_of(
      survey.spec, static_cast<std::uint32_t>(shade_of(octaves / coloring.length, coloring.entries.size())));
}

}  // namespace

bool add_group(const BeadOrder& order, PointCloud& cloud, std::set<std::string>& notes) {
  const GeometrySpec& spec = order.survey.spec;
  const GroupTree& tree = *order.survey.attractor.group;
  const bool has_spheres = !tree.seeds.empty();
  const bool is_fixed = spec.code.group->min_radius.has_value();
  // Spheres are found one by one, with none to spare, so there is room for more of them.
  const double most_bytes = (has_spheres ? 1.6 : 1) * (spec.in_doubles ? 4 : 1) * order.most_bytes;
  const double most =
      most_bytes / (spec.in_doubles ? bytes_for(0, 1, 0) : bytes_for(0, 0, 1)) * (has_spheres ? 1 : 6);
  const auto too_many = [&] {
    if (is_fixed)
      throw InputError(fmt::format(
          "over {:.0f} spheres are that large, which is too many to store; raise `min_radius`", most));
    return false;
  };

  GroupSizes sizes(order);
  if (sizes.estimate(most) > most) {
    if (is_fixed || !has_spheres || !is_direct(order.lod) || !sizes.coarsen_the_unseen() ||
        sizes.estimate(most) > most)
      return too_many();
    notes.insert(fmt::format(
        "too many spheres to store, so those that the camera does not see directly stop at {:.0f} pixels",
        kUnseenCoarsening * order.coarsen * spec.detail));
  }

  const double pixel = resolution_over(order.lod, order.survey.hull).finest;
  const double scale = norm(spec.transform.linear);
  GroupWalk walk = sizes.walk(1);
  walk.addresses = spec.coloring.by == ColorBy::kAddress ? first_word(spec).address.open : 1;
  walk.visit = [&](const GroupLeaf& leaf) {
    const MaterialId material_id = material_of(order.survey, leaf);
    if (!has_spheres) {
      if (leaf.ball.radius < 1e50)
        cloud.add_bead_once(spec.transform(leaf.ball.center), scale * leaf.ball.radius * kCellsPerBead / 2,
                            material_id);
    } else {
      // Most are far too small to be worth asking about.
      const bool is_large = scale * leaf.ball.radius > 100 * pixel;
      add_ball(
          spec, leaf.ball,
          is_large
              ? resolution_over(order.lod, spec.transform(leaf.ball.center), scale * leaf.ball.radius).finest
              : pixel,
          material_id, cloud);
    }
    return cloud.bytes() < 1.1 * most_bytes;
  };
  return walk_group(tree, walk) || too_many();
}

}  // namespace frond
