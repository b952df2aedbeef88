#include "scene/mesh/isosurface.h"

#include <tbb/parallel_for.h>

#include <numeric>
#include <unordered_map>

#include "scene/base/random.h"

namespace frond {

namespace {

// A corner of a cube is x + 2y + 4z, and an edge is 8 times its axis plus its lower corner.
using EdgeLoop = std::vector<int>;

std::vector<EdgeLoop> loops_for(unsigned inside) {
  const auto is_in = [&](int corner) { return (inside >> corner & 1) != 0; };
  const auto edge = [](int a, int b) {
    return 8 * std::countr_zero(static_cast<unsigned>(a ^ b)) + std::min(a, b);
  };
  std::array<int, 24> next{};
  next.fill(-1);
  for (int face = 0; face < 6; ++face) {
    const int axis = face / 2, u = 1 << (axis + 1) % 3, v = 1 << (axis + 2) % 3, base = (face % 2) << axis;
    const std::array ring = face % 2 == 1 ? std::array{base, base + u, base + u + v, base + v}
                                          : std::array{base, base + v, base + u + v, base + u};
    // Each run of outer corners is cut off by itself.
    for (size_t i = 0; i < 4; ++i) {
      if (!is_in(ring[i]) || is_in(ring[(i + 1) % 4])) continue;
      size_t last = i + 1;
      while (!is_in(ring[(last + 1) % 4])) ++last;
      next[static_cast<size_t>(edge(ring[last % 4], ring[(last + 1) % 4]))] =
          edge(ring[i], ring[(i + 1) % 4]);
    }
  }
  std::vector<EdgeLoop> loops;
  for (size_t start = 0; start < next.size(); ++start) {
    if (next[start] >= 0) loops.emplace_back();
    for (size_t at = start; next[at] >= 0; at = static_cast<size_t>(std::exchange(next[at], -1)))
      loops.back().push_back(static_cast<int>(at));
  }
  return loops;
}

using GridIndex = std::array<size_t, 3>;

Vec3 place_of(const SampleGrid& grid, const GridIndex& at) {
  return {grid[0][at[0]], grid[1][at[1]], grid[2][at[2]]};
}

// The line through that sample, from the edge of the grid. Returns coordinates along its axis.
std::vector<double> crossings_at(const SampleGrid& grid, const CrossingFinder& find, size_t axis,
                                 GridIndex at) {
  at[axis] = 0;
  std::vector<double> crossings;
  find({place_of(grid, at), column(Mat3(), static_cast<int>(axis))}, crossings);
  for (double& crossing : crossings) crossing += grid[axis][0];
  return crossings;
}

// The share of an axis that a sample stands for.
double width_at(const std::vector<double>& places, size_t i) {
  return (places[std::min(i + 1, places.size() - 1)] - places[i > 0 ? i - 1 : 0]) / 2;
}

class Marcher {
 public:
  Marcher(const SampleGrid& grid, const CrossingFinder& find)
      : grid_(grid), find_(find), width_(grid[0].size()), height_(grid[1].size()) {
    for (unsigned inside = 0; inside < loops_.size(); ++inside) loops_[inside] = loops_for(inside);
  }

  Isosurface run() && {
    std::vector<std::uint8_t> below(width_ * height_, 0), above = below;
    for (size_t z = 1; z < grid_[2].size(); ++z) {
      sample_layer(z, above);
      for (size_t y = 0; y + 1 < height_; ++y) {
        const auto side = [&](size_t x) {
          const size_t at = y * width_ + x;
          return unsigned{below[at]} | unsigned{below[at + width_]} << 2 | unsigned{above[at]} << 4 |
                 unsigned{above[at + width_]} << 6;
        };
        for (size_t x = 0; x + 1 < width_; ++x) {
          const unsigned inside = side(x) | side(x + 1) << 1;
          for (const EdgeLoop& loop : loops_[inside]) add_loop({x, y, z - 1}, inside, loop);
        }
      }
      below.swap(above);
      vertices_[(z + 1) % 2].clear();
    }
    place_vertices();
    return std::move(surface_);
  }

 private:
  struct EdgeVertex {
    size_t line = 0;  // which it lies on
    std::uint32_t vertex = 0;
    bool leaves = false;  // the solid ends here, along the axis
  };

