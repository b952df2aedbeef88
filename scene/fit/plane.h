// Maps and rasters of the plane, in floats, for the inner loops of fitting.
#pragma once

#include <cstdint>
#include <cstring>
#include <vector>

#include "scene/base/geometry.h"
#include "scene/base/random.h"

namespace frond::fit {

using Point2 = Imath::V2f;

// x' = a x + b y + e, y' = c x + d y + f.
struct Map2 {
  float a = 1, b = 0, c = 0, d = 1;
  Point2 offset{0};

  Point2 turned(const Point2& p) const { return {a * p.x + b * p.y, c * p.x + d * p.y}; }
  Point2 operator()(const Point2& p) const { return turned(p) + offset; }
  float determinant() const { return a * d - b * c; }
  bool operator==(const Map2&) const = default;
};

// Every map that is found contracts, so that the collage theorem holds.
constexpr float kMostRatio = 0.998f;

using Maps = std::vector<Map2>;

// Applies `inner` first.
inline Map2 operator*(const Map2& o, const Map2& inner) {
  return {o.a * inner.a + o.b * inner.c, o.a * inner.b + o.b * inner.d, o.c * inner.a + o.d * inner.c,
          o.c * inner.b + o.d * inner.d, o(inner.offset)};
}

inline Map2 inverse(const Map2& m) {
  const float by = 1 / m.determinant();
  Map2 back{m.d * by, -m.b * by, -m.c * by, m.a * by};
  back.offset = -back.turned(m.offset);
  return back;
}

inline Point2 fixed_point_of(const Map2& m) {
  return inverse(Map2{1 - m.a, -m.b, -m.c, 1 - m.d}).turned(m.offset);
}

inline Map2 turn(float angle) {
  return {std::cos(angle), -std::sin(angle), std::sin(angle), std::cos(angle)};
}
inline Map2 stretch(float x, float y) { return {x, 0, 0, y}; }

inline float uniform(Random& random, double low, double high) {
  return static_cast<float>(random.uniform(low, high));
}

template <class Items>
const auto& any_in(Random& random, const Items& items) {
  return items[random.bits() % items.size()];
}

// A random rotation, mirrored half the time.
inline Map2 any_turn(Random& random) {
  const Map2 turned = turn(uniform(random, 0, 2 * kPi));
  return random.bits() % 2 == 0 ? turned : turned * stretch(1, -1);
}

// The singular value decomposition: the linear part is turn(after) * stretch(most, least) * turn(before).
// `least` is negative for a mirror.
struct Stretches {
  float most, least, before, after;

  explicit Stretches(const Map2& m) {
    const Point2 keeping(m.a + m.d, m.c - m.b), mirroring(m.a - m.d, m.c + m.b);
    most = (keeping.length() + mirroring.length()) / 2;
    least = (keeping.length() - mirroring.length()) / 2;
    const float sum = std::atan2(keeping.y, keeping.x), difference = std::atan2(mirroring.y, mirroring.x);
    before = (sum - difference) / 2;
    after = (sum + difference) / 2;
  }

  // The map that has these turns, and other stretches.
  Map2 with(float new_most, float new_least, const Point2& offset) const {
    return Map2{.offset = offset} * turn(after) * stretch(new_most, new_least) * turn(before);
  }
};

inline float ratio_of(const Map2& m) {
  return (std::sqrt(Point2(m.a + m.d, m.c - m.b).length2()) +
          std::sqrt(Point2(m.a - m.d, m.c + m.b).length2())) /
         2;
}

// The map, shrunk so that no stretch is above kMostRatio and its determinant is at most `most_area` in size.
// Its offset stays.
inline Map2 capped(const Map2& m, float most_area) {
  if (ratio_of(m) <= kMostRatio && std::abs(m.determinant()) <= most_area) return m;
  const Stretches s(m);
  const float most = std::min(s.most, kMostRatio), least = std::clamp(s.least, -most, most);
  const float by = std::sqrt(most_area / std::max(most_area, most * std::abs(least)));
  return s.with(by * most, by * least, m.offset);
}

template <class T>
struct Grid {
  int width = 0;
  int height = 0;
  std::vector<T> cells;  // row by row, from the bottom

  Grid() = default;
  Grid(int columns, int rows, const T& value = {})
      : width(columns), height(rows), cells(index(0, rows), value) {}

  size_t index(int x, int y) const {
    return static_cast<size_t>(y) * static_cast<size_t>(width) + static_cast<size_t>(x);
  }
  bool holds(int x, int y) const { return x >= 0 && y >= 0 && x < width && y < height; }
  T& operator()(int x, int y) { return cells[index(x, y)]; }
  const T& operator()(int x, int y) const { return cells[index(x, y)]; }
  T& operator()(const Imath::V2i& at) { return (*this)(at.x, at.y); }
  const T& operator()(const Imath::V2i& at) const { return (*this)(at.x, at.y); }

  template <class Visit>
  void for_each(Visit visit) const {
    for (int y = 0; y < height; ++y) {
      for (int x = 0; x < width; ++x) visit(x, y);
    }
  }
};

using Mask = Grid<std::uint8_t>;  // of 0 and 1

inline size_t count_of(const Mask& mask) { return static_cast<size_t>(std::ranges::count(mask.cells, 1)); }

// Visits the marked cells among a cell and its eight neighbours.
template <class Visit>
void for_each_about(const Mask& mask, const Imath::V2i& middle, Visit visit) {
  for (int i = 0; i < 9; ++i) {
    const Imath::V2i cell = middle + Imath::V2i(i % 3 - 1, i / 3 - 1);
    if (mask.holds(cell.x, cell.y) && mask(cell)) visit(cell);
  }
}

// Visits the cells that `marks` has and `others` lacks. They are few, so it looks at eight at a time.
template <class Visit>
void for_each_beyond(const Mask& marks, const Mask& others, Visit visit) {
  const size_t size = marks.cells.size(), width = static_cast<size_t>(marks.width);
  for (size_t start = 0; start < size; start += 8) {
    std::uint64_t own = 1, other = 0;
    if (start + 8 <= size) {
      std::memcpy(&own, &marks.cells[start], 8);
      std::memcpy(&other, &others.cells[start], 8);
    }
    if ((own & ~other) == 0) continue;
    for (size_t i = start; i < std::min(start + 8, size); ++i) {
      if (marks.cells[i] > others.cells[i])
        visit(Imath::V2i(static_cast<int>(i % width), static_cast<int>(i / width)));
    }
  }
}

}  // namespace frond::fit
