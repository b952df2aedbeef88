#include "scene/fractal/fixed_point.h"

#include "scene/fractal/fractal.h"

namespace frond {

CellCount count_cells(const Attractor& attractor, CoverFinder cover) {
  const double cell = attractor.ball.radius / (attractor.rank == 2 ? 48 : 24);
  const auto count = [&](double size) {
    const Cover found = cover(attractor, size, is_nonlinear(attractor.system.code) ? 1e4 : 1e6, 1);
    double total = 0;
    for (const std::vector<Point>& points : found.points) total += static_cast<double>(points.size());
    return total;
  };
  const double fine = count(cell);
  return {cell, fine, std::clamp(std::log2(fine / count(2 * cell)), 0.0, 1.0 * attractor.rank)};
}

bool RungCovers::suit(const LeafRequest& request, const Rung& rung, double stretch, bool is_whole) {
  // Pieces overlap, which wastes points. But a close view needs only a little of a large cover.
  return request.cells.at(rung.cell / stretch) < (is_whole ? 3e5 : 2e4);
}

double RungCovers::add(const LeafRequest& request, const Rung& rung, const EvenPiece& piece) {
  const Survey& survey = request.survey;
  const double number = std::max(std::ceil(rung.number + kRungsPerOctave * std::log2(piece.stretch)), 0.0);
  const auto [entry, is_new] = found_.try_emplace(static_cast<int>(number));
  if (is_new) {
    const double cell = cell_of_rung(*survey.attractor, number);
    // An affine cover takes less trouble the more cells it expects, and a nonlinear one more.
    const double least_expected = survey.fractal->traits().is_affine ? 2e6 : 0;
    entry->second =
        cover_(*survey.attractor, cell, std::max(request.cells.at(cell), least_expected), survey.addresses());
  }
  const std::uint32_t inner_addresses = survey.addresses() / piece.address.open;
  for (const Point& point : entry->second.points[piece.state])
    rung.add({piece.place(point.position), piece.address.value + point.address / inner_addresses});
  return piece.stretch > 0 ? piece.stretch * entry->second.gap : 0;
}

LeafSource cover_source(const GeometrySpec& spec, Slack (*emit)(const LeafRequest&, LeafSink&),
                        CoverFinder cover, Slack (*anchored)(const LeafRequest&, RungCovers&, LeafSink&)) {
  if (spec.cells) return {"beads on a grid of `cells`", {"method", "cells"}, emit, cover};
  const auto either = [=, covers = RungCovers(cover)](const LeafRequest& request, LeafSink& sink) mutable {
    return request.survey.options.dithers ? anchored(request, covers, sink) : emit(request, sink);
  };
  return {"beads by the fixed-point method", {"method", "detail"}, either, cover};
}

EvenPiece whole_piece(const Survey& survey) {
  return {survey.spec.transform, 0, survey.empty_word().address, survey.scale()};
}

Slack add_covers(const LeafRequest& request, std::span<const EvenPiece> pieces, CoverFinder cover,
                 double least_expected, double room, LeafSink& sink) {
  const Survey& survey = request.survey;
  const std::optional<int>& cells = survey.spec.cells;
  const Attractor& attractor = *survey.attractor;
  const double width = std::max(max_component(box_around(attractor.hulls[0]).size()), attractor.ball.radius);
  const auto diameter_of = [&](const EvenPiece& piece) {
    return cells ? kCellsPerBead * piece.stretch * width / *cells : request.bead_diameter(piece.pixel);
  };
  const auto cell_of = [&](const EvenPiece& piece) {
    return std::min(diameter_of(piece) / kCellsPerBead / piece.stretch, 4 * attractor.ball.radius);
  };
  double finest = kInfinity, steps = 0;
  for (const EvenPiece& piece : pieces) {
    finest = std::min(finest, cell_of(piece));
    steps += piece.cost * request.cells.at(cell_of(piece));
  }
  const double bytes = bytes_for(0, 0, request.cells.at(finest));
  if (cells) require_memory(3 * bytes, request.memory_budget, "`cells`");
  if (!cells && (steps > kMostSteps || bytes > request.most_bytes || finest < 1e-7 * attractor.ball.radius))
    return std::nullopt;

  // The cells are rounded down to half octaves of the finest, so that pieces share covers.
  std::map<double, std::vector<const EvenPiece*>> by_cell;
  for (const EvenPiece& piece : pieces)
    by_cell[finest * std::exp2(std::floor(2 * std::log2(cell_of(piece) / finest)) / 2)].push_back(&piece);

  const bool may_repeat = pieces.size() > 1 || !is_similarity(survey.spec.transform.linear);
  const auto add = may_repeat ? &LeafSink::add_bead_once : &LeafSink::add_bead;
  double slack = 0;
  for (const auto& [cell, sharing] : by_cell) {
    const Cover found =
        cover(attractor, cell, std::max(request.cells.at(cell), least_expected), survey.addresses());
    for (const EvenPiece* piece : sharing) {
      const double radius = diameter_of(*piece) / 2;
      const std::uint32_t inner_addresses = survey.addresses() / piece->address.open;
      for (const Point& point : found.points[piece->state]) {
        if (const Vec3 center = piece->place(point.position); !is_lost(center))
          (sink.*add)(center, radius,
                      survey.material_at(piece->address.value + point.address / inner_addresses));
      }
      slack = std::max(slack, piece->stretch * found.gap + std::sqrt(3) * radius);
      if (may_repeat && !cells && sink.bytes() > room * request.most_bytes) return std::nullopt;
    }
  }
  return slack;
}

}  // namespace frond
