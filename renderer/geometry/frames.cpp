#include "renderer/geometry/frames.h"

#include "scene/base/random.h"

namespace frond {
namespace {

// Less than this is not worth the looser fit to a lattice along the axes.
constexpr double kWorthTurning = 0.9;

double half_area(const Box& box) {
  const Vec3 size = box.size();
  return size.x * size.y + size.y * size.z + size.z * size.x;
}

// Close to the turn that gives the smallest box: random steps downhill, ever shorter, from several starts.
Mat3 tightest_turn(const Hull& hull) {
  const auto area_after = [&](const Mat3& turn) {
    Box box;
    for (const Vec3& point : hull) box.extendBy(turn * point);
    return half_area(box);
  };
  Random random(1);
  const auto nudged = [&](const Mat3& turn, double most_degrees) {
    const Vec3 axis{random.uniform(-0.5, 0.5), random.uniform(-0.5, 0.5), random.uniform(-0.5, 0.5)};
    return rotation(axis, most_degrees * random.uniform()) * turn;
  };
  Mat3 best;
  for (int start = 0; start < 16; ++start) {
    Mat3 turn = nudged(Mat3(), 180);
    double area = area_after(turn);
    for (int step = 0; step < 300; ++step) {
      const Mat3 next = nudged(turn, 45 * std::pow(0.98, step));
      if (const double next_area = area_after(next); next_area < area) {
        turn = next;
        area = next_area;
      }
    }
    if (area < area_after(best)) best = turn;
  }
  return best;
}

// Only maps that neither turn nor shear give every piece the shape of the whole, so that one turn suits all.
// Cubes and flat codes are best left along their own axes.
bool may_turn(const Survey& survey) {
  const auto only_scales = [](const Affine& map) { return map.linear == diagonal(Vec3(map.linear[0][0])); };
  return survey.spec.primitive == Shape::kSphere && survey.attractor->rank == 3 &&
         std::ranges::all_of(affine_parts(survey.attractor->system.code), only_scales);
}

TierFrame turned_frame(const Node& node, const Mat3& turn, std::span<const TierFrame> earlier) {
  TierFrame frame{{}, turn};
  for (const Instance& instance : node.instances)
    frame.bounds.extendBy(instance_bounds(instance, frame, earlier[instance.node]));
  for (const Leaf& leaf : node.leaves) {
    frame.bounds.extendBy(
        bounds_of(Solid{leaf.solid.shape, Affine{turn} * leaf.solid.frame, leaf.solid.taper}));
  }
  for (const Bead& bead : node.beads) {
    frame.bounds.extendBy(bounds_of(
        Solid{node.bead_shape, Affine{turn} * translation(Vec3(bead.center)) * scaling(bead.radius)}));
  }
  return frame;
}

}  // namespace

Affine TierFrame::from_node() const {
  return scaling(2 / max_component(bounds.size())) * Affine{turn, -bounds.center()};
}

Affine TierFrame::to_node() const {
  return Affine{turn.transposed()} * translation(bounds.center()) * scaling(max_component(bounds.size()) / 2);
}

std::vector<TierFrame> frames_of(const Model& model) {
  const Survey& survey = *model.survey;
  const Mat3 turn = may_turn(survey) ? tightest_turn(survey.attractor->hulls[0]) : Mat3();
  std::vector<TierFrame> frames;
  for (const Node& node : *model.graph) {
    TierFrame frame{node.bounds};
    if (turn != Mat3() && !node.grid && !node.bounds.isEmpty()) {
      const TierFrame turned = turned_frame(node, turn, frames);
      if (half_area(turned.bounds) < kWorthTurning * half_area(node.bounds)) frame = turned;
    }
    frames.push_back(frame);
  }
  return frames;
}

Box instance_bounds(const Instance& instance, const TierFrame& parent, const TierFrame& child) {
  if (!parent.is_turned() || instance.bounds.isEmpty()) return instance.bounds;
  return transformed(Affine{parent.turn} * instance.map * Affine{child.turn.transposed()}, child.bounds);
}

}  // namespace frond
