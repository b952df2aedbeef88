#include "scene/fractal/group/group_tree.h"

#include <queue>

#include "scene/base/hull.h"
#include "scene/fractal/group/ball_set.h"
#include "scene/fractal/ifs/words.h"

namespace frond {

namespace {

// The cosh of a hyperbolic distance. An element nearer the origin may be smaller than its descendants.
constexpr double kTopOfTree = 20;

struct GroupNode {
  Conformal map;
  Inversive back;  // the viewpoint, under the inverse
  const GroupLetter* letter = nullptr;
  Ball bound;
  SizeRange wanted{0, kInfinity};
  Address address;
};

// Distances are measured from here. From the origin itself an element and its inverse would tie.
Inversive viewpoint_of(const GroupTree& tree) {
  const Ball origin = ball_from(tree.origin);
  return hyperbolic_point(origin.center + Vec3(0.0057, 0.0041, 0) * origin.radius, 1.0033 * origin.radius);
}

Ball foot_and_height(const GroupTree& tree, const GroupNode& node) {
  return ball_from(node.map(tree.origin));
}
bool is_deep(const GroupTree& tree, const GroupNode& node) {
  return -lorentz(node.back, tree.origin) > kTopOfTree;
}

double smallest_seed(const GroupTree& tree, const GroupNode& node) {
  double most = 0;
  for (const Inversive& seed : tree.seeds) most = std::max(most, std::abs(node.map(seed).curvature));
  return 1 / most;
}

// An element's parent is the neighbour that is nearest to the origin.
template <class Visit>
void for_each_child(const GroupTree& tree, const GroupNode& node, Visit visit) {
  const double own = lorentz(node.back, tree.origin);
  const auto is_farther = [&](const Inversive& point) { return lorentz(node.back, point) < own; };
  for (const GroupLetter& letter : tree.letters) {
    if (!is_farther(letter.image) || !std::ranges::all_of(letter.rivals, is_farther)) continue;
    GroupNode child{node.map * letter.map,
                    letter.undo(node.back),
                    &letter,
                    node.bound,
                    node.wanted,
                    extended(node.address, letter.written, tree.written_maps)};
    const Ball wall = ball_from(node.map(letter.wall));
    if (wall.radius > 0 && wall.radius * tree.spread < node.bound.radius)
      child.bound = {wall.center, wall.radius * tree.spread};
    const Ball place = foot_and_height(tree, child);
    if ((place.center - tree.window.center).length() + place.radius < 2 * tree.window.radius) visit(child);
  }
}

// Calls `visit(sphere, seed)` for those that are new and can be drawn.
template <class Wanted, class Visit>
void for_each_new_sphere(const GroupTree& tree, const GroupNode& node, BallSet& seen, Wanted is_wanted,
                         Visit visit) {
  for (size_t i = 0; i < (node.letter ? node.letter->moved.size() : tree.seeds.size()); ++i) {
    const size_t seed = node.letter ? node.letter->moved[i] : i;
    const Ball sphere = ball_from(node.map(tree.seeds[seed]));
    const bool fits = sphere.radius > 0 &&
                      (sphere.center - tree.window.center).length() + sphere.radius < tree.window.radius;
    if (fits && is_wanted(sphere) && seen.insert(sphere)) visit(sphere, seed);
  }
}

Inversive nearest_image(const Dirichlet& domain, Inversive sphere) {
  const auto distance = [&](const Inversive& own) { return std::abs(lorentz(own, domain.origin)); };
  for (int step = 0; step < 1000; ++step) {
    const auto nearer = std::ranges::find_if(domain.faces, [&](const GroupElement& face) {
      return distance(face.map(sphere)) < 0.999 * distance(sphere) - 1e-3;
    });
    if (nearer == domain.faces.end()) break;
    sphere = nearer->map(sphere);
  }
  return sphere;
}

GroupLetter letter_of(const GroupElement& face, const Dirichlet& domain, std::span<const Inversive> seeds) {
  GroupLetter letter{face.map, inverse(face.map), face.first, face.map(domain.origin)};
  const Inversive across = letter.image - domain.origin;
  letter.wall = across * (1 / std::sqrt(lorentz(across, across)));
  const Inversive back = letter.undo(domain.origin);
  const auto undoing = std::ranges::max_element(
      domain.faces, {}, [&](const GroupElement& other) { return lorentz(back, other.map(domain.origin)); });
  for (const GroupElement& next : domain.faces) {
    if (&next != &*undoing) letter.rivals.push_back(face.map(next.map(domain.origin)));
  }
  // The nearest are the likeliest to win.
  std::ranges::sort(letter.rivals, std::greater(),
                    [&](const Inversive& rival) { return lorentz(rival, domain.origin); });
  for (size_t i = 0; i < seeds.size(); ++i) {
    const auto is_image = [&](const Inversive& seed) {
      const Inversive change = face.map(seeds[i]) - seed;
      const double along = lorentz(change, domain.origin);
      return lorentz(change, change) + 2 * along * along < 1e-6;
    };
    if (std::ranges::none_of(seeds, is_image)) letter.moved.push_back(i);
  }
  return letter;
}

// Walks the top of the tree, nearest first, for the margins that let later walks leave the rest out.
void measure_margins(GroupTree& tree) {
  constexpr size_t kNodes = 6000;
  constexpr int kAncestors = 12;
  struct Visited {
    GroupNode node;
    size_t parent = 0;
    Ball wall;
  };
  std::vector<Visited> nodes{{{.back = viewpoint_of(tree), .bound = tree.window}}};
  std::priority_queue<std::pair<double, size_t>> open;
  open.emplace(0, 0);
  BallSet seen;
  double spread = 1, by_seed = 0;
  std::vector<double> by_height;
  for (size_t done = 0; !open.empty() && done < kNodes; ++done) {
    const size_t index = open.top().second;
    open.pop();
    const GroupNode node = nodes[index].node;
    const auto measure = [&](const Ball& leaf) {
      double ratio = 0;
      for (size_t at = index, up = 0; at != 0 && up < kAncestors && is_deep(tree, nodes[at].node);
           at = nodes[at].parent, ++up) {
        const Ball& wall = nodes[at].wall;
        if (wall.radius > 0)
          spread = std::max(spread, ((leaf.center - wall.center).length() + leaf.radius) / wall.radius);
        if (leaf.radius > 0) by_seed = std::max(by_seed, leaf.radius / smallest_seed(tree, nodes[at].node));
        ratio = std::max(ratio, leaf.radius / foot_and_height(tree, nodes[at].node).radius);
      }
      if (ratio > 0) by_height.push_back(ratio);
    };
    measure({foot_and_height(tree, node).center, 0});
    for_each_new_sphere(
        tree, node, seen, [](const Ball&) { return true; },
        [&](const Ball& sphere, size_t) { measure(sphere); });
    for_each_child(tree, node, [&](const GroupNode& child) {
      if (-lorentz(child.back, tree.origin) > 1e12) return;
      open.emplace(lorentz(child.back, tree.origin), nodes.size());
      nodes.push_back({child, index, ball_from(node.map(child.letter->wall))});
    });
  }
  tree.spread = 1.15 * std::min(spread, 8.0);
  tree.by_height = 100;
  if (by_height.empty()) return;
  std::ranges::sort(by_height);
  tree.by_seed = 1.1 * by_seed;
  tree.by_height = 2 * by_height.back();
  if (by_height.back() > 100 * by_height[by_height.size() / 2] && spread > 8)
    tree.notes.emplace_back(
        "its spheres cross its limit set, so their images pile up without end; only some are drawn");
}

Ball rough_place(std::span<const Ball> spheres) {
  std::vector<Vec3> points;
  for (const Ball& seed : spheres)
    append_mapped({}, hull_of(Ball{seed.center, std::abs(seed.radius)}), points);
  return points.empty() ? Ball{Vec3(0), 1} : ball_around(points);
}

}  // namespace

GroupTree group_tree(const Code& code, std::span<const Ball> spheres) {
  constexpr double kWindow = 40;  // in heights of the origin
  std::vector<Conformal> maps;
  maps.reserve(code.maps.size());
  for (const Map& map : code.maps) maps.push_back(*as_conformal(map));
  const Ball given = rough_place(spheres);
  const Dirichlet domain = dirichlet_domain(maps, given);
  GroupTree tree{.origin = domain.origin, .written_maps = maps.size(), .window = ball_from(domain.origin)};
  tree.window.radius *= kWindow;
  for (const Ball& seed : spheres) {
    tree.seeds.push_back(nearest_image(domain, inversive(seed)));
    tree.window.radius =
        std::max(tree.window.radius, 2 * ((given.center - tree.window.center).length() + given.radius));
  }
  for (const GroupElement& face : domain.faces) tree.letters.push_back(letter_of(face, domain, tree.seeds));
  if (!domain.settled)
    tree.notes.emplace_back("this group may not be discrete, so parts of it may be missing or drawn twice");
  measure_margins(tree);
  return tree;
}

bool walk_group(const GroupTree& tree, const GroupWalk& walk) {
  constexpr double kEven = 1.15;
  // Towards a cusp the elements shrink as the square of the way that is left, and the last of it would take
  // for ever.
  constexpr double kLeastHeight = 1e-5;
  BallSet seen;
  bool goes_on = true;
  double steps = 0;
  std::vector<GroupNode> open{
      {.back = viewpoint_of(tree), .bound = tree.window, .address = {0, walk.addresses}}};
  for (; !open.empty() && goes_on; goes_on = goes_on && ++steps < walk.most_steps) {
    GroupNode node = open.back();
    open.pop_back();
    const bool is_even = node.wanted.coarsest < kEven * node.wanted.finest;
    if (!is_even) node.wanted = walk.wanted(node.bound);
    const double least = node.wanted.finest / 2;
    const Ball place = foot_and_height(tree, node);
    if (tree.seeds.empty()) {
      if (node.bound.radius < 1.5 * least || place.radius < kLeastHeight * least) {
        if ((place.center - tree.window.center).length() < tree.window.radius)
          goes_on = walk.visit({{place.center, node.wanted.finest}, 0, node.address.value});
        continue;
      }
    } else {
      if (is_deep(tree, node) &&
          std::min(tree.by_height * place.radius, tree.by_seed * smallest_seed(tree, node)) < least)
        continue;
      const auto is_wanted = [&](const Ball& sphere) {
        return sphere.radius >= least && (is_even || 2 * sphere.radius >= walk.wanted(sphere).finest);
      };
      for_each_new_sphere(tree, node, seen, is_wanted, [&](const Ball& sphere, size_t seed) {
        goes_on = goes_on && walk.visit({sphere, seed, node.address.value});
      });
    }
    for_each_child(tree, node, [&](const GroupNode& child) { open.push_back(child); });
  }
  return goes_on;
}

std::vector<Point> limit_points(const GroupTree& tree, size_t count, std::uint32_t addresses) {
  // A point of hyperbolic space is taken ever farther from the origin, and so sinks onto the limit set.
  constexpr double kSunk = 1e15;
  const auto letters = static_cast<std::uint32_t>(tree.written_maps);
  std::vector<Point> points;
  Random random(0);
  Inversive point = tree.origin;
  std::uint32_t address = 0;
  for (size_t step = 0; !tree.letters.empty() && points.size() < count && step < 100 * count + 100'000;
       ++step) {
    const GroupLetter& letter = tree.letters[random.bits() % tree.letters.size()];
    const Inversive next = letter.map(point);
    const double distance = -lorentz(next, tree.origin);
    if (distance < -lorentz(point, tree.origin)) continue;
    address = addresses / letters * static_cast<std::uint32_t>(letter.written) + address / letters;
    point = next;
    if (distance < kSunk) continue;
    // Put back on the light cone, from which rounding would let it drift.
    point = Inversive{next.center(), 1, next.center().length2()};
    point = point * (kSunk / -lorentz(point, tree.origin));
    if ((next.center() - tree.window.center).length() < tree.window.radius)
      points.push_back({next.center(), address});
  }
  return points;
}

}  // namespace frond
