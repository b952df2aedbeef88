#include "scene/graph/scatter.h"

#include <fmt/core.h>

#include <cmath>

#include "scene/base/noise.h"
#include "scene/base/random.h"

namespace frond {
namespace {

// The places taken in a region, in a grid of linked lists.
class Crowd {
 public:
  explicit Crowd(const Scatter& scatter) : spacing_(scatter.spacing), corner_(scatter.min) {
    const Vec2 size = scatter.max - scatter.min;
    const double count = static_cast<double>(scatter.count) + 1;
    cell_ = std::max({spacing_, std::sqrt(size.x * size.y / count), std::max(size.x, size.y) / count});
    columns_ = static_cast<size_t>(size.x / cell_) + 3;
    rows_ = static_cast<size_t>(size.y / cell_) + 3;
    heads_.assign(columns_ * rows_, kEnd);
  }

  void add(const Vec2& place) {
    std::uint32_t& head = heads_[cell_of(place, 0)];
    entries_.push_back({place, head});
    head = static_cast<std::uint32_t>(entries_.size() - 1);
  }

  bool has_room_at(const Vec2& place) const {
    const size_t corner = cell_of(place, 1) - columns_ - 1;
    for (size_t near = 0; near < 9; ++near) {
      for (auto i = heads_[corner + near / 3 * columns_ + near % 3]; i != kEnd; i = entries_[i].next) {
        if ((entries_[i].place - place).length2() < spacing_ * spacing_) return false;
      }
    }
    return true;
  }

 private:
  static constexpr std::uint32_t kEnd = 0xffffffff;
  struct Entry {
    Vec2 place;
    std::uint32_t next = kEnd;
  };

  // A ring of cells around the region takes whatever lies outside it.
  size_t cell_of(const Vec2& place, double margin) const {
    const Vec2 at = (place - corner_) / cell_ + Vec2(1);
    const auto index = [&](double value, size_t count) {
      return static_cast<size_t>(std::clamp(value, margin, static_cast<double>(count) - 1 - margin));
    };
    return index(at.y, rows_) * columns_ + index(at.x, columns_);
  }

  double spacing_;
  Vec2 corner_;
  double cell_ = 1;
  size_t columns_ = 0;
  size_t rows_ = 0;
  std::vector<std::uint32_t> heads_;
  std::vector<Entry> entries_;
};

// Random places in a region, as often in each part as the scatter's `density` says.
class Sower {
 public:
  Sower(const Scatter& scatter, std::uint64_t species) : scatter_(scatter) {
    Random random(mix(~scatter.seed, species));
    for (int axis = 0; axis < 2; ++axis) noise_origin_[axis] = random.uniform(-1e4, 1e4);
    if (!scatter.density) return;
    if (!scatter.density->pixels) throw std::logic_error("the density image has not been read");
    for (const Color& grey : scatter.density->pixels->pixels)
      sums_.push_back((sums_.empty() ? 0 : sums_.back()) +
                      (std::isfinite(grey.y) ? std::max(grey.y, 0.0f) : 0));
    if (!(sums_.back() > 0))
      throw InputError("the image of `density` is black, so no copy can stand anywhere");
  }

  Vec2 next(Random& random) const {
    for (;;) {
      const double x = random.uniform();
      Vec2 share(x, random.uniform());
      if (scatter_.density) {
        const Raster& image = *scatter_.density->pixels;
        const auto pixel = static_cast<int>(
            std::ranges::lower_bound(sums_, (1 - random.uniform()) * sums_.back()) - sums_.begin());
        share = (share + Vec2(Imath::V2i(pixel % image.width, pixel / image.width))) /
                Vec2(image.width, image.height);
      }
      const Vec2 place = scatter_.min + (scatter_.max - scatter_.min) * share;
      if (!scatter_.clumps || random.uniform() < chance_in_clumps(place)) return place;
    }
  }

 private:
  // About a third of the ground is in a clump, and a few copies stray between them.
  double chance_in_clumps(const Vec2& place) const {
    return std::clamp(3 * fractal_noise(place / *scatter_.clumps + noise_origin_, 2, 0.4).value - 0.1, 0.01,
                      1.0);
  }

