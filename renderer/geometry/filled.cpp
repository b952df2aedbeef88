#include "renderer/geometry/filled.h"

#include <array>
#include <span>

namespace frond {
namespace {

double volume_of(const Box& box) { return box.size().x * box.size().y * box.size().z; }

// Cuts the whole along every face of the boxes, and looks for a cell that none of them holds.
bool boxes_fill(std::span<const Box> boxes, const Box& whole) {
  constexpr size_t kMostCells = 1 << 18;
  const double tolerance = 1e-7 * max_component(whole.size());
  std::array<std::vector<double>, 3> faces;
  for (int axis = 0; axis < 3; ++axis) {
    std::vector<double>& own = faces[static_cast<size_t>(axis)];
    for (const Box& box : boxes) own.insert(own.end(), {box.min[axis], box.max[axis]});
    std::ranges::sort(own);
    own.erase(std::unique(own.begin(), own.end(), [&](double a, double b) { return b - a < tolerance; }),
              own.end());
  }
  const size_t width = faces[0].size() - 1, height = faces[1].size() - 1, depth = faces[2].size() - 1;
  if (width * height * depth > kMostCells) return false;
  const auto cell_at = [&](size_t axis, double at) {
    return static_cast<size_t>(std::ranges::lower_bound(faces[axis], at - tolerance) - faces[axis].begin());
  };
  std::vector<bool> empty(width * height * depth, true);
  for (const Box& box : boxes) {
    const size_t left = cell_at(0, box.min.x), right = cell_at(0, box.max.x);
    for (size_t z = cell_at(2, box.min.z), front = cell_at(2, box.max.z); z < front; ++z) {
      for (size_t y = cell_at(1, box.min.y), top = cell_at(1, box.max.y); y < top; ++y)
        std::fill_n(empty.begin() + static_cast<std::ptrdiff_t>((z * height + y) * width + left),
                    right - left, false);
    }
  }
  return std::find(empty.begin(), empty.end(), true) == empty.end();
}

bool is_filled(const Node& node, const std::vector<bool>& earlier) {
  std::vector<Box> boxes;
  for (const Leaf& leaf : node.leaves) {
    const bool is_box = leaf.solid.shape == Shape::kCube && keeps_boxes_upright(leaf.solid.frame.linear);
    if (!is_box || leaf.material_id != kInherit) return false;
    boxes.push_back(bounds_of(leaf.solid));
  }
  for (const Instance& instance : node.instances) {
    const bool is_box = earlier[instance.node] && keeps_boxes_upright(instance.map.linear);
    if (!is_box || instance.material_id != kInherit) return false;
    boxes.push_back(instance.bounds);
  }
  double volume = 0;
  for (const Box& box : boxes) volume += volume_of(box);
  return node.beads.empty() && boxes.size() > 1 && volume > 0.999 * volume_of(node.bounds) &&
         boxes_fill(boxes, node.bounds);
}

}  // namespace

bool keeps_boxes_upright(const Mat3& m) {
  for (int i = 0; i < 3; ++i) {
    const Vec3 sizes = absolute(row(m, i));
    if (sizes.x + sizes.y + sizes.z > (1 + 1e-9) * max_component(sizes)) return false;
  }
  return true;
}

std::vector<bool> filled_nodes(const Graph& graph) {
  std::vector<bool> filled;
  for (const Node& node : graph) filled.push_back(is_filled(node, filled));
  return filled;
}

}  // namespace frond
