#include "scene/fit/silhouette.h"

#include <fmt/core.h>
#include <tbb/parallel_for.h>

#include <optional>
#include <utility>

#include "scene/base/error.h"
#include "scene/fit/least_squares.h"
#include "scene/fit/nearest.h"

namespace frond::fit {

namespace {

using Box2 = Imath::Box2i;
using Levels = Grid<std::uint8_t>;

struct Photo {
  std::span<const std::array<std::uint8_t, 4>> pixels;
  int width, height;

  const std::array<std::uint8_t, 4>& at(int x, int y) const {
    return pixels[static_cast<size_t>(height - 1 - y) * static_cast<size_t>(width) + static_cast<size_t>(x)];
  }
  Vec3 color(int x, int y) const { return Vec3(at(x, y)[0], at(x, y)[1], at(x, y)[2]); }
  double contrast(int x, int y, const Vec3& with) const {
    return std::sqrt((color(x, y) - with).length2() / 3);
  }
};

template <class Visit>
void for_each_in(const Box2& box, int step, Visit visit) {
  for (int y = box.min.y; y <= box.max.y; y += step) {
    for (int x = box.min.x; x <= box.max.x; x += step) visit(x, y);
  }
}

double quantile(std::vector<double> values, double share) {
  if (values.empty()) return 0;
  const auto at =
      values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size() - 1));
  std::ranges::nth_element(values, at);
  return *at;
}

// The colour of the background, as a polynomial of the place.
class Paper {
 public:
  // It starts as the usual colour of the border, and grows over all that lies close to it.
  Paper(const Photo& photo, const Box2& box) : box_(box) {
    std::vector<Imath::V2i> samples, own;
    for_each_in(box, 1 + std::max(box.size().x, box.size().y) / 160,
                [&](int x, int y) { samples.emplace_back(x, y); });
    std::ranges::copy_if(samples, std::back_inserter(own), [&](const Imath::V2i& at) {
      return std::max(std::abs(unit_place(at).x), std::abs(unit_place(at).y)) > 0.94;
    });
    for (int channel = 0; channel < 3; ++channel) {
      std::vector<double> levels;
      levels.reserve(own.size());
      for (const Imath::V2i& at : own) levels.push_back(photo.color(at.x, at.y)[channel]);
      terms_[0][channel] = quantile(levels, 0.5);
    }
    for (int round = 0; round < 10; ++round) {
      std::vector<double> misses;
      misses.reserve(own.size());
      for (const Imath::V2i& at : own) misses.push_back(contrast(photo, at.x, at.y));
      noise = quantile(misses, 0.5);
      if (round > 0) own = samples;
      std::erase_if(own, [&](const Imath::V2i& at) { return contrast(photo, at.x, at.y) > 3 * noise + 6; });
      fit_to(photo, own, round < 2 ? 3 : round < 4 ? 6 : kTerms);
    }
  }

  Vec3 color(int x, int y) const {
    Vec3 sum(0);
    for (size_t i = 0; const double term : terms_at({x, y})) sum += terms_[i++] * term;
    return sum;
  }

  double contrast(const Photo& photo, int x, int y) const { return photo.contrast(x, y, color(x, y)); }

  double noise = 0;

 private:
  static constexpr size_t kTerms = 15;

  Vec2 unit_place(const Imath::V2i& at) const {
    return Vec2(at * 2 - box_.min - box_.max) / Vec2(box_.size() + Imath::V2i(1)) * (1 + 1e-9);
  }

  std::array<double, kTerms> terms_at(const Imath::V2i& at) const {
    const double x = unit_place(at).x, y = unit_place(at).y, xx = x * x, yy = y * y;
    return {1,      x,      y,       xx,         x * y,   yy,         xx * x, xx * y,
            x * yy, yy * y, xx * xx, xx * x * y, xx * yy, x * y * yy, yy * yy};
  }

  void fit_to(const Photo& photo, std::span<const Imath::V2i> places, size_t terms) {
    for (int channel = 0; channel < 3 && !places.empty(); ++channel) {
      LeastSquares system(terms);
      for (const Imath::V2i& at : places)
        system.add(std::span<const double>(terms_at(at)).first(terms), photo.color(at.x, at.y)[channel], 1);
      for (size_t i = 1; i < terms; ++i) system.normal(i, i) += 1e-4 * static_cast<double>(places.size());
      for (size_t i = 0; const double value : system.solve()) terms_[i++][channel] = value;
    }
  }

  Box2 box_;
  std::vector<Vec3> terms_ = std::vector(kTerms, Vec3(0));
};