  // The lines along x alone say what is inside, so rounding cannot make two cubes disagree.
  void sample_layer(size_t z, std::vector<std::uint8_t>& layer) {
    std::ranges::fill(layer, 0);
    if (z + 1 == grid_[2].size()) return;
    std::vector<double> lengths(height_, 0);
    tbb::parallel_for(size_t{1}, height_ - 1, [&](size_t y) {
      const std::vector<double> crossings = crossings_at(grid_, find_, 0, {0, y, z});
      const auto index = [&](double x) {
        return std::clamp<std::ptrdiff_t>(std::ranges::lower_bound(grid_[0], x) - grid_[0].begin(), 1,
                                          std::ssize(grid_[0]) - 1);
      };
      for (size_t i = 0; i + 1 < crossings.size(); i += 2) {
        std::fill(&layer[y * width_] + index(crossings[i]), &layer[y * width_] + index(crossings[i + 1]), 1);
      }
      // The volume is measured off the grid, whose lines may keep step with the solid.
      Random random(mix(y, z));
      const double dy = width_at(grid_[1], y), dz = width_at(grid_[2], z);
      std::vector<double> ends;
      find_({{grid_[0][0], (grid_[1][y - 1] + grid_[1][y]) / 2 + dy * random.uniform(),
              (grid_[2][z - 1] + grid_[2][z]) / 2 + dz * random.uniform()},
             {1, 0, 0}},
            ends);
      for (size_t i = 0; i + 1 < ends.size(); i += 2) lengths[y] += (ends[i + 1] - ends[i]) * dy * dz;
    });
    surface_.sampled_volume += std::accumulate(lengths.begin(), lengths.end(), 0.0);
  }

  std::uint32_t add_vertex(const Vec3& inner, const Vec3& outer) {
    surface_.vertices.push_back((inner + outer) / 2);
    surface_.slack.push_back({Vec3f(inner), Vec3f(outer)});
    return static_cast<std::uint32_t>(surface_.vertices.size() - 1);
  }

  std::uint32_t vertex_on(GridIndex low, unsigned inside, int edge) {
    const auto axis = static_cast<size_t>(edge / 8), corner = static_cast<size_t>(edge % 8);
    for (size_t i = 0; i < 3; ++i) low[i] += corner >> i & 1;
    const auto [entry, is_new] = vertices_[low[2] % 2].try_emplace((low[1] * width_ + low[0]) * 3 + axis);
    if (!is_new) return entry->second;
    GridIndex high = low;
    ++high[axis];
    const bool leaves = (inside >> corner & 1) != 0;
    entry->second = add_vertex(place_of(grid_, leaves ? low : high), place_of(grid_, leaves ? high : low));
    low[axis] = 0;
    edges_[axis].push_back({(low[2] * height_ + low[1]) * width_ + low[0], entry->second, leaves});
    return entry->second;
  }

  void add_loop(const GridIndex& cube, unsigned inside, const EdgeLoop& loop) {
    std::array<std::uint32_t, 12> ring{};
    for (size_t i = 0; i < loop.size(); ++i) ring[i] = vertex_on(cube, inside, loop[i]);
    if (loop.size() < 6) {
      for (size_t i = 1; i + 1 < loop.size(); ++i)
        surface_.triangles.push_back({ring[0], ring[i], ring[i + 1]});
      return;
    }
    const std::uint32_t middle = add_vertex(Vec3(0), Vec3(0));
    fans_.emplace_back(surface_.triangles.size(), loop.size());
    for (size_t i = 0; i < loop.size(); ++i)
      surface_.triangles.push_back({middle, ring[i], ring[(i + 1) % loop.size()]});
  }

  // Each goes to the crossing on its edge, but keeps clear of the ends, where it would meet others.
  void place_on_line(size_t axis, std::span<const EdgeVertex> edges) {
    const size_t line = edges[0].line;
    const std::vector<double> crossings =
        crossings_at(grid_, find_, axis, {line % width_, line / width_ % height_, line / width_ / height_});
    const std::vector<double>& places = grid_[axis];
    for (const EdgeVertex& edge : edges) {
      double& at = surface_.vertices[edge.vertex][static_cast<int>(axis)];
      const auto high = std::ranges::upper_bound(places, at);
      const double low = *(high - 1), clearance = (*high - low) / 50;
      auto found = std::ranges::lower_bound(crossings, low - clearance);
      if (found != crossings.end() && ((found - crossings.begin()) % 2 == 1) != edge.leaves) ++found;
      if (found != crossings.end() && *found < *high + clearance)
        at = std::clamp(*found, low + clearance, *high - clearance);
    }
  }

