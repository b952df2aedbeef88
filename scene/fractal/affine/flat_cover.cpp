#include "scene/fractal/affine/flat_cover.h"

#include <cmath>
#include <deque>

#include "scene/base/limits.h"
#include "scene/base/stretch.h"
#include "scene/fractal/affine/cover.h"

namespace frond {
namespace {

constexpr size_t kPageSide = FlatCover::kPageSide;
static_assert(limits::kAddresses.most <= 1 << 20 && sizeof(FlatCell) == 4);

// The pages of every state, one raster after another.
struct FlatSearch {
  FlatCover cover;
  size_t pages_per_state = 0;
  std::vector<bool> is_waiting;
  std::deque<size_t> waiting;
  double bytes = 0;
};

void add_to_raster(FlatSearch& search, size_t state, const Vec2& place, std::uint32_t address) {
  const Imath::Vec2<size_t>& size = search.cover.size;
  const Vec2 extent(size * kPageSide);
  if (!(place.x >= 0 && place.y >= 0 && place.x < extent.x && place.y < extent.y)) return;
  const auto x = static_cast<std::uint32_t>(32 * place.x);
  const auto y = static_cast<std::uint32_t>(32 * place.y);
  const size_t index = state * search.pages_per_state + y / 32 / kPageSide * size.x + x / 32 / kPageSide;
  std::unique_ptr<FlatCover::Page>& page = search.cover.pages[index];
  if (!page) {
    page = std::make_unique<FlatCover::Page>();
    search.bytes += sizeof(FlatCover::Page);
  }
  FlatCell& cell = (*page)[y / 32 % kPageSide * kPageSide + x / 32 % kPageSide];
  if (cell.is_set) return;
  cell = {true, true, x & 31, y & 31, address & 0xfffff};
  if (!search.is_waiting[index]) search.waiting.push_back(index);
  search.is_waiting[index] = true;
}

std::vector<Point> take_fresh_points(FlatSearch& search, size_t index) {
  const size_t row = index % search.pages_per_state / search.cover.size.x;
  const Vec2 corner(Imath::Vec2<size_t>(index % search.cover.size.x, row) * kPageSide);
  std::vector<Point> points;
  for (size_t y = 0; y < kPageSide; ++y) {
    for (size_t x = 0; x < kPageSide; ++x) {
      FlatCell& cell = (*search.cover.pages[index])[y * kPageSide + x];
      if (!cell.is_fresh) continue;
      cell.is_fresh = false;
      const Vec2 place = corner + Vec2(Imath::Vec2<size_t>(x, y)) + Vec2(cell.x + 0.5, cell.y + 0.5) / 32;
      points.push_back({{place.x, place.y, 0}, cell.address});
    }
  }
  search.is_waiting[index] = false;
  return points;
}

}  // namespace

std::optional<FlatCover> flat_cover(const Attractor& attractor, const Affine& chart, const Vec2& extent,
                                    std::uint32_t addresses, double most_bytes) {
  constexpr size_t kWords = 32;
  const System& system = attractor.system;
  const Vec2 pages = extent / kPageSide + Vec2(1);
  const double table_bytes = 8 * pages.x * pages.y * static_cast<double>(system.states.size());
  if (!(table_bytes < most_bytes / 8 && std::max(extent.x, extent.y) < 1e6)) return std::nullopt;
  FlatSearch search{.cover = {.size = Imath::Vec2<size_t>(pages)}, .bytes = table_bytes};
  search.pages_per_state = search.cover.size.x * search.cover.size.y;
  search.cover.pages.resize(search.pages_per_state * system.states.size());
  search.is_waiting.resize(search.cover.pages.size());

  auto moves = moves_by_inner_state(system, kWords, addresses);
  double slowest = 0;
  for (size_t state = 0; state < moves.size(); ++state) {
    for (Move& move : moves[state]) {
      move.word.map = flattened(chart * move.word.map * inverse(chart));
      slowest = std::max(slowest, norm(move.word.map.linear));
    }
    const Point start = point_of(system, state, addresses);
    const Vec3 place = chart(start.position);
    add_to_raster(search, state, {place.x, place.y}, start.address);
  }
  for (; !search.waiting.empty(); search.waiting.pop_front()) {
    if (search.bytes > most_bytes) return std::nullopt;
    const size_t index = search.waiting.front();
    const std::vector<Point> points = take_fresh_points(search, index);
    for (const auto& [word, outer] : moves[index / search.pages_per_state]) {
      const std::uint32_t divisor = addresses / word.address.open;
      for (const Point& point : points) {
        const Vec3 image = word.map(point.position);
        add_to_raster(search, outer, {image.x, image.y}, word.address.value + point.address / divisor);
      }
    }
  }
  search.cover.pages.resize(search.pages_per_state);
  search.cover.gap = slowest < 1 ? (1 + 1.0 / 32) * std::sqrt(2) / (1 - slowest) : kInfinity;
  return std::move(search.cover);
}

}  // namespace frond
