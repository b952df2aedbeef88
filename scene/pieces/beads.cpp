#include "scene/pieces/beads.h"

#include <cmath>

#include "scene/base/stretch.h"
#include "scene/ifs/julia.h"
#include "scene/pieces/bent_beads.h"
#include "scene/pieces/budget.h"
#include "scene/pieces/flame_beads.h"
#include "scene/pieces/group_beads.h"
#include "scene/pieces/packing.h"

namespace frond {
namespace {

constexpr double kMostCells = 4e6;  // in one cover, and beads in one cloud, unless the scene names a number

Resolution resolution_of(const Plan& plan, const Demand& demand, const Word& word) {
  std::vector<Vec3> corners;
  append_mapped(plan.form.transform * word.map, plan.attractor.hulls[word.state], corners);
  return resolution_over(demand, corners);
}

// Pieces that each need about one size of bead throughout.
std::vector<Word> even_pieces(const Plan& plan, const Demand& demand) {
  const Form& form = plan.form;
  if (form.cells) return {first_word(form)};
  const auto urgency = [&](const Word& word) {
    const Resolution needed = resolution_of(plan, demand, word);
    if (needed.coarsest < kEvenSpread * needed.finest) return 0.0;
    const double width = 2 * plan.attractor.ball.radius * norm(form.transform.linear * word.map.linear);
    return width / (form.detail * needed.finest) - 48;
  };
  return divide(plan.attractor.system, first_word(form), 50'000, urgency).pieces;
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

size_t random_points(const Plan& plan) {
  // A fallback stands in for a method that would miss nothing, so it tries harder.
  return static_cast<size_t>(
      plan.form.points.value_or(plan.form.method == Method::kRandom ? 50'000 : 2'000'000));
}

BeadBuilder::BeadBuilder(const Plan& plan, Graph& graph, double memory_budget)
    : plan_(plan), graph_(graph), most_bytes_(bytes_for(0, 0, kMostCells)) {
  // While it is built, a bead takes about three times its final size.
  if (plan.method == Method::kRandom && !plan.form.code.flame)
    require_memory(3 * bytes_for(0, 0, static_cast<double>(random_points(plan))), memory_budget, "`points`");
  const bool by_covers = plan.form.cells || !(is_julia(plan.form.code) || plan.form.code.group);
  if (plan.method != Method::kRandom && !plan.form.depth && by_covers) cells_ = count_cells(plan.attractor);
  if (plan.form.cells) {
    const double cell = max_component(box_around(plan.attractor.hulls[0]).size()) / *plan.form.cells;
    require_memory(3 * bytes_for(0, 0, cells_->at(cell)), memory_budget, "`cells`");
  }
  most_bytes_ = std::min(most_bytes_, std::max(memory_budget / 3, 1e6));
}

Built BeadBuilder::build(const Demand& demand) {
  // Shadows and images give way first, so that they never cost the camera its detail.
  for (Demand limited = demand; !is_direct(demand) && limited.most_gain > 1;) {
    if (const std::optional<Built> built = try_build(limited, 1)) return *built;
    limited.most_gain = limited.most_gain > 64 ? 64 : limited.most_gain / 4;
    slighted_indirect_ = true;
  }
  for (double coarsen = 1;; coarsen *= is_bent(plan_.form.code) ? 1.5 : 1.25) {
    if (coarsen > 1e20) throw InputError("this code has too many leaves at any size");
    const std::optional<Built> built = try_build(Demand{demand.view}, coarsen);
    if (!built) continue;
    coarsening_ = std::max(coarsening_, coarsen);
    return *built;
  }
}

std::optional<Built> BeadBuilder::try_build(const Demand& demand, double coarsen) {
  // Each of these takes some 100 bytes while it is built.
  constexpr double kMostBeforePacking = 1.8e6;
  const Form& form = plan_.form;
  if (form.code.flame || (is_bent(form.code) && plan_.method != Method::kRandom))
    return try_bent(demand, coarsen);
  const bool plain = form.primitive != Shape::kMesh && form.cuts.empty() && !form.cells && !form.scatter;
  if (!cells_ || !form.may_pack || !plain) return try_storing(demand, coarsen);
  const Resolution needed = resolution_over(demand, plan_.hull);
  const double diameter = coarsen * bead_pixels(plan_.form) * needed.finest;
  const bool is_even = needed.coarsest < kEvenSpread * needed.finest;
  const bool too_many =
      is_even && cells_->at(diameter / kCellsPerBead / norm(form.transform.linear)) > kMostBeforePacking;
  std::optional<Built> built = too_many ? std::nullopt : try_storing(demand, coarsen);
  if (!built) built = try_packing(demand, coarsen, is_even ? std::optional(diameter) : std::nullopt);
  return !built && too_many ? try_storing(demand, coarsen) : built;
}

std::optional<Built> BeadBuilder::try_bent(const Demand& demand, double coarsen) {
  const Form& form = plan_.form;
  const BeadOrder order{plan_, demand, coarsen, most_bytes_};
  PointCloud cloud;
  const bool fits = form.code.group                ? add_group(order, cloud, notes_)
                    : form.code.flame              ? add_flame(order, cloud)
                    : form.depth || form.generator ? add_bent_words(order, cloud)
                                                   : add_bent_covers(order, *cells_, cloud);
  if (!fits) return std::nullopt;
  return Built{std::move(cloud).store(graph_, form.primitive)};
}

std::optional<Built> BeadBuilder::try_packing(const Demand& demand, double coarsen,
                                              std::optional<double> diameter) {
  const Form& form = plan_.form;
  const double most_bytes = 1.4 * most_bytes_;  // grids need little room besides while they are built
  std::optional<Packing> packing = diameter ? pack_flat(plan_, *diameter, most_bytes) : std::nullopt;
  // A failure takes seconds, so the next try has to ask for much less.
  double& least = is_direct(demand) ? least_solid_direct_ : least_solid_indirect_;
  if (!packing && coarsen >= least) {
    packing = pack_solid(plan_, demand, coarsen * bead_pixels(plan_.form), kSolidBead, most_bytes);
    if (!packing && coarsen == 1)
      packing = pack_solid(plan_, demand, bead_pixels(plan_.form), kSparseBead, most_bytes);
    least = packing ? least : 1.5 * coarsen;
  }
  if (!packing) return std::nullopt;
  Built built{store_grids(std::move(packing->grids), form.primitive, graph_), 0, packing->error};
  // The solids are stored one by one. Where there are too many, the smallest are left to the beads.
  for (double larger = coarsen; !form.condensation.empty(); larger *= 1.5) {
    PointCloud cloud;
    if (!add_words(demand, larger, cloud) || cloud.bytes() > most_bytes / 6) continue;
    condensation_coarsening_ = std::max(condensation_coarsening_, larger);
    const Instance solids = std::move(cloud).store(graph_, form.primitive);
    built.instance = {.node = add_node(graph_, {.instances = {built.instance, solids}})};
    break;
  }
  return built;
}

std::optional<Built> BeadBuilder::try_storing(const Demand& demand, double coarsen) {
  const Form& form = plan_.form;
  PointCloud cloud;
  std::optional<double> error = 0;
  if (form.depth || !form.condensation.empty()) error = add_words(demand, coarsen, cloud);
  if (error && !form.depth) {
    error = plan_.method == Method::kRandom      ? add_orbit(demand, coarsen, cloud)
            : is_julia(form.code) && !form.cells ? add_julia(demand, coarsen, cloud)
                                                 : add_covers(demand, coarsen, cloud);
  }
  if (!error) return std::nullopt;
  return Built{.instance = std::move(cloud).store(graph_, form.primitive), .slack = *error};
}

std::optional<double> BeadBuilder::add_julia(const Demand& demand, double coarsen, PointCloud& cloud) const {
  const Form& form = plan_.form;
  const double cell_per_pixel =
      coarsen * bead_pixels(plan_.form) / kCellsPerBead / norm(form.transform.linear);
  const auto widest = [&](const Box& box) {
    const double radius = norm(form.transform.linear) * box.size().length() / 2;
    return cell_per_pixel * resolution_over(demand, form.transform(box.center()), radius).finest;
  };
  const JuliaGrid grid{widest, cell_per_pixel * resolution_over(demand.view, plan_.hull).finest,
                       static_cast<size_t>(most_bytes_ / bytes_for(0, 0, 1))};
  const auto cells = julia_cells(plan_.attractor.system, grid, first_word(form).address.open);
  if (!cells) return std::nullopt;
  if (cells->empty()) throw InputError("no point of the Julia set was found; try `method: random`");
  double largest = 0;
  for (const auto& [point, cell] : *cells) {
    const double radius = cell * kCellsPerBead * norm(form.transform.linear) / 2;
    cloud.add_bead(form.transform(point.position), radius, material_id_of(form, point.address));
    largest = std::max(largest, radius);
  }
  return 2 * largest;
}

std::optional<double> BeadBuilder::add_orbit(const Demand& demand, double coarsen, PointCloud& cloud) {
  const Form& form = plan_.form;
  const Attractor& attractor = plan_.attractor;
  if (orbit_.empty()) {
    orbit_ = attractor_points(attractor, random_points(plan_), first_word(form).address.open);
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
  const bool every_point = form.method == Method::kRandom && !form.scatter;
  double largest = 0;
  for (const Point& point : orbit_) {
    const Vec3 center = form.transform(point.position);
    const double radius = coarsen * bead_pixels(plan_.form) * resolution_over(demand, center, 0).finest / 2;
    largest = std::max(largest, radius);
    if (every_point) {
      cloud.add_bead(center, radius, material_id_of(form, point.address));
    } else {
      cloud.add_bead_once(center, radius, material_id_of(form, point.address));
    }
  }
  return (std::sqrt(3) + PointCloud::kMergeDistance) * largest;
}

std::optional<double> BeadBuilder::add_covers(const Demand& demand, double coarsen, PointCloud& cloud) {
  const Form& form = plan_.form;
  const Attractor& attractor = plan_.attractor;
  std::vector<Pour> pours;
  double steps = 0;
  for (const Word& word : even_pieces(plan_, demand)) {
    const double stretch = norm(form.transform.linear * word.map.linear);
    const double width =
        std::max(max_component(box_around(attractor.hulls[0]).size()), attractor.ball.radius);
    const double diameter =
        form.cells ? kCellsPerBead * stretch * width / *form.cells
                   : coarsen * bead_pixels(plan_.form) * resolution_of(plan_, demand, word).finest;
    const double cell = std::min(diameter / kCellsPerBead / stretch, 4 * attractor.ball.radius);
    pours.push_back({word, diameter, cell});
    steps += cells_->at(cell);
    const bool too_fine =
        bytes_for(0, 0, cells_->at(cell)) > most_bytes_ || cell < 1e-7 * attractor.ball.radius;
    if (!form.cells && (too_fine || steps > kMostSteps)) return std::nullopt;
  }

  const std::uint32_t addresses = first_word(form).address.open;
  const bool may_repeat = pours.size() > 1 || !is_similarity(form.transform.linear);
  double error = 0;
  for (const auto& [cell, group] : by_cell(pours)) {
    const Cover found =
        cover(attractor, cell, std::max(cells_->at(cell), pours.size() > 1 ? 5e5 : 0), addresses);
    for (const Pour& pour : group) {
      const Affine placed = form.transform * pour.word.map;
      const Address& outer = pour.word.address;
      const double radius = pour.diameter / 2;
      for (const Point& point : found.points[pour.word.state]) {
        const MaterialId material_id =
            material_id_of(form, outer.value + point.address / (addresses / outer.open));
        if (may_repeat) {
          cloud.add_bead_once(placed(point.position), radius, material_id);
        } else {
          cloud.add_bead(placed(point.position), radius, material_id);
        }
      }
      error = std::max(error, norm(placed.linear) * found.gap + std::sqrt(3) * radius);
      if (may_repeat && !form.cells && cloud.bytes() > most_bytes_) return std::nullopt;
    }
  }
  return error;
}

// Goes through the words themselves: for a bead at each one of a given length, and for the condensation.
std::optional<double> BeadBuilder::add_words(const Demand& demand, double coarsen, PointCloud& cloud) const {
  const Form& form = plan_.form;
  const System& system = plan_.attractor.system;
  Word first = first_word(form);
  first.map = form.transform;
  first.ratio = norm(first.map.linear);
  double largest = 0;
  double steps = 0;
  for (std::vector<Word> open{first}; !open.empty();) {
    if (++steps > kMostSteps / 4 || cloud.bytes() > most_bytes_) return std::nullopt;
    const Word word = open.back();
    open.pop_back();
    const double radius = word.ratio * plan_.piece.radius;
    const double pixel = coarsen * resolution_over(demand, word.map(plan_.piece.center), radius).finest;
    const bool too_small = 2 * radius < (form.depth ? std::min(form.detail, 1.0) : form.detail) * pixel;
    if (word.length != form.depth && !too_small) {
      for (size_t i = 0; i < form.condensation.size(); ++i) {
        cloud.add_leaf({mapped(word.map, form.condensation[i]), static_cast<MaterialId>(i)});
      }
      for (const Step& step : system.states[word.state]) open.push_back(extended(system, word, step));
    } else if (form.depth) {
      const Affine frame = word.map * plan_.generator.frame;
      const double visible = visible_pixels(form) * pixel / 2;
      const double size = norm(frame.linear);
      if (size > visible) {
        cloud.add_bead(frame.offset, size, material_id_of(form, word.address.value));
      } else {
        cloud.add_bead_once(frame.offset, visible, material_id_of(form, word.address.value));
      }
      largest = std::max(largest, 2 * radius + std::sqrt(3) * std::max(size, visible));
    }
  }
  return largest;
}

}  // namespace frond
