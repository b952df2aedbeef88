#include "renderer/geometry/exits.h"

namespace frond {

namespace {

constexpr auto kGrowth = static_cast<float>(kWeld);
// A ray that is this close to leaving is no longer held, or rounding could keep it there.
constexpr float kAsGoodAsOut = kGrowth / 2;

constexpr std::array<HalfSpace, 6> kCubeFaces{
    {{{1, 0, 0}, 1}, {{-1, 0, 0}, 1}, {{0, 1, 0}, 1}, {{0, -1, 0}, 1}, {{0, 0, 1}, 1}, {{0, 0, -1}, 1}}};

Vec3f three_at(const Row* rows, size_t slot) { return {rows[0][slot], rows[1][slot], rows[2][slot]}; }

void leave_spheres(const Row* rows, const Vec3f& point, const Vec3f& direction, Exits& exits) {
  const float pace = std::sqrt(direction.length2());
  const Vec3f way = direction / pace;
  exits.holding = lanes_where([&](size_t slot) {
    const Vec3f from = point - three_at(rows, slot);
    const float radius = rows[3][slot], passed = from.dot(way);
    const Vec3f miss = from - way * passed;
    const float inside = radius * radius - miss.length2(), half = std::sqrt(max_of(inside, 0.0f));
    exits.distance[slot] = (half - passed) / pace;
    exits.normal.set(slot, miss + way * half);
    return all_hold(inside > 0, half + passed >= 0, half - passed > kAsGoodAsOut);
  });
}

void leave_boxes(const Row* rows, const Vec3f& point, const Vec3f& direction, Exits& exits) {
  const Vec3f side(std::copysign(1.0f, direction.x), std::copysign(1.0f, direction.y),
                   std::copysign(1.0f, direction.z));
  const Vec3f per_pace = Vec3f(1) / (direction * side + Vec3f(1e-30f));
  exits.holding = lanes_where([&](size_t slot) {
    const Vec3f passed = (point - three_at(rows, slot)) * side,
                half = three_at(rows + 3, slot) + Vec3f(kGrowth);
    const Vec3f distances = (half - passed) * per_pace;
    const float least = -max_of(-distances);
    const float x = select(distances.x == least, 1.0f, 0.0f), y = select(distances.y == least, 1 - x, 0.0f);
    exits.distance[slot] = least;
    exits.normal.set(slot, side * Vec3f(x, y, 1 - x - y));
    return all_hold(max_of(passed - half) < -kAsGoodAsOut, max_of(-passed - half) < 0);
  });
}

void leave_polytopes(const Row* rows, std::span<const HalfSpace> faces, const Vec3f& point,
                     const Vec3f& direction, Exits& exits) {
  Row least_room;
  least_room.fill(1);
  exits.distance.fill(1e30f);
  exits.normal = {};
  for (const HalfSpace& face : faces) {
    for_all_lanes([&, own = Vec3f(face.normal), offset = static_cast<float>(face.offset)](size_t slot) {
      const Vec3f normal = three_at(rows + 3, slot) * own.x + three_at(rows + 6, slot) * own.y +
                           three_at(rows + 9, slot) * own.z;
      const float length = std::sqrt(normal.length2()), pace = normal.dot(direction);
      const float room = offset + kGrowth * length - normal.dot(point - three_at(rows, slot)),
                  distance = room / pace;
      const bool is_nearest = all_hold(pace > 0, distance < exits.distance[slot]);
      exits.distance[slot] = select(is_nearest, distance, exits.distance[slot]);
      exits.normal.set_if(is_nearest, slot, normal);
      least_room[slot] = min_of(least_room[slot], room - select(pace > 0, kAsGoodAsOut * length, 0.0f));
    });
  }
  exits.holding = first_lanes(kLanes) & ~lanes_not_positive(least_room);
}

}  // namespace

FROND_WIDE Exits exits_from(const LeafBlocks& blocks, size_t block, const Vec3f& point,
                            const Vec3f& direction) {
  const Row* const rows = &blocks.rows[block * rows_of(blocks.kind)];
  Exits exits;
  if (blocks.kind == LeafKind::kSphere) {
    leave_spheres(rows, point, direction, exits);
  } else if (blocks.kind == LeafKind::kBox) {
    leave_boxes(rows, point, direction, exits);
  } else {
    leave_polytopes(rows, blocks.kind == LeafKind::kCube ? kCubeFaces : blocks.source.faces(), point,
                    direction, exits);
  }
  return exits;
}

}  // namespace frond
