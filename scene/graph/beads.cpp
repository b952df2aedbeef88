#include "scene/graph/beads.h"

#include <cmath>

#include "scene/base/stretch.h"
#include "scene/fractal/flame/solid_flame.h"
#include "scene/fractal/group/group.h"
#include "scene/fractal/julia/julia_cells.h"
#include "scene/fractal/nonlinear/nonlinear.h"
#include "scene/graph/budget.h"
#include "scene/graph/packing.h"

namespace frond {
namespace {

constexpr double kMostCells = 4e6;  // in one cover, and beads in one cloud, unless the scene names a number

Resolution resolution_of(const Survey& survey, const LodRequirements& lod, const Word& word) {
  std::vector<Vec3> corners;
  append_mapped(survey.spec.transform * word.map, survey.attractor.hulls[word.state], corners);
  return resolution_over(lod, corners);
}

// Pieces that each need about one size of bead throughout.
std::vector<Word> even_pieces(const Survey& survey, const LodRequirements& lod) {
  const GeometrySpec& spec = survey.spec;
  if (spec.cells) return {first_word(spec)};
  const auto urgency = [&](const Word& word) {
    const Resolution needed = resolution_of(survey, lod, word);
    if (needed.coarsest < kEvenSpread * needed.finest) return 0.0;
    const double width = 2 * survey.attractor.ball.radius * norm(spec.transform.linear * word.map.linear);
    return width / (spec.detail * needed.finest) - 48;
  };
  return divide(survey.attractor.system, first_word(spec), 50'000, urgency).pieces;
}

// A piece, with the size of its beads in the scene and that of their cells before its word is applied.
struct Pour {
  Word word;
  double diameter = 0;
  double cell = 0;
};

// Rounds the cells down to half octaves of the finest, so that pieces share covers.
std::map<double, std::vector<Pour>> by_cell(const std::vector<Pour>& pours) {
  double finest = kInfinity;
  for (const Pour& pour : pours) finest = std::min(finest, pour.cell);
  std::map<double, std::vector<Pour>> groups;
  for (const Pour& pour : pours) {
    groups[finest * std::exp2(std::floor(2 * std::log2(pour.cell / finest)) / 2)].push_back(pour);
  }
  return groups;
}

}  // namespace

size_t random_points(const Survey& survey) {
  // A fallback stands in for a method that would miss nothing, so it tries harder.
  return static_cast<size_t>(
      survey.spec.points.value_or(survey.spec.method == Method::kRandom ? 50'000 : 2'000'000));
}

BeadBuilder::BeadBuilder(const Survey& survey, Graph& graph, double memory_budget)
    : survey_(survey), graph_(graph), most_bytes_(bytes_for(0, 0, kMostCells)) {
  // While it is built, a bead takes about three times its final size.
  if (survey.method == Method::kRandom && !survey.spec.code.flame)
    require_memory(3 * bytes_for(0, 0, static_cast<double>(random_points(survey))), memory_budget,
                   "`points`");
  const bool by_covers = survey.spec.cells || !(is_julia(survey.spec.code) || survey.spec.code.group);
  if (survey.method != Method::kRandom && !survey.spec.depth && by_covers)
    cells_ = count_cells(survey.attractor);
  if (survey.spec.cells) {
    const double cell = max_component(box_around(survey.attractor.hulls[0]).size()) / *survey.spec.cells;
    require_memory(3 * bytes_for(0, 0, cells_->at(cell)), memory_budget, "`cells`");
  }
  most_bytes_ = std::min(most_bytes_, std::max(memory_budget / 3, 1e6));
}

ModelRoot BeadBuilder::build(const LodRequirements& lod) {
  // Shadows and images give way first, so that they never cost the camera its detail.
  for (LodRequirements limited = lod; !is_direct(lod) && limited.most_gain > 1;) {
    if (const std::optional<ModelRoot> built = try_build(limited, 1)) return *built;
    limited.most_gain = limited.most_gain > 64 ? 64 : limited.most_gain / 4;
    slighted_indirect_ = true;
  }
  for (double coarsen = 1;; coarsen *= is_nonlinear(survey_.spec.code) ? 1.5 : 1.25) {
    if (coarsen > 1e20) throw InputError("this code has too many leaves at any size");
    const std::optional<ModelRoot> built = try_build(LodRequirements{lod.view}, coarsen);
    if (!built) continue;
    coarsening_ = std::max(coarsening_, coarsen);
    return *built;
  }
}

std::optional<ModelRoot> BeadBuilder::try_build(const LodRequirements& lod, double coarsen) {
  // Each of these takes some 100 bytes while it is built.
  constexpr double kMostBeforePacking = 1.8e6;
  const GeometrySpec& spec = survey_.spec;
  if (spec.code.flame || (is_nonlinear(spec.code) && survey_.method != Method::kRandom))
    return try_bent(lod, coarsen);
  const bool plain = spec.primitive != Shape::kMesh && spec.cuts.empty() && !spec.cells && !spec.scatter;
  if (!cells_ || !spec.may_pack || !plain) return try_storing(lod, coarsen);
  const Resolution needed = resolution_over(lod, survey_.hull);
  const double diameter = coarsen * bead_pixels(survey_.spec) * needed.finest;
  const bool is_even = needed.coarsest < kEvenSpread * needed.finest;
  const bool too_many =
      is_even && cells_->at(diameter / kCellsPerBead / norm(spec.transform.linear)) > kMostBeforePacking;
  std::optional<ModelRoot> built = too_many ? std::nullopt : try_storing(lod, coarsen);
  if (!built) built = try_packing(lod, coarsen, is_even ? std::optional(diameter) : std::nullopt);
  return !built && too_many ? try_storing(lod, coarsen) : built;
}

std::optional<ModelRoot> BeadBuilder::try_bent(const LodRequirements& lod, double coarsen) {
  const GeometrySpec& spec = survey_.spec;
  const BeadOrder order{survey_, lod, coarsen, most_bytes_};
  PointCloud cloud;
  const bool fits = spec.code.group                ? add_group(order, cloud, notes_)
                    : spec.code.flame              ? add_flame(order, cloud)
                    : spec.depth || spec.generator ? add_bent_words(order, cloud)
                                                   : add_bent_covers(order, *cells_, cloud);
  if (!fits) return std::nullopt;
  return ModelRoot{std::move(cloud).store(graph_, spec.primitive)};
}

std::optional<ModelRoot> BeadBuilder::try_packing(const LodRequirements& lod, double coarsen,
                                                  std::optional<double> diameter) {
  const GeometrySpec& spec = survey_.spec;
  const double most_bytes = 1.4 * most_bytes_;  // grids need little room besides while they are built
  std::optional<Packing> packing = diameter ? pack_flat(survey_, *diameter, most_bytes) : std::nullopt;
  // A failure takes seconds, so the next try has to ask for much less.
  double& least = is_direct(lod) ? least_solid_direct_ : least_solid_indirect_;
  if (!packing && coarsen >= least) {
    packing = pack_solid(survey_, lod, coarsen * bead_pixels(survey_.spec), kSolidBead, most_bytes);
    if (!packing && coarsen == 1)
      packing = pack_solid(survey_, lod, bead_pixels(survey_.spec), kSparseBead, most_bytes);
    least = packing ? least : 1.5 * coarsen;
  }
  if (!packing) return std::nullopt;
  ModelRoot built{store_grids(std::move(packing->grids), spec.primitive, graph_), 0, packing->error};
  // The solids are stored one by one. Where there are too many, the smallest are left to the beads.
  for (double larger = coarsen; !spec.condensation.empty(); larger *= 1.5) {
    PointCloud cloud;
    if (!add_words(lod, larger, cloud) || cloud.bytes() > most_bytes / 6) continue;
    condensation_coarsening_ = std::max(condensation_coarsening_, larger);
    const Instance solids = std::move(cloud).store(graph_, spec.primitive);
    built.instance = {.node = add_node(graph_, {.instances = {built.instance, solids}})};
    break;
  }
  return built;
}

std::optional<ModelRoot> BeadBuilder::try_storing(const LodRequirements& lod, double coarsen) {
  const GeometrySpec& spec = survey_.spec;
  PointCloud cloud;
  std::optional<double> error = 0;
  if (spec.depth || !spec.condensation.empty()) error = add_words(lod, coarsen, cloud);
  if (error && !spec.depth) {
    error = survey_.method == Method::kRandom    ? add_orbit(lod, coarsen, cloud)
            : is_julia(spec.code) && !spec.cells ? add_julia(lod, coarsen, cloud)
                                                 : add_covers(lod, coarsen, cloud);
  }
  if (!error) return std::nullopt;
  return ModelRoot{.instance = std::move(cloud).store(graph_, spec.primitive), .slack = *error};
}

std::optional<double> BeadBuilder::add_julia(const LodRequirements& lod, double coarsen,
                                             PointCloud& cloud) const {
  const GeometrySpec& spec = survey_.spec;
  const double cell_per_pixel =
      coarsen * bead_pixels(survey_.spec) / kCellsPerBead / norm(spec.transform.linear);
  const auto widest = [&](const Box& box) {
    const double radius = norm(spec.transform.linear) * box.size().length() / 2;
    return cell_per_pixel * resolution_over(lod, spec.transform(box.center()), radius).finest;
  };
  const JuliaGrid grid{widest, cell_per_pixel * resolution_over(lod.view, survey_.hull).finest,
                       static_cast<size_t>(most_bytes_ / bytes_for(0, 0, 1))};
  const auto cells = julia_cells(survey_.attractor.system, grid, first_word(spec).address.open);
  if (!cells) return std::nullopt;
  if (cells->empty()) throw InputError("no point of the Julia set was found; try `method: random`");
  double largest = 0;
  for (const auto& [point, cell] : *cells) {
    const double radius = cell * kCellsPerBead * norm(spec.transform.linear) / 2;
    cloud.add_bead(spec.transform(point.position), radius, material_id_of(spec, point.address));
    largest = std::max(largest, radius);
  }
  return 2 * largest;
}

std::optional<double> BeadBuilder::add_orbit(const LodRequirements& lod, double coarsen, PointCloud& cloud) {
  const GeometrySpec& spec = survey_.spec;
  const Attractor& attractor = survey_.attractor;
  if (orbit_.empty()) {
    orbit_ = attractor_points(attractor, random_points(survey_), first_word(spec).address.open);
    if (attractor.convergence.contracts == Contracts::kOnAverage) {
      // It throws a few points arbitrarily far. Those that the camera would not frame are left out.
      const Box bulk = box_around(attractor.hulls[0]);
      const Vec3 margin(0.05 * attractor.ball.radius);
      const Box framed(bulk.min - margin, bulk.max + margin);
      std::erase_if(orbit_, [&](const Point& point) {
        return !std::isfinite(point.position.length2()) || !framed.intersects(point.position);
      });
    }
    if (orbit_.empty())
      throw InputError("random iteration draws no point; check the rules and probabilities");
  }
  const bool every_point = spec.method == Method::kRandom && !spec.scatter;
  double largest = 0;
  for (const Point& point : orbit_) {
    const Vec3 center = spec.transform(point.position);
    const double radius = coarsen * bead_pixels(survey_.spec) * resolution_over(lod, center, 0).finest / 2;
    largest = std::max(largest, radius);
    if (every_point) {
      cloud.add_bead(center, radius, material_id_of(spec, point.address));
    } else {
      cloud.add_bead_once(center, radius, material_id_of(spec, point.address));
    }
  }
  return (std::sqrt(3) + PointCloud::kMergeDistance) * largest;
}

std::optional<double> BeadBuilder::add_covers(const LodRequirements& lod, double coarsen, PointCloud& cloud) {
  const GeometrySpec& spec = survey_.spec;
  const Attractor& attractor = survey_.attractor;
  std::vector<Pour> pours;
  double steps = 0;
  for (const Word& word : even_pieces(survey_, lod)) {
    const double stretch = norm(spec.transform.linear * word.map.linear);
    const double width =
        std::max(max_component(box_around(attractor.hulls[0]).size()), attractor.ball.radius);
    const double diameter =
        spec.cells ? kCellsPerBead * stretch * width / *spec.cells
                   : coarsen * bead_pixels(survey_.spec) * resolution_of(survey_, lod, word).finest;
    const double cell = std::min(diameter / kCellsPerBead / stretch, 4 * attractor.ball.radius);
    pours.push_back({word, diameter, cell});
    steps += cells_->at(cell);
    const bool too_fine =
        bytes_for(0, 0, cells_->at(cell)) > most_bytes_ || cell < 1e-7 * attractor.ball.radius;
    if (!spec.cells && (too_fine || steps > kMostSteps)) return std::nullopt;
  }

  const std::uint32_t addresses = first_word(spec).address.open;
  const bool may_repeat = pours.size() > 1 || !is_similarity(spec.transform.linear);
  double error = 0;
  for (const auto& [cell, group] : by_cell(pours)) {
    const Cover found =
        cover(attractor, cell, std::max(cells_->at(cell), pours.size() > 1 ? 5e5 : 0), addresses);
    for (const Pour& pour : group) {
      const Affine placed = spec.transform * pour.word.map;
      const Address& outer = pour.word.address;
      const double radius = pour.diameter / 2;
      for (const Point& point : found.points[pour.word.state]) {
        const MaterialId material_id =
            material_id_of(spec, outer.value + point.address / (addresses / outer.open));
        if (may_repeat) {
          cloud.add_bead_once(placed(point.position), radius, material_id);
        } else {
          cloud.add_bead(placed(point.position), radius, material_id);
        }
      }
      error = std::max(error, norm(placed.linear) * found.gap + std::sqrt(3) * radius);
      if (may_repeat && !spec.cells && cloud.bytes() > most_bytes_) return std::nullopt;
    }
  }
  return error;
}

// Goes through the words themselves: for a bead at each one of a given length, and for the condensation.
std::optional<double> BeadBuilder::add_words(const LodRequirements& lod, double coarsen,
                                             PointCloud& cloud) const {
  const GeometrySpec& spec = survey_.spec;
  const System& system = survey_.attractor.system;
  Word first = first_word(spec);
  first.map = spec.transform;
  first.ratio = norm(first.map.linear);
  double largest = 0;
  double steps = 0;
  for (std::vector<Word> open{first}; !open.empty();) {
    if (++steps > kMostSteps / 4 || cloud.bytes() > most_bytes_) return std::nullopt;
    const Word word = open.back();
    open.pop_back();
    const double radius = word.ratio * survey_.piece.radius;
    const double pixel = coarsen * resolution_over(lod, word.map(survey_.piece.center), radius).finest;
    const bool too_small = 2 * radius < (spec.depth ? std::min(spec.detail, 1.0) : spec.detail) * pixel;
    if (word.length != spec.depth && !too_small) {
      for (size_t i = 0; i < spec.condensation.size(); ++i) {
        cloud.add_leaf({mapped(word.map, spec.condensation[i]), static_cast<MaterialId>(i)});
      }
      for (const Step& step : system.states[word.state]) open.push_back(extended(system, word, step));
    } else if (spec.depth) {
      const Affine frame = word.map * survey_.generator.frame;
      const double visible = visible_pixels(spec) * pixel / 2;
      const double size = norm(frame.linear);
      if (size > visible) {
        cloud.add_bead(frame.offset, size, material_id_of(spec, word.address.value));
      } else {
        cloud.add_bead_once(frame.offset, visible, material_id_of(spec, word.address.value));
      }
      largest = std::max(largest, 2 * radius + std::sqrt(3) * std::max(size, visible));
    }
  }
  return largest;
}

}  // namespace frond