// Adds lines that are pale for being thinner than a pixel, such as a stem. Only short ones that join the
// shape count, which leaves out the lines of ruled paper.
void add_pale_lines(const Levels& levels, double palest, Mask& mask) {
  const auto level_at = [&](const Imath::V2i& at) { return levels.holds(at.x, at.y) ? levels(at) : 0; };
  Mask ridges(mask.width, mask.height);
  mask.for_each([&](int x, int y) {
    const Imath::V2i at(x, y);
    const int own = levels(x, y);
    if (mask(x, y) || own <= palest) return;
    for (const Imath::V2i& across : {Imath::V2i(1, 0), Imath::V2i(0, 1)}) {
      if (own >= std::max(level_at(at + across), level_at(at - across)) &&
          own > 2 * std::max(level_at(at + across * 2), level_at(at - across * 2)))
        ridges(x, y) = 1;
    }
  });
  const Imath::V2i size = box_of(mask).size();
  for (const std::vector<Imath::V2i>& line : parts_of(std::move(ridges))) {
    Box2 box;
    bool joins = false, leaves = false;
    for (const Imath::V2i& at : line) {
      box.extendBy(at);
      for_each_in({at - Imath::V2i(3), at + Imath::V2i(3)}, 1, [&](int x, int y) {
        leaves = leaves || !mask.holds(x, y);
        joins = joins || (mask.holds(x, y) && mask(x, y));
      });
    }
    if (!joins || leaves || 4 * Vec2(box.size()).length() > Vec2(size).length()) continue;
    for (const Imath::V2i& at : line) mask(at) = 1;
  }
}

// `levels` is how far each pixel is from the background, and `full` that of solid ink.
Mask inked(const Levels& levels, double faintest, double full) {
  // Under halfway, so that thin lines stay whole.
  const double threshold = std::max(faintest, 0.3 * full);
  Mask mask(levels.width, levels.height);
  mask.for_each([&](int x, int y) { mask(x, y) = levels(x, y) > threshold; });
  add_pale_lines(levels, std::max(faintest, 0.12 * full), mask);
  return mask;
}

Mask ink_within(const Photo& photo, const Box2& box) {
  const Paper paper(photo, box);
  const double faintest = 5 * paper.noise + 10;
  std::vector<double> inks;
  for_each_in(box, 1 + std::max(box.size().x, box.size().y) / 1000, [&](int x, int y) {
    if (const double contrast = paper.contrast(photo, x, y); contrast > faintest) inks.push_back(contrast);
  });
  Levels levels(photo.width, photo.height);
  // The paper changes slowly, so in a large picture one of its colours serves a run of pixels.
  const int run = 1 + box.size().x / 500;
  tbb::parallel_for(box.min.y, box.max.y + 1, [&](int y) {
    for (int left = box.min.x; left <= box.max.x; left += run) {
      const Vec3 color = paper.color(left + run / 2, y);
      for (int x = left; x < std::min(left + run, box.max.x + 1); ++x)
        levels(x, y) = static_cast<std::uint8_t>(std::min(photo.contrast(x, y, color), 255.0));
    }
  });
  return inked(levels, faintest, quantile(inks, 0.7));
}

// The inside of a rectangle with a broad, solid rim: a page on a scanner's lid, or on a transparent canvas.
std::optional<Box2> page_in(const Mask& mask) {
  const Box2 box = box_of(mask);
  if (box.isEmpty() || 4.0 * box.size().x * box.size().y < 1.0 * mask.width * mask.height ||
      std::min(box.size().x, box.size().y) < 64)
    return std::nullopt;
  const Box2 page(box.min + box.size() / 100 + Imath::V2i(1), box.max - box.size() / 100 - Imath::V2i(1));
  const Box2 middle(box.min + box.size() / 24, box.max - box.size() / 24);
  double rim = 0, gaps = 0;
  for_each_in(page, 1, [&](int x, int y) {
    if (middle.intersects(Imath::V2i(x, y))) return;
    ++rim;
    gaps += mask(x, y) ? 0 : 1;
  });
  return gaps < 0.01 * rim ? std::optional(page) : std::nullopt;
}

