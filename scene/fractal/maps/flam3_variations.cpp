// Each is tested against flam3-render's picture of it. Those that give a z take it from Apophysis.
#include "scene/fractal/maps/variation_kit.h"

namespace frond {

namespace fast {
namespace {

// The angle of one of the |power| complex roots, picked at random.
double root_angle(const At& p, double angle, double power) {
  return (angle + kTurn * floor(std::abs(power) * p.die())) / power;
}

double fanned(double angle, double width, double phase) {
  width = kPi * (width * width + kTiny);
  return angle + (fmod(angle + phase, width) > width / 2 ? -width : width) / 2;
}

// Opens `count` gaps in the circle, each `gap` wide.
double wedged(double angle, double gap, double count) {
  return angle * (1 - gap * count / kTurn) + gap * floor((count * angle + kPi) / kTurn);
}

Vec2 wedge_at(const At& p, double r) { return polar(r + p[1], wedged(p.phi() + p[3] * r, p[0], p[2])); }

// z to the power (re + i im), turned further by `angle`.
Vec2 complex_power(const At& p, double re, double im, double angle) {
  const double log_r = log(p.r2()) / 2;
  return polar(exp(re * log_r - im * p.phi()), re * p.phi() + im * log_r + angle);
}

// Of the ellipse through the point, with its foci at -1 and 1.
double semi_major_axis(const At& p) {
  return (std::sqrt(square(p.x + 1) + p.y * p.y) + std::sqrt(square(p.x - 1) + p.y * p.y)) / 2;
}

double root_or_zero(double x) { return std::sqrt(x > 0 ? x : 0); }
double wrapped(double x, double half) {
  return std::copysign(1.0, x) *
         (std::abs(x) > half ? fmod(std::abs(x) + half, 2 * half) - half : std::abs(x));
}
double mirrored_in_cell(double x, double size) {
  return size == 0 ? x : (2 * floor(x / size) + 1) * size - x;
}
double separated(double x, double gap, double inside) {
  return (x > 0 ? 1 : -1) * std::sqrt(x * x + gap * gap) - x * inside;
}
double interleaved(double cell) { return cell >= 0 ? 2 * cell : -2 * cell - 1; }

Vec2 complex_sin(const At& p) { return {sin(p.x) * cosh(p.y), cos(p.x) * sinh(p.y)}; }
Vec2 complex_cos(const At& p) { return {cos(p.x) * cosh(p.y), -sin(p.x) * sinh(p.y)}; }
Vec2 complex_sinh(const At& p) { return {sinh(p.x) * cos(p.y), cosh(p.x) * sin(p.y)}; }
Vec2 complex_cosh(const At& p) { return {cosh(p.x) * cos(p.y), sinh(p.x) * sin(p.y)}; }

constexpr Vec2 kOne(1, 0);

constexpr std::array kFlam3{
    kind("linear", [](const At& p) { return p.xy(); }),
    kind("sinusoidal", [](const At& p) { return Vec2(sin(p.x), sin(p.y)); }),
    kind("spherical", [](const At& p) { return p.xy() * (1 / (p.r2() + kTiny)); }),
    kind("swirl", [](const At& p) { return product(p.xy(), swapped(polar(1, p.r2()))); }),
    kind("horseshoe", [](const At& p) { return product(p.xy(), p.xy()) * (1 / (p.r() + kTiny)); }),
    kind("polar", [](const At& p) { return Vec2(p.theta() / kPi, p.r() - 1); }),
    kind("handkerchief",
         [](const At& p) { return Vec2(sin(p.theta() + p.r()), cos(p.theta() - p.r())) * p.r(); }),
    kind("heart", [](const At& p) { return polar(p.r(), p.r() * p.theta() - kPi / 2); }),
    kind("disc", [](const At& p) { return swapped(polar(p.theta() / kPi, kPi * p.r())); }),
    kind("spiral",
         [](const At& p) {
           const double r = p.r() + kTiny;
           return Vec2(p.y / r + sin(r), p.x / r - cos(r)) / r;
         }),
    kind("hyperbolic", [](const At& p) { return Vec2(p.x / (p.r2() + kTiny), p.y); }),
    kind("diamond", [](const At& p) { return p.xy() * polar(1 / p.r(), p.r()); }),
    kind("ex",
         [](const At& p) {
           const double a = sin(p.theta() + p.r()), b = cos(p.theta() - p.r());
           return Vec2(a * a * a + b * b * b, a * a * a - b * b * b) * p.r();
         }),
    kind("julia", "", 1, [](const At& p) { return polar(std::sqrt(p.r()), root_angle(p, p.theta(), 2)); }),
    kind("bent", [](const At& p) { return Vec2(p.x < 0 ? 2 * p.x : p.x, p.y < 0 ? p.y / 2 : p.y); }),
    kind("waves",
         [](const At& p) {
           return p.xy() +
                  Vec2(p[2] * sin(p.y / (p[0] * p[0] + kTiny)), p[3] * sin(p.x / (p[1] * p[1] + kTiny)));
         }),
    kind("fisheye", [](const At& p) { return swapped(p.xy()) * (2 / (p.r() + 1)); }),
    kind("popcorn",
         [](const At& p) { return p.xy() + Vec2(p[0] * sin(tan(3 * p.y)), p[1] * sin(tan(3 * p.x))); }),
    kind("exponential", [](const At& p) { return polar(exp(p.x - 1), kPi * p.y); }),
    kind("power", [](const At& p) { return swapped(p.xy()) * pow(p.r(), p.x / p.r() - 1); }),
    kind("cosine", [](const At& p) { return Vec2(cos(kPi * p.x) * cosh(p.y), -sin(kPi * p.x) * sinh(p.y)); }),
    kind("rings",
         [](const At& p) {
           const double width = p[0] * p[0] + kTiny;
           return swapped(p.xy()) * ((fmod(p.r() + width, 2 * width) - width) / p.r() + 1 - width);
         }),
    kind("fan", [](const At& p) { return polar(p.r(), fanned(p.theta(), p[0], p[1])); }),
    kind("blob", "low high=1 waves=1",
         [](const At& p) { return p.xy() * (p[0] + (p[1] - p[0]) * (1 + sin(p[2] * p.theta())) / 2); }),
    kind("pdj", "a b c d",
         [](const At& p) {
           return Vec2(sin(p[0] * p.y) - cos(p[1] * p.x), sin(p[2] * p.x) - cos(p[3] * p.y));
         }),
    kind("fan2", "x y", [](const At& p) { return swapped(polar(p.r(), fanned(p.theta(), p[0], p[1]))); }),
    kind("rings2", "val",
         [](const At& p) {
           const double width = p[0] * p[0] + kTiny;
           return p.xy() * ((fmod(p.r() + width, 2 * width) - width) / p.r() + 1 - width);
         }),
    kind("eyefish", [](const At& p) { return p.xy() * (2 / (p.r() + 1)); }),
    kind("bubble", [](const At& p) { return Vec3(p.x, p.y, 2) * (4 / (p.r2() + 4)) - Vec3(0, 0, 1); }),
    kind("cylinder", [](const At& p) { return Vec3(sin(p.x), p.y, cos(p.x)); }),
    kind("perspective", "angle dist",
         [](const At& p) {
           const Vec2 tilt = polar(1, p[0] * kPi / 2);
           return Vec2(p.x, p.y * tilt.x) * (p[1] / (p[1] - p.y * tilt.y));
         }),
    kind("noise", "", 2, [](const At& p) { return p.xy() * polar(p.die(0), kTurn * p.die(1)); }),
    kind("julian", "power=1 dist=1", 1,
         [](const At& p) { return polar(pow(p.r2(), p[1] / p[0] / 2), root_angle(p, p.phi(), p[0])); }),
    kind("juliascope", "power=1 dist=1", 1,
         [](const At& p) {
           const double half_root = floor(std::abs(p[0]) * p.die()) / 2;
           return polar(pow(p.r2(), p[1] / p[0] / 2),
                        root_angle(p, half_root == floor(half_root) ? p.phi() : -p.phi(), p[0]));
         }),
    kind("blur", "", 2, [](const At& p) { return polar(p.die(0), kTurn * p.die(1)); }),
    kind("gaussian_blur", "", 5, [](const At& p) { return polar(p.bell(), kTurn * p.die(4)); }),
    kind("radial_blur", "angle", 4,
         [](const At& p) {
           const Vec2 amounts = polar(p.w * p.bell(), p[0] * kPi / 2);
           return product(p.xy(), polar(1, amounts.y) + Vec2(amounts.x - 1, 0)) / p.w;
         }),
    kind("pie", "slices=6 rotation thickness=0.5", 3,
         [](const At& p) {
           return polar(p.die(0), p[1] + kTurn * (trunc(p.die(1) * p[0] + 0.5) + p.die(2) * p[2]) / p[0]);
         }),
    kind("ngon", "sides=5 power=3 circle=1 corners=2",
         [](const At& p) {
           const double sector = kTurn / p[0];
           const double within = p.phi() - sector * floor(p.phi() / sector);
           const double secant = 1 / (cos(within > sector / 2 ? within - sector : within) + kTiny);
           return p.xy() * ((p[3] * (secant - 1) + p[2]) / (pow(p.r2(), p[1] / 2) + kTiny));
         }),
    kind("curl", "c1=1 c2",
         [](const At& p) { return quotient(p.xy(), kOne + p.xy() * p[0] + product(p.xy(), p.xy()) * p[1]); }),
    kind("rectangles", "x=1 y=1",
         [](const At& p) { return Vec2(mirrored_in_cell(p.x, p[0]), mirrored_in_cell(p.y, p[1])); }),
    kind("arch", "", 1,
         [](const At& p) { return Vec2(1, tan(p.die() * p.w * kPi)) * sin(p.die() * p.w * kPi); }),
    kind("tangent", [](const At& p) { return Vec2(sin(p.x), sin(p.y)) / cos(p.y); }),
    kind("square", "", 2, [](const At& p) { return Vec2(p.die(0) - 0.5, p.die(1) - 0.5); }),
    kind("rays", "", 1,
         [](const At& p) {
           return Vec2(cos(p.x), sin(p.y)) * (p.w * tan(p.w * p.die() * kPi) / (p.r2() + kTiny));
         }),
    kind("blade", "", 1,
         [](const At& p) {
           const Vec2 turn = polar(p.x, p.die() * p.w * p.r());
           return Vec2(turn.x + turn.y, turn.x - turn.y);
         }),
    kind("secant2", [](const At& p) { return Vec2(p.x, 1 / cos(p.w * p.r()) - side_of(cos(p.w * p.r()))); }),
    kind("twintrian", "", 1,
         [](const At& p) {
           const Vec2 turn = polar(1, p.die() * p.w * p.r());
           const double level = log(turn.y * turn.y + 1e-31) * std::numbers::log10e + turn.x;
           return Vec2(level, level - kPi * turn.y) * p.x;
         }),
    kind("cross", [](const At& p) { return p.xy() / std::sqrt(square(p.x * p.x - p.y * p.y) + kTiny); }),
    kind("disc2", "rot twist",
         [](const At& p) {
           const double excess = std::copysign(std::max(std::abs(p[1]) - kTurn, 0.0), p[1]);
           return (swapped(polar(1, p[0] * kPi * (p.x + p.y))) + (polar(1, p[1]) - kOne) * (1 + excess)) *
                  (p.theta() / kPi);
         }),
    kind("super_shape", "rnd m n1=1 n2=1 n3=1 holes", 1,
         [](const At& p) {
           const Vec2 turn = polar(1, (p[1] * p.phi() + kPi) / 4);
           const double outline = pow(pow(std::abs(turn.x), p[3]) + pow(std::abs(turn.y), p[4]), -1 / p[2]);
           return p.xy() * ((p[0] * p.die() + (1 - p[0]) * p.r() - p[5]) * outline / p.r());
         }),
    kind("flower", "petals holes", 1,
         [](const At& p) { return p.xy() * ((p.die() - p[1]) * cos(p[0] * p.phi()) / p.r()); }),
    kind("conic", "eccentricity=1 holes", 1,
         [](const At& p) { return p.xy() * ((p.die() - p[1]) * p[0] / (p.r() + p[0] * p.x)); }),
    kind(
        "parabola", "height width", 2,
        [](const At& p) { return Vec2(p[0] * square(sin(p.r())) * p.die(0), p[1] * cos(p.r()) * p.die(1)); }),
    kind("bent2", "x=1 y=1",
         [](const At& p) { return p.xy() * Vec2(p.x < 0 ? p[0] : 1, p.y < 0 ? p[1] : 1); }),
    kind("bipolar", "shift",
         [](const At& p) {
           const double ratio = (square(p.x + 1) + p.y * p.y) / (square(p.x - 1) + p.y * p.y);
           return Vec2(log(ratio) / kTurn, wrapped(atan2(2 * p.y, p.r2() - 1) / kPi - p[0], 1));
         }),
    kind("boarders", "", 1,
         [](const At& p) {
           const Vec2 cell(round(p.x), round(p.y));
           const Vec2 within = p.xy() - cell;
           const double to_border = 0.25 / std::max(std::abs(within.x), std::abs(within.y));
           return cell + within * (0.5 + (p.die() < 0.75 ? to_border : 0));
         }),
    kind("butterfly",
         [](const At& p) {
           const Vec2 tall(p.x, 2 * p.y);
           return tall * std::sqrt(16 / (3 * kPi) * std::abs(p.x * p.y) / (tall.length2() + kTiny));
         }),
    kind("cell", "size=1",
         [](const At& p) {
           const Vec2 cell(floor(p.x / p[0]), floor(p.y / p[0]));
           return (p.xy() + (Vec2(interleaved(cell.x), interleaved(cell.y)) - cell) * p[0]) * Vec2(1, -1);
         }),
    kind("cpow", "r=1 i power=1", 1,
         [](const At& p) {
           return complex_power(p, p[0] / p[2], p[1] / p[2], kTurn / p[2] * floor(p[2] * p.die()));
         }),
    kind("curve", "xamp yamp xlength=1 ylength=1",
         [](const At& p) {
           return p.xy() + Vec2(p[0] * exp(-p.y * p.y / (p[2] * p[2] + 1e-20)),
                                p[1] * exp(-p.x * p.x / (p[3] * p[3] + 1e-20)));
         }),
    kind("edisc",
         [](const At& p) {
           const double axis = semi_major_axis(p);
           const Vec2 turn = polar(1 / 11.57034632, log(axis + root_or_zero(axis - 1)));
           const double angle = acos(p.x / axis);
           return turn * Vec2(cosh(angle), p.y > 0 ? sinh(angle) : -sinh(angle));
         }),
    kind("elliptic",
         [](const At& p) {
           const double axis = semi_major_axis(p);
           return Vec2(kPi / 2 - acos(p.x / axis), (p.y > 0 ? 1 : -1) * log(axis + root_or_zero(axis - 1))) *
                  (2 / kPi);
         }),
    kind("escher", "beta",
         [](const At& p) { return complex_power(p, (1 + cos(p[0])) / 2, sin(p[0]) / 2, 0); }),
    kind("foci", [](const At& p) { return Vec2(sinh(p.x), sin(p.y)) / (cosh(p.x) - cos(p.y)); }),
    kind("lazysusan", "spin space twist x y",
         [](const At& p) {
           const Vec2 center(p[3], -p[4]);
           const Vec2 from = p.xy() - center;
           const double r = std::sqrt(from.length2());
           return product(from, pick(r < p.w, polar(1, p[0] + p[2] * (p.w - r)), {1 + p[1] / r, 0})) +
                  center / p.w;
         }),
    kind(
        "loonie",
        [](const At& p) { return p.xy() * (p.r2() < p.w * p.w ? root_or_zero(p.w * p.w / p.r2() - 1) : 1); }),
    kind("pre_blur", "", 5, [](const At& p) { return polar(p.bell(), kTurn * p.die(4)); }),
    kind("modulus", "x y", [](const At& p) { return Vec2(wrapped(p.x, p[0]), wrapped(p.y, p[1])); }),
    kind("oscilloscope", "separation=1 frequency=3.14159265359 amplitude=1 damping",
         [](const At& p) {
           const double edge = p[0] + p[2] * exp(-std::abs(p.x) * p[3]) * cos(kTurn * p[1] * p.x);
           return Vec2(p.x, std::abs(p.y) <= edge ? -p.y : p.y);
         }),
    kind("polar2", [](const At& p) { return Vec2(p.theta(), log(p.r2()) / 2) * (1 / kPi); }),
    kind("popcorn2", "x y c",
         [](const At& p) { return p.xy() + Vec2(p[0] * sin(tan(p[2] * p.y)), p[1] * sin(tan(p[2] * p.x))); }),
    kind("scry", [](const At& p) { return p.xy() * (1 / (p.r() * (p.w * p.r2() + 1))); }),
    kind("separation", "x xinside y yinside",
         [](const At& p) { return Vec2(separated(p.x, p[0], p[1]), separated(p.y, p[2], p[3])); }),
    kind("split", "xsize ysize",
         [](const At& p) {
           return p.xy() * Vec2(side_of(cos(kPi * p[1] * p.y)), side_of(cos(kPi * p[0] * p.x)));
         }),
    kind("splits", "x y",
         [](const At& p) { return p.xy() + Vec2(side_of(p.x) * p[0], side_of(p.y) * p[1]); }),
    kind("stripes", "space warp",
         [](const At& p) {
           const double within = p.x - floor(p.x + 0.5);
           return p.xy() + Vec2(-p[0], p[1] * within) * within;
         }),
    kind("wedge", "angle hole count=1 swirl", [](const At& p) { return wedge_at(p, p.r()); }),
    kind("wedge_julia", "angle count=1 power=1 dist", 1,
         [](const At& p) {
           return polar(pow(p.r2(), p[3] / p[2] / 2), wedged(root_angle(p, p.phi(), p[2]), p[0], p[1]));
         }),
    kind("wedge_sph", "angle hole count=1 swirl",
         [](const At& p) { return wedge_at(p, 1 / (p.r() + kTiny)); }),
    kind("whorl", "inside outside",
         [](const At& p) { return product(p.xy(), polar(1, (p.r() < p.w ? p[0] : p[1]) / (p.w - p.r()))); }),
    kind("waves2", "freqx scalex freqy scaley",
         [](const At& p) { return p.xy() + Vec2(p[1] * sin(p[0] * p.y), p[3] * sin(p[2] * p.x)); }),
    kind("exp", [](const At& p) { return polar(exp(p.x), p.y); }),
    kind("log", [](const At& p) { return Vec2(log(p.r2()) / 2, p.phi()); }),
    kind("sin", [](const At& p) { return complex_sin(p); }),
    kind("cos", [](const At& p) { return complex_cos(p); }),
    kind("tan", [](const At& p) { return quotient(complex_sin(p), complex_cos(p)); }),
    kind("sec", [](const At& p) { return quotient(kOne, complex_cos(p)); }),
    kind("csc", [](const At& p) { return quotient(kOne, complex_sin(p)); }),
    kind("cot", [](const At& p) { return quotient(complex_cos(p), complex_sin(p)); }),
    kind("sinh", [](const At& p) { return complex_sinh(p); }),
    kind("cosh", [](const At& p) { return complex_cosh(p); }),
    kind("tanh", [](const At& p) { return quotient(complex_sinh(p), complex_cosh(p)); }),
    kind("sech", [](const At& p) { return quotient(kOne, complex_cosh(p)); }),
    kind("csch", [](const At& p) { return quotient(kOne, complex_sinh(p)); }),
    kind("coth", [](const At& p) { return quotient(complex_cosh(p), complex_sinh(p)) * Vec2(1, -1); }),
    kind("auger", "sym weight=0.5 freq=1 scale=1",
         [](const At& p) {
           return p.xy() + Vec2(p[0] * sin(p[2] * p.y) * (p[3] / 2 + std::abs(p.x)),
                                sin(p[2] * p.x) * (p[3] / 2 + std::abs(p.y))) *
                               p[1];
         }),
    kind("flux", "spread",
         [](const At& p) {
           const Vec2 left(p.x + p.w, p.y), right(p.x - p.w, p.y);
           const double size = std::sqrt(std::sqrt(left.length2() / right.length2()));
           return polar((2 + p[0]) * size, (atan2(p.y, right.x) - atan2(p.y, left.x)) / 2);
         }),
    kind("mobius", "re_a im_a re_b im_b re_c im_c re_d im_d", [](const At& p) {
      return quotient(product(p.xy(), {p[0], p[1]}) + Vec2(p[2], p[3]),
                      product(p.xy(), {p[4], p[5]}) + Vec2(p[6], p[7]));
    })};
static_assert(kFlam3.size() == 99);

}  // namespace
}  // namespace fast

std::span<const VariationKind> flam3_variations() { return fast::kFlam3; }

}  // namespace frond
