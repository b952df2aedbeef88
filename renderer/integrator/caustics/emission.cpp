#include "renderer/integrator/caustics/emission.h"

#include <tbb/parallel_for.h>

#include "renderer/integrator/world_parts.h"

namespace frond {

namespace {

constexpr size_t kPathsPerPart = 1024;

// Each cell has a sequence of points. A sample takes the next `rate` of them, rounded by a phase of the
// cell's own, so the cell is covered evenly by any run of samples.
class PathNumbering {
 public:
  PathNumbering(const EmissionGuide& guide, std::uint64_t seed, int first, int count)
      : guide_(guide), seed_(seed), first_(first), count_(count) {
    starts_.push_back(0);
    for (size_t cell = 0; cell < guide.cells.size(); ++cell)
      starts_.push_back(starts_.back() + before(cell, first + count) - before(cell, first));
  }

  size_t parts() const { return (starts_.back() + kPathsPerPart - 1) / kPathsPerPart; }

  std::vector<LightPath> part(size_t number) const {
    const size_t begin = number * kPathsPerPart, end = std::min(begin + kPathsPerPart, starts_.back());
    std::vector<LightPath> paths;
    paths.reserve(end - begin);
    for (auto cell = static_cast<size_t>(std::ranges::upper_bound(starts_, begin) - starts_.begin()) - 1;
         starts_[cell] < end; ++cell) {
      const BeamCell& own = guide_.cells[cell];
      const double rate = guide_.rates[cell], phase = phase_of(cell);
      const size_t skipped = before(cell, first_);
      for (size_t i = std::max(begin, starts_[cell]); i < std::min(end, starts_[cell + 1]); ++i) {
        const size_t index = skipped + i - starts_[cell];
        const double sample =
            std::clamp<double>((static_cast<double>(index + 1) - phase) / rate, first_, first_ + count_ - 1);
        paths.push_back({&own,
                         {static_cast<std::uint32_t>(mix(seed_ + (index >> 32), cell)),
                          static_cast<std::uint32_t>(index)},
                         static_cast<std::uint32_t>(sample),
                         own.side * own.side / rate});
      }
    }
    return paths;
  }

 private:
  double phase_of(size_t cell) const { return to_unit(mix(~seed_, cell)); }
  size_t before(size_t cell, int sample) const {
    return static_cast<size_t>(sample * guide_.rates[cell] + phase_of(cell));
  }

  const EmissionGuide& guide_;
  std::uint64_t seed_;
  int first_;
  int count_;
  std::vector<size_t> starts_;  // of each cell's paths
};

// What the pilots have found in one cell.
struct CellFindings {
  double squares = 0;  // of their worth
  double count = 0;
  double expected = 0;  // the mean square in the cell that this is a part of

