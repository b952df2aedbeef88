#include "scene/fractal/julia/julia_disc.h"

#include <cmath>
#include <utility>

namespace frond {
namespace {

constexpr size_t kMostOrbitSteps = 20'000;

// std::abs guards against overflow, at ten times the cost.
double squared(Complex z) { return z.real() * z.real() + z.imag() * z.imag(); }

// An orbit, held as its offset from that of 0. Near 0, z^2 + c would round z away.
class OffsetOrbit {
 public:
  OffsetOrbit(const std::vector<Complex>& critical, Complex start) : critical_(critical), offset_(start) {}

  Complex point() const { return critical_[index_] + offset_; }

  void advance() {
    const Complex sum = 2.0 * critical_[index_++] + offset_;
    offset_ = {sum.real() * offset_.real() - sum.imag() * offset_.imag(),
               sum.real() * offset_.imag() + sum.imag() * offset_.real()};
    if (index_ + 1 < critical_.size() && squared(point()) >= squared(offset_)) return;
    offset_ = point();
    index_ = 0;
  }

 private:
  const std::vector<Complex>& critical_;
  size_t index_ = 0;
  Complex offset_;
};

// States are sets of letters, and there are two letters, so a few bits hold any set of states.
unsigned states_after(const System& system, unsigned states, unsigned letters) {
  unsigned next = 0;
  for (size_t state = 0; state < system.states.size(); ++state) {
    if ((states >> state & 1) == 0) continue;
    for (const Step& step : system.states[state]) next |= (letters >> step.letter & 1) << step.state;
  }
  return next;
}

// Tells an orbit inside the filled set from one on its edge, where neighbours must drift apart.
class Settling {
 public:
  // `spread` is how far the first derivative has moved a neighbour, and `reach` the disc's from 0.
  bool has_settled(size_t step, double radius, double spread, double reach) {
    constexpr size_t kWindow = 128;
    widest_ = std::max(widest_, radius);
    closest_ = std::min(closest_, reach);
    // On the set, only a pass close to 0 shrinks a disc much, and only by that closeness.
    if (radius <= 1e-4 * widest_ * closest_) return true;
    peak_ = std::max(peak_, spread);
    if (step % kWindow != kWindow - 1) return false;
    stalls_ += peak_ <= last_peak_ ? 1 : 0;
    last_peak_ = std::exchange(peak_, 0);
    return stalls_ == 2;
  }

 private:
  double widest_ = 0;
  double closest_ = 1;
  double peak_ = 0;
  double last_peak_ = 0;
  int stalls_ = 0;
};

}  // namespace

JuliaDynamics dynamics_of(const System& system) {
  const Complex c = std::get<JuliaRoot>(system.code.maps[0]).c;
  JuliaDynamics dynamics{&system, 0.5 + std::sqrt(0.25 + std::abs(c)), {0, c}};
  std::vector<Complex>& orbit = dynamics.critical_orbit;
  while (orbit.size() < 1000 && std::abs(orbit.back()) <= dynamics.escape_radius)
    orbit.push_back(orbit.back() * orbit.back() + c);
  return dynamics;
}

Meets disc_meets(const JuliaDynamics& dynamics, Complex center, double radius, const Prefix& prefix) {
  constexpr double kWide = 0.1;  // past this, a disc's own square soon swamps it
  const bool has_rules = !dynamics.system->code.rules.empty();
  OffsetOrbit orbit(dynamics.critical_orbit, center);
  Settling settling;
  unsigned states = 1;
  double spread = radius;
  Meets verdict = Meets::kLikely;
  for (size_t step = 0; step < kMostOrbitSteps; ++step, orbit.advance()) {
    const Complex z = orbit.point();
    const double size = std::sqrt(squared(z));
    if (size - radius > dynamics.escape_radius) return Meets::kNo;
    if (radius < kWide) verdict = 4 * spread < radius ? Meets::kUnknown : Meets::kLikely;
    if (radius > size + dynamics.escape_radius) return verdict;

    unsigned letters = (z.real() >= -radius ? 1 : 0) | (z.real() <= radius ? 2 : 0);
    if (step < prefix.length) letters &= prefix.letters[step] ? 2 : 1;
    if (has_rules) states = states_after(*dynamics.system, states, letters);
    if (letters == 0 || states == 0) return Meets::kNo;
    if (settling.has_settled(step, radius, spread, size + radius)) return Meets::kNo;
    spread *= 2 * size;
    radius *= 2 * size + radius;
  }
  return Meets::kNo;
}

std::uint32_t address_at(const JuliaDynamics& dynamics, Complex point, const Prefix& prefix,
                         std::uint32_t addresses) {
  OffsetOrbit orbit(dynamics.critical_orbit, point);
  std::uint32_t address = 0;
  for (size_t step = 0; (addresses /= 2) > 0; ++step) {
    if (step < prefix.length ? prefix.letters[step] : orbit.point().real() < 0) address += addresses;
    if (squared(orbit.point()) < 1e60) orbit.advance();
  }
  return address;
}

}  // namespace frond