  const Scatter& scatter_;
  Vec2 noise_origin_;
  std::vector<double> sums_;  // of the image's pixels so far
};

// Lighter or darker, and warmer or cooler, as the leaves of one species are.
Color random_tint(Random& random, double amount) {
  const double light = amount * random.uniform(-1, 1);
  const double warmth = amount * random.uniform(-1, 1);
  return Color(Vec3(std::exp(light + warmth), std::exp(light), std::exp(light - warmth / 2)));
}

// The ground's rise and slope at that place, or nothing if no copy may stand there.
std::optional<Vec2> footing_at(const Site& site, const Scatter& scatter, const Vec2& place) {
  if (!site.terrain) return Vec2(0);
  const double land = site.terrain->height_at(place);
  const Vec2 heights = scatter.heights.value_or(Vec2(site.water_level, kInfinity));
  if (land < heights.x || land > heights.y) return std::nullopt;
  if (land < site.water_level) return Vec2(site.water_level - site.height, 0);
  const double cosine = std::min(site.terrain->normal_at(place).y, 1.0);
  if (degrees(std::acos(cosine)) > scatter.max_slope) return std::nullopt;
  return Vec2(land - site.height, std::sqrt(1 - cosine * cosine) / cosine);
}

}  // namespace

std::vector<Copy> place_copies(const Scatter& scatter, std::uint64_t species,
                               const std::vector<Vec2>& earlier, const Site& site) {
  constexpr int kMostMisses = 20'000;  // in a row
  std::optional<Crowd> crowd;
  if (scatter.spacing > 0) {
    crowd.emplace(scatter);
    for (const Vec2& place : earlier) crowd->add(place);
  }
  const Sower sower(scatter, species);
  const std::vector<Corridor> avoided(scatter.avoid.begin(), scatter.avoid.end());
  Random random(mix(scatter.seed, species));
  std::vector<Copy> copies;
  copies.reserve(static_cast<size_t>(scatter.count));
  std::int64_t tries_left = (site.terrain || !avoided.empty() ? 300 : 30) * scatter.count + kMostMisses;
  for (int misses = 0; std::ssize(copies) < scatter.count; --tries_left) {
    if (misses > kMostMisses || tries_left < 0) {
      throw InputError(
          fmt::format("only {} of the {} copies fit; lower `count` or `spacing`, or widen `region`{}{}",
                      copies.size(), scatter.count, site.terrain ? ", `heights` or `max_slope`" : "",
                      avoided.empty() ? "" : ", or `avoid` less"));
    }
    const Vec2 place = sower.next(random);
    const bool cleared =
        (scatter.clearing && (place - scatter.clearing->center).length() < scatter.clearing->radius) ||
        std::ranges::any_of(avoided, [&](const Corridor& corridor) { return corridor.holds(place); });
    const std::optional<Vec2> footing = cleared ? std::nullopt : footing_at(site, scatter, place);
    if (!footing || (crowd && !crowd->has_room_at(place))) {
      ++misses;
      continue;
    }
    misses = 0;
    if (crowd) crowd->add(place);
    copies.push_back({place, static_cast<float>(random.uniform(scatter.scale.x, scatter.scale.y)),
                      static_cast<float>(random.uniform(0, 2 * kPi)), random_tint(random, scatter.tint),
                      static_cast<float>(footing->x), static_cast<float>(footing->y)});
  }
  return copies;
}

Foot foot_of(const Survey& survey) {
  if (survey.spec.foot) return {survey.spec.transform(*survey.spec.foot), 0, 0};
  const Hull& hull = survey.hull;
  const Box box = box_around(hull);
  Box lowest;
  for (const Vec3& point : hull) {
    if (point.y <= box.min.y + 0.01 * box.size().y) lowest.extendBy(point);
  }
  return {{lowest.center().x, box.min.y, lowest.center().z},
          std::hypot(lowest.size().x, lowest.size().z) / 2,
          box.size().y / 4};
}

Affine placement(const Copy& copy, const Foot& foot, double height) {
  height += copy.rise - copy.scale * std::min(copy.slope * foot.radius, foot.most_sinking);
  const double c = copy.scale * std::cos(copy.turn);
  const double s = copy.scale * std::sin(copy.turn);
  return Affine{Mat3(c, 0, s, 0, copy.scale, 0, -s, 0, c), {copy.place.x, height, copy.place.y}} *
         translation(-foot.middle);
}

}  // namespace frond