  // A few pilots may all have missed what there is.
  double mean_square() const { return (squares + expected) / (count + 1); }
};

// Noise is least when a cell's share of the paths follows the root of their mean square. A tenth go
// everywhere, since the pilots cannot see everything.
void set_rates(EmissionGuide& guide, std::span<const CellFindings> findings, double paths) {
  double sum = 0;
  guide.rates.clear();
  for (size_t i = 0; i < findings.size(); ++i)
    sum += guide.rates.emplace_back(std::pow(guide.cells[i].side, 2) * std::sqrt(findings[i].mean_square()));
  const double everywhere = sum > 0 && sum < kInfinity ? 0.1 : 1;
  for (size_t i = 0; i < findings.size(); ++i) {
    const double even = std::pow(guide.cells[i].side, 2) / static_cast<double>(guide.beams.size());
    guide.rates[i] =
        paths * (everywhere * even + (everywhere < 1 ? (1 - everywhere) * guide.rates[i] / sum : 0));
  }
}

// Quarters the cells that would get many paths.
void divide_cells(EmissionGuide& guide, std::vector<CellFindings>& findings) {
  constexpr size_t kMostCells = 1 << 14;
  constexpr double kMany = 24;
  for (size_t i = 0; i < guide.cells.size() && guide.cells.size() < kMostCells;) {
    // Twice at once only if there are very many, since the parts then share what little is known.
    if (guide.rates[i] < kMany * (findings[i].count > 0 ? 1 : 16)) {
      ++i;
      continue;
    }
    const BeamCell quarter{guide.cells[i].beam, guide.cells[i].corner, guide.cells[i].side / 2};
    const CellFindings inherited{.expected = findings[i].mean_square()};
    guide.cells[i] = quarter;
    findings[i] = inherited;
    guide.rates[i] /= 4;
    for (const Vec2& step : {Vec2(1, 0), Vec2(0, 1), Vec2(1, 1)}) {
      guide.cells.push_back({quarter.beam, quarter.corner + step * quarter.side, quarter.side});
      findings.push_back(inherited);
      guide.rates.push_back(guide.rates[i]);
    }
  }
}

struct PilotTotals {
  double paths = 0;
  double work = 0;
  double landings = 0;
  double squares = 0;
};

PilotTotals fly_light_pilots(const World& world, const EmissionGuide& guide, std::uint64_t seed,
                             std::vector<CellFindings>& findings) {
  const PathNumbering numbering(guide, seed, 0, 1);
  std::vector<std::vector<LightPath>> parts(numbering.parts());
  tbb::parallel_for(size_t{0}, parts.size(), [&](size_t i) {
    parts[i] = numbering.part(i);
    trace_light_paths(world, guide.beams, {}, parts[i]);
  });
  PilotTotals totals;
  for (const std::vector<LightPath>& part : parts) {
    for (const LightPath& path : part) {
      CellFindings& own = findings[static_cast<size_t>(path.cell - guide.cells.data())];
      const double square = std::isfinite(path.worth * path.worth) ? path.worth * path.worth : 0;
      own.squares += square;
      own.count += 1;
      totals = {totals.paths + 1, totals.work + path.work, totals.landings + path.landings,
                totals.squares + square};
    }
  }
  return totals;
}

}  // namespace

EmissionGuide guide_emission(const World& world, std::vector<CastingBeam> beams, double work,
                             double most_landings) {
  constexpr int kRounds = 8;
  const ImageSettings& image = world.scene().image;
  const double pilots = std::max(std::clamp(0.2 * image.width * image.height, 4096.0, 65536.0),
                                 4.0 * static_cast<double>(beams.size()));
  EmissionGuide guide{std::move(beams)};
  for (std::uint32_t beam = 0; beam < guide.beams.size(); ++beam) guide.cells.push_back({beam});
  std::vector<CellFindings> findings(guide.cells.size());
  PilotTotals totals;
  for (int round = 0; round < kRounds; ++round) {
    set_rates(guide, findings, pilots);
    if (round + 1 < kRounds) divide_cells(guide, findings);
    totals = fly_light_pilots(world, guide, mix(image.seed, static_cast<std::uint64_t>(round)), findings);
    for (CellFindings& own : round == 0 ? std::span(findings) : std::span<CellFindings>())
      own.expected = totals.squares / totals.paths;
  }
  // If the pilots found nothing, a few paths still keep looking.
  // A tiny picture takes no time anyway, and would be too noisy with its share.
  const double least = std::min(32.0 * image.width * image.height, 4096.0);
  const double affordable =
      std::max(work * totals.paths / totals.work, least) / (totals.landings > 0 ? 1 : 16);
  const double paths = std::min(affordable, most_landings * totals.paths / (totals.landings + 1));
  set_rates(guide, findings, paths);
  guide.landings = paths * totals.landings / totals.paths;
  return guide;
}

std::vector<Landings> trace_samples(const World& world, const EmissionGuide& guide, const LandingPlan& plan,
                                    int first, int count) {
  const PathNumbering numbering(guide, mix(~world.scene().image.seed), first, count);
  std::vector<Landings> parts(numbering.parts());
  tbb::parallel_for(size_t{0}, parts.size(), [&](size_t i) {
    std::vector<LightPath> paths = numbering.part(i);
    parts[i] = trace_light_paths(world, guide.beams, plan, paths);
  });
  return parts;
}

}  // namespace frond