// A scanner leaves long, narrow shadows along the picture's edges. If there are any, this is the box inside
// them.
std::optional<Box2> inside_edge_shadows(const Mask& mask) {
  const int deepest = std::min(mask.width, mask.height) / 8;
  // To the left, bottom, right and top edges.
  const auto depths_of = [&](const Imath::V2i& at) {
    return std::array{at.x, at.y, mask.width - 1 - at.x, mask.height - 1 - at.y};
  };
  const auto nears_edge = [&](const Box2& box) {
    return !box.isEmpty() && std::min(std::ranges::min(depths_of(box.min)),
                                      std::ranges::min(depths_of(box.max))) <= deepest / 8;
  };
  // Most pictures have no ink near an edge, and finding the parts of a large one takes long.
  if (!nears_edge(box_of(mask))) return std::nullopt;
  Box2 shape;
  std::array<int, 4> margins{};
  for (const std::vector<Imath::V2i>& part : parts_of(mask)) {
    Box2 box;
    std::array<int, 4> reaches{};
    for (const Imath::V2i& at : part) {
      box.extendBy(at);
      const std::array depths = depths_of(at);
      const auto side = static_cast<size_t>(std::ranges::min_element(depths) - depths.begin());
      reaches[side] = std::max(reaches[side], depths[side] + 1);
    }
    if (std::ranges::max(reaches) > deepest) {
      shape.extendBy(box);
    } else if (nears_edge(box) && (3 * box.size().x > mask.width || 3 * box.size().y > mask.height)) {
      // A shadow fades out, so it reaches further than the part of it that counts as ink.
      for (size_t side = 0; side < 4; ++side) margins[side] = std::max(margins[side], reaches[side] * 3 / 2);
    }
  }
  // In a picture that is cropped to its shape, a bar along an edge belongs to the shape.
  if (std::ranges::max(margins) == 0 || nears_edge(shape)) return std::nullopt;
  Box2 inside({margins[0], margins[1]}, {mask.width - 1 - margins[2], mask.height - 1 - margins[3]});
  inside.extendBy(shape);
  return inside;
}

// Removes dirt, and returns how many specks. A fractal dust is made of specks too, so only those go that have
// far less ink about them than the rest has.
size_t remove_specks(Mask& mask) {
  const int block = std::max(2, std::max(mask.width, mask.height) / 64);
  Grid<double> blocks(mask.width / block + 3, mask.height / block + 3);
  mask.for_each([&](int x, int y) { blocks(x / block + 1, y / block + 1) += mask(x, y); });
  const auto ink_about = [&](const Imath::V2i& at) {
    double sum = 0;
    for (int i = 0; i < 9; ++i) sum += blocks(at.x / block + i % 3, at.y / block + i / 3);
    return sum;
  };
  const size_t total = count_of(mask);
  std::vector<double> usual;
  size_t seen = 0, specks = 0;
  mask.for_each([&](int x, int y) {
    if (mask(x, y) && seen++ % (1 + total / 10'000) == 0) usual.push_back(ink_about({x, y}));
  });
  const double sparse = 0.15 * quantile(usual, 0.5);
  for (const std::vector<Imath::V2i>& part : parts_of(mask)) {
    if (100 * part.size() > total ||
        std::ranges::any_of(part, [&](const Imath::V2i& at) { return ink_about(at) > sparse; }))
      continue;
    for (const Imath::V2i& at : part) mask(at) = 0;
    ++specks;
  }
  return specks;
}

}  // namespace

Silhouette find_silhouette(std::span<const std::array<std::uint8_t, 4>> pixels, int width, int height,
                           bool invert) {
  constexpr size_t kFewestPixels = 24;
  const Photo photo{pixels, width, height};
  const auto [clearest, densest] =
      std::ranges::minmax_element(pixels, {}, [](const auto& pixel) { return pixel[3]; });
  const int least = (*clearest)[3], most = (*densest)[3];
  Silhouette found{Mask(width, height)};
  const auto look_within = [&](const Box2& box, const char* note) {
    Mask inner = ink_within(photo, box);
    if (count_of(inner) < kFewestPixels) return;
    found.mask = std::move(inner);
    found.notes.emplace_back(note);
  };
  if (3 * least < 2 * most) {
    Levels levels(width, height);
    levels.for_each(
        [&](int x, int y) { levels(x, y) = static_cast<std::uint8_t>(photo.at(x, y)[3] - least); });
    found.mask = inked(levels, 0, most - least);
  } else if (most > 0) {
    found.mask = ink_within(photo, {{0, 0}, {width - 1, height - 1}});
    if (const std::optional<Box2> inside = invert ? std::nullopt : inside_edge_shadows(found.mask))
      look_within(*inside,
                  "a dark band along the picture's edge is taken for a scanner's shadow, and left out");
  }
  if (invert && count_of(found.mask) > 0) {
    for (std::uint8_t& cell : found.mask.cells) cell ^= 1;
  } else if (const std::optional<Box2> page = page_in(found.mask)) {
    look_within(*page, "the picture is taken for a page with a margin about it");
  }
  if (const size_t specks = remove_specks(found.mask); specks > 0)
    found.notes.push_back(fmt::format("{} lone speck{} left out", specks, specks == 1 ? " is" : "s are"));
  if (count_of(found.mask) < kFewestPixels)
    throw InputError("the picture is empty: no shape stands out from its background");
  return found;
}

}  // namespace frond::fit
