#include "scene/fractal/maps/variation_kit.h"

namespace frond {

namespace fast {
namespace {

// These two read the weight as an angle, in quarter turns. They divide by it since the caller multiplies.
Vec3 turned_about_x(const At& p) {
  const Vec2 turned = product({p.z, p.y}, polar(1, p.w * kPi / 2));
  return Vec3(p.x, turned.y, turned.x) / p.w;
}

Vec3 turned_about_y(const At& p) {
  const Vec2 turned = product({p.x, p.z}, polar(1, p.w * kPi / 2));
  return Vec3(turned.x, p.y, turned.y) / p.w;
}

Vec2 root_direction(const At& p) {
  return polar(1, (p.phi() + kTurn * floor(std::abs(p[0]) * p.die())) / p[0]);
}

// A lens, with a twist, in each cell of a grid.
Vec2 bubble_wrap(const At& p) {
  const double size = p[0], radius = size / 2 / (1 + p[1] * p[1]);
  const double gain = p[2] * p[2] / (radius + 1e-6) + 1e-6;
  const double rim = gain * radius > 2 ? 1 : gain * radius / (square(gain * radius) / 4 + 1);
  const Vec2 center = Vec2(floor(p.x / size) + 0.5, floor(p.y / size) + 0.5) * size;
  const Vec2 within = (p.xy() - center) * gain;
  const Vec2 bulged = within * (radius / rim / (within.length2() / 4 + 1));
  const double twist = p[3] + (p[4] - p[3]) * bulged.length2() / (radius * radius);
  return pick(within.length2() < square(gain * radius), center + product(bulged, polar(1, -twist)), p.xy());
}

constexpr std::array kApophysis{
    kind("linear3D", [](const At& p) { return Vec3(p.x, p.y, p.z); }),
    kind("flatten", [](const At& p) { return Vec3(p.x / p.w, p.y / p.w, 0); }),
    kind("spherical3D", [](const At& p) { return Vec3(p.x, p.y, p.z) * (1 / (p.r2() + p.z * p.z + kTiny)); }),
    kind("hemisphere", [](const At& p) { return Vec3(p.x, p.y, 1) * (1 / std::sqrt(p.r2() + 1)); }),
    kind("julia3D", "power=2", 1,
         [](const At& p) {
           const double z = p.z / std::abs(p[0]);
           return with_z(root_direction(p) * p.r(), z) * pow(p.r2() + z * z, (1 / p[0] - 1) / 2);
         }),
    kind("julia3Dz", "power=2", 1,
         [](const At& p) {
           return with_z(root_direction(p), p.z / (p.r() * std::abs(p[0]))) * pow(p.r2(), 0.5 / p[0]);
         }),
    kind("blur3D", "", 6,
         [](const At& p) {
           const Vec2 tilt = polar(p.bell(), kPi * p.die(4));
           return with_z(polar(tilt.y, kTurn * p.die(5)), tilt.x);
         }),
    kind("zblur", "", 4, [](const At& p) { return Vec3(0, 0, p.bell()); }),
    kind("zscale", [](const At& p) { return Vec3(0, 0, p.z); }),
    kind("ztranslate", [](const At&) { return Vec3(0, 0, 1); }),
    kind("zcone", [](const At& p) { return Vec3(0, 0, p.r()); }),
    kind("curl3D", "cx cy cz",
         [](const At& p) {
           const Vec3 point(p.x, p.y, p.z), curl(p[0], -p[1], p[2]);
           return (point + curl * point.length2()) *
                  (1 / (point.length2() * curl.length2() + 2 * curl.dot(point) + 1));
         }),
    kind("pre_zscale", [](const At& p) { return Vec3(p.x / p.w, p.y / p.w, p.z); }),
    kind("pre_rotate_x", [](const At& p) { return turned_about_x(p); }),
    kind("pre_rotate_y", [](const At& p) { return turned_about_y(p); }),
    kind("post_rotate_x", [](const At& p) { return turned_about_x(p); }),
    kind("post_rotate_y", [](const At& p) { return turned_about_y(p); }),
    kind("bwraps", "cellsize=1 space gain=1 inner_twist outer_twist",
         [](const At& p) { return bubble_wrap(p); }),
    kind("sineblur", "power=1", 2,
         [](const At& p) { return polar(acos(2 * pow(p.die(0), p[0]) - 1) / kPi, kTurn * p.die(1)); })};

}  // namespace
}  // namespace fast

std::span<const VariationKind> apophysis_variations() { return fast::kApophysis; }

}  // namespace frond