  void place_vertices() {
    for (size_t axis = 0; axis < 3; ++axis) {
      std::vector<EdgeVertex>& edges = edges_[axis];
      std::ranges::stable_sort(edges, {}, &EdgeVertex::line);
      tbb::parallel_for(size_t{0}, edges.size(), [&](size_t first) {
        if (first > 0 && edges[first - 1].line == edges[first].line) return;
        size_t end = first;
        while (end < edges.size() && edges[end].line == edges[first].line) ++end;
        place_on_line(axis, std::span(edges).subspan(first, end - first));
      });
    }
    for (const auto& [first, count] : fans_) {
      const std::uint32_t middle = surface_.triangles[first][0];
      for (const Triangle& triangle : std::span(surface_.triangles).subspan(first, count)) {
        surface_.vertices[middle] += surface_.vertices[triangle[1]] / static_cast<double>(count);
        for (size_t end = 0; end < 2; ++end)
          surface_.slack[middle][end] += surface_.slack[triangle[1]][end] / static_cast<float>(count);
      }
    }
  }

  const SampleGrid& grid_;
  const CrossingFinder& find_;
  size_t width_, height_;
  std::array<std::vector<EdgeLoop>, 256> loops_;
  std::array<std::unordered_map<size_t, std::uint32_t>, 2> vertices_;  // of the two layers in hand
  std::array<std::vector<EdgeVertex>, 3> edges_;
  std::vector<std::pair<size_t, size_t>> fans_;  // their first triangles, and how many they have
  Isosurface surface_;
};

double volume_under(const TriangleSoup& surface, const Triangle& t) {
  const auto from_first = [&](size_t corner) { return surface.vertices[t[corner]] - surface.vertices[0]; };
  return from_first(0).dot(from_first(1).cross(from_first(2))) / 6;
}

}  // namespace

Isosurface isosurface(const SampleGrid& grid, const CrossingFinder& find) {
  return Marcher(grid, find).run();
}

double estimate_triangles(const SampleGrid& grid, const CrossingFinder& find) {
  constexpr int kLines = 1500;
  Random random(0);
  double triangles = 0;
  for (size_t axis = 0; axis < 3; ++axis) {
    const auto lines = static_cast<double>(grid[(axis + 1) % 3].size() * grid[(axis + 2) % 3].size());
    for (int i = 0; i < kLines; ++i) {
      GridIndex at{};
      for (size_t own = 0; own < 3; ++own) at[own] = random.bits() % grid[own].size();
      const auto crossings = static_cast<double>(crossings_at(grid, find, axis, at).size());
      triangles += 2.1 * std::min(crossings, static_cast<double>(grid[axis].size())) * lines / kLines;
    }
  }
  return triangles;
}

void restore_volume(Isosurface& surface) {
  const std::vector<Vec3> found = surface.vertices;
  const auto slide = [&](double share) {
    tbb::parallel_for(size_t{0}, found.size(), [&](size_t i) {
      const Vec3 inner(surface.slack[i][0]), along = Vec3(surface.slack[i][1]) - inner;
      const double at = (found[i] - inner).dot(along) / (along.length2() + 1e-300);
      surface.vertices[i] =
          found[i] + along * std::clamp(share, std::min(0.02 - at, 0.0), std::max(0.98 - at, 0.0));
    });
  };
  double low = -0.5, high = 0.5;
  for (double share = 0; high - low > 1e-3; slide(share = (low + high) / 2)) {
    const double ratio = volume_of(surface) / surface.sampled_volume;
    if (!(std::abs(ratio - 1) > 0.002)) break;
    (ratio < 1 ? low : high) = share;
  }
}

double volume_of(const TriangleSoup& surface) {
  double volume = 0;
  for (const Triangle& triangle : surface.triangles) volume += volume_under(surface, triangle);
  return volume;
}

size_t count_parts(const TriangleSoup& surface) {
  std::vector<std::uint32_t> parents(surface.vertices.size());
  std::iota(parents.begin(), parents.end(), 0);
  const auto root = [&](std::uint32_t vertex) {
    while (parents[vertex] != vertex) vertex = parents[vertex] = parents[parents[vertex]];
    return vertex;
  };
  for (const Triangle& triangle : surface.triangles) {
    for (const std::uint32_t corner : triangle) parents[root(corner)] = root(triangle[0]);
  }
  std::vector<double> volumes(parents.size(), 0);
  for (const Triangle& triangle : surface.triangles)
    volumes[root(triangle[0])] += volume_under(surface, triangle);
  return static_cast<size_t>(std::ranges::count_if(volumes, [](double volume) { return volume > 0; }));
}

}  // namespace frond
