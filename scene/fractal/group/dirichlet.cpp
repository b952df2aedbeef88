#include "scene/fractal/group/dirichlet.h"

#include <queue>

#include "scene/base/error.h"
#include "scene/fractal/group/ball_set.h"

namespace frond {

namespace {

// Distances are given by their cosh.
constexpr double kSameElement = 1 + 1e-5;
constexpr double kTooNear = 1 + 4e-4;  // for two elements of a discrete group
constexpr size_t kMostFaces = 160;

double apart(const Inversive& a, const Inversive& b) { return -lorentz(a, b); }

GroupElement inverse(const GroupElement& element) {
  return {inverse(element.map), element.last, element.first};
}

Inversive point_over(const Ball& ball) { return hyperbolic_point(ball.center, ball.radius); }

// The point of hyperbolic space that the maps move least, found by ever smaller steps. A weak pull towards
// `near` keeps it from running off where there is no minimum.
Ball middle_of(std::span<const Conformal> maps, const Ball& near, int axes) {
  const auto cost = [&](const Ball& ball) {
    const Inversive point = point_over(ball);
    double sum = 0;
    for (const Conformal& map : maps) sum += apart(point, map(point));
    return std::log(sum) + 0.05 * std::log(apart(point, point_over(near)));
  };
  Ball best = near;
  double step = 1;
  for (int round = 0; round < 400 && step > 0.01; ++round) {
    const Ball from = best;
    for (int way = 0; way < 2 * (axes + 1); ++way) {
      Ball tried = best;
      const double by = way % 2 == 0 ? step : -step;
      (way / 2 == axes ? tried.radius *= std::exp(by) : tried.center[way / 2] += by * best.radius);
      if (cost(tried) < cost(best)) best = tried;
    }
    if (best == from) step /= 2;
  }
  return best;
}

// The elements that move the origin least, as far as a search through these generators finds them. The
// identity is left out.
std::vector<GroupElement> nearest_elements(const std::vector<GroupElement>& generators,
                                           const Inversive& origin) {
  constexpr size_t kCount = 4000;
  constexpr double kFarthest = 1e9;
  std::vector<Inversive> images;
  images.reserve(generators.size());
  for (const GroupElement& generator : generators) images.push_back(generator.map(origin));

  std::vector<GroupElement> found;
  BallSet seen;
  // Each entry is minus the distance, a parent and a generator.
  std::priority_queue<std::tuple<double, size_t, size_t>> open;
  const auto add = [&](const GroupElement& element) {
    const Inversive point = element.map(origin);
    if (!(point.curvature > 0) || !seen.insert(ball_from(point))) return;
    const Inversive back = inverse(element.map)(origin);
    for (size_t i = 0; i < images.size(); ++i) {
      if (apart(back, images[i]) < kFarthest) open.emplace(-apart(back, images[i]), found.size(), i);
    }
    found.push_back(element);
  };
  for (add({}); !open.empty() && found.size() < kCount;) {
    const auto [distance, parent, i] = open.top();
    open.pop();
    add({found[parent].map * generators[i].map, parent == 0 ? generators[i].first : found[parent].first,
         generators[i].last});
  }
  found.erase(found.begin());
  std::ranges::stable_sort(found, {},
                           [&](const GroupElement& element) { return apart(origin, element.map(origin)); });
  return found;
}

struct Faces {
  Inversive origin;
  std::vector<GroupElement> elements;
  std::vector<Inversive> images;

  // The face that brings the element nearer, if any does.
  const GroupElement* way_back(const Conformal& map) const {
    const Inversive back = inverse(map)(origin);
    const auto nearer = std::ranges::find_if(
        images, [&](const Inversive& image) { return apart(back, image) < apart(back, origin); });
    return nearer == images.end() ? nullptr : &elements[static_cast<size_t>(nearer - images.begin())];
  }

  void add(const GroupElement& element) {
    for (const GroupElement& face : {element, inverse(element)}) {
      const Inversive image = face.map(origin);
      if (apart(image, origin) < kSameElement ||
          (!images.empty() && apart(image, images.back()) < kSameElement))
        continue;
      elements.push_back(face);
      images.push_back(image);
    }
  }
};

// The Dirichlet domain about that origin. Nothing if some elements hardly move it, or there are too many
// faces.
std::optional<Dirichlet> domain_about(const std::vector<GroupElement>& given, const Inversive& origin) {
  Dirichlet domain{origin, {}, false};
  for (int round = 0; round < 6 && !domain.settled; ++round) {
    std::vector<GroupElement> generators = domain.faces;
    generators.insert(generators.end(), given.begin(), given.end());
    Faces faces{origin};
    for (const GroupElement& element : nearest_elements(generators, origin)) {
      if (apart(origin, element.map(origin)) < kTooNear || faces.elements.size() > kMostFaces)
        return std::nullopt;
      if (!faces.way_back(element.map)) faces.add(element);
    }
    for (GroupElement element : given) {
      for (int step = 0; step < 10'000 && faces.way_back(element.map); ++step)
        element.map = element.map * faces.way_back(element.map)->map;
      if (apart(origin, element.map(origin)) > kTooNear) faces.add(element);
    }
    domain.settled =
        std::ranges::equal(faces.images, domain.faces, [&](const Inversive& image, const GroupElement& face) {
          return std::abs(apart(origin, image) / apart(origin, face.map(origin)) - 1) < 1e-3;
        });
    domain.faces = std::move(faces.elements);
  }
  return domain;
}

}  // namespace

Dirichlet dirichlet_domain(std::span<const Conformal> maps, const Ball& near) {
  std::vector<GroupElement> given;
  for (size_t i = 0; i < maps.size(); ++i) {
    given.push_back({maps[i], i, i});
    given.push_back(inverse(given.back()));
  }
  const bool is_flat = std::ranges::all_of(maps, [](const Conformal& map) { return keeps_xy_plane(map); });
  const Ball middle = middle_of(
      maps, {{near.center.x, near.center.y, is_flat ? 0 : near.center.z}, near.radius}, is_flat ? 2 : 3);
  // The origin must lie on no mirror or axis, as the middle often does.
  Random random(1);
  for (int attempt = 0; attempt < 5; ++attempt) {
    Vec3 shift(0);
    for (int axis = 0; axis < (is_flat ? 2 : 3); ++axis)
      shift[axis] = (0.1 + 0.1 * attempt) * random.uniform(-1, 1);
    const Inversive origin =
        hyperbolic_point(middle.center + shift * middle.radius, middle.radius * random.uniform(1.1, 1.3));
    if (std::optional<Dirichlet> domain = domain_about(given, origin)) return std::move(*domain);
  }
  throw InputError(
      "this group is not discrete: its images crowd everywhere, and leave no pattern to draw. If it is meant "
      "to be, give its numbers to more digits");
}

}  // namespace frond
