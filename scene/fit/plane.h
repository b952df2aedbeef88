// Maps and rasters of the plane, in floats, for the inner loops of fitting.
#pragma once

#include <cstdint>
#include <vector>

#include "scene/base/geometry.h"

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

inline Map2 turn(float angle) {
  return {std::cos(angle), -std::sin(angle), std::sin(angle), std::cos(angle)};
}
inline Map2 stretch(float x, float y) { return {x, 0, 0, y}; }

// The linear part is turn(after) * stretch(most, least) * turn(before). `least` is negative for a mirror.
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
};

inline float ratio_of(const Map2& m) {
  return (std::sqrt(Point2(m.a + m.d, m.c - m.b).length2()) +
          std::sqrt(Point2(m.a - m.d, m.c + m.b).length2())) /
         2;
}

// With no stretch above `most`. The image of the origin stays.
inline Map2 capped(const Map2& m, float most) {
  if (ratio_of(m) <= most) return m;
  const Stretches s(m);
  Map2 result = turn(s.after) * stretch(most, std::clamp(s.least, -most, most)) * turn(s.before);
  result.offset = m.offset;
  return result;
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

  template <class Visit>
  void for_each(Visit visit) const {
    for (int y = 0; y < height; ++y) {
      for (int x = 0; x < width; ++x) visit(x, y);
    }
  }
};

using Mask = Grid<std::uint8_t>;

}  // namespace frond::fit
