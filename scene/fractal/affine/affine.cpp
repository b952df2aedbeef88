#include "scene/fractal/affine/affine.h"

#include "scene/fractal/affine/convergence.h"
#include "scene/fractal/affine/cover.h"
#include "scene/fractal/affine/dimension.h"
#include "scene/fractal/fixed_point.h"

namespace frond {

namespace {

// Whether every map ignores that coordinate, and gives it the same value.
bool is_flat_across(const std::vector<Affine>& maps, int axis) {
  return std::ranges::all_of(maps, [&](const Affine& map) {
    return row(map.linear, axis) == Vec3(0) && column(map.linear, axis) == Vec3(0) &&
           map.offset[axis] == maps[0].offset[axis];
  });
}

// Makes the maps of a flat code scale across its plane too, so that its leaves have thickness. Returns the
// rank.
int complete_if_flat(std::vector<Affine>& maps) {
  for (int axis = 2; axis >= 0; --axis) {
    if (!is_flat_across(maps, axis)) continue;
    for (Affine& map : maps) {
      const Vec3 stretch = svd(map.linear).values;
      map.linear[axis][axis] = std::sqrt(stretch.x * stretch.y);
      map.offset[axis] *= 1 - map.linear[axis][axis];
    }
    return 2;
  }
  return 3;
}

Hull sampled_hull(const System& system) {
  std::vector<Vec3> points;
  for (const Point& point : iterate_randomly(system, 100'000, 1)) {
    if (point.position.length2() < 1e60) points.push_back(point.position);
  }
  if (points.empty()) throw InputError("random iteration draws no point; check the rules and probabilities");
  return hull_of_bulk(std::move(points));
}

Slack add_affine_covers(const LeafRequest& request, LeafSink& sink) {
  const Survey& survey = request.survey;
  const Attractor& attractor = *survey.attractor;
  const auto resolution_of = [&](const Word& word) {
    std::vector<Vec3> corners;
    append_mapped(survey.spec.transform * word.map, attractor.hulls[word.state], corners);
    return resolution_over(request.lod, corners);
  };
  const auto stretch_of = [&](const Word& word) {
    return norm(survey.spec.transform.linear * word.map.linear);
  };
  const auto urgency = [&](const Word& word) {
    const Resolution needed = resolution_of(word);
    if (survey.spec.cells || needed.coarsest < kEvenSpread * needed.finest) return 0.0;
    return 2 * attractor.ball.radius * stretch_of(word) / (survey.spec.detail * needed.finest) - 48;
  };
  std::vector<EvenPiece> pieces;
  for (const Word& word : divide(attractor.system, survey.empty_word(), 50'000, urgency).pieces)
    pieces.push_back({survey.spec.transform * word.map, word.state, word.address, stretch_of(word),
                      resolution_of(word).finest});
  return add_covers(request, pieces, affine_cover, pieces.size() > 1 ? 5e5 : 0, 1, sink);
}

Slack add_anchored_affine(const LeafRequest& request, RungCovers& covers, LeafSink& sink) {
  const Survey& survey = request.survey;
  const System& system = survey.attractor->system;
  const auto find = [&](const Rung& rung) -> Slack {
    constexpr double kStepsPerWord = 10;
    double gap = 0, steps = 0;
    for (std::vector<Word> open{survey.empty_word()}; !open.empty(); steps += kStepsPerWord) {
      if (steps > 3 * kMostSteps) return std::nullopt;
      const Word word = open.back();
      open.pop_back();
      if (!rung.is_needed({word.map(survey.piece.center), word.ratio * survey.piece.radius})) continue;
      if (RungCovers::suit(request, rung, word.ratio, word.length == 0)) {
        gap = std::max(gap, covers.add(request, rung, {word.map, word.state, word.address, word.ratio}));
        steps += request.cells.at(rung.cell / word.ratio);
        continue;
      }
      for (const Step& step : system.states[word.state]) open.push_back(extended(system, word, step));
    }
    return gap;
  };
  const bool may_pack = survey.options.may_pack && survey.spec.primitive != Shape::kMesh;
  return add_anchored(request, {.find = find, .may_give_up = may_pack}, sink);
}

}  // namespace

Traits traits_of(const AffineIfs& /*ifs*/) {
  return {.noun = "an affine code", .is_affine = true, .takes_depth = true, .takes_cells = true};
}

Attractor analyse(const AffineIfs& ifs) {
  Attractor attractor{.system = compile(ifs.code)};
  System& system = attractor.system;
  attractor.convergence = convergence(system);
  if (attractor.convergence.contracts == Contracts::kNever) throw InputError(attractor.convergence.problem);

  attractor.rank = complete_if_flat(system.affine);
  attractor.self_similar =
      std::ranges::all_of(system.affine, [](const Affine& map) { return is_similarity(map.linear); });
  attractor.sampled = !is_affine(system.code) || attractor.convergence.contracts == Contracts::kOnAverage;
  attractor.hulls =
      attractor.sampled ? std::vector(system.states.size(), sampled_hull(system)) : attractor_hulls(system);
  return attractor;
}

LeafSource source_of(const AffineIfs& /*ifs*/, const GeometrySpec& spec, Method method) {
  LeafSource source =
      spec.depth ? LeafSource{"a bead for each word", {"depth", "generator", "detail"}, add_words}
      : method == Method::kRandom ? random_source()
                                  : cover_source(spec, add_affine_covers, affine_cover, add_anchored_affine);
  source.coarsening_step = 1.25;
  if (method == Method::kDeterministic && spec.leaves == Leaves::kBeads) source.keys.emplace_back("leaves");
  if (spec.depth || spec.condensation.empty()) return source;
  source.keys.emplace_back("detail");
  source.emit = [beads = source.emit](const LeafRequest& request, LeafSink& sink) {
    return add_words(request, sink) ? beads(request, sink) : std::nullopt;
  };
  return source;
}

std::optional<double> dimension_of(const AffineIfs& /*ifs*/, const Attractor& attractor) {
  return similarity_dimension(attractor.system, attractor.rank);
}

Slack add_words(const LeafRequest& request, LeafSink& sink) {
  const Survey& survey = request.survey;
  const GeometrySpec& spec = survey.spec;
  const System& system = survey.attractor->system;
  Word first = survey.empty_word();
  first.map = spec.transform;
  first.ratio = norm(first.map.linear);
  // Which of two close beads is dropped would change from frame to frame.
  const bool keeps_all = survey.options.dithers && survey.dimension < survey.attractor->rank + 0.2;
  double largest = 0;
  double steps = 0;
  for (std::vector<Word> open{first}; !open.empty();) {
    if (++steps > kMostSteps / 4 || sink.bytes() > request.most_bytes) return std::nullopt;
    const Word word = open.back();
    open.pop_back();
    const double radius = word.ratio * survey.piece.radius;
    const double pixel =
        request.coarsen * resolution_over(request.lod, word.map(survey.piece.center), radius).finest;
    const bool too_small = 2 * radius < (spec.depth ? std::min(spec.detail, 1.0) : spec.detail) * pixel;
    if (word.length != spec.depth && !too_small) {
      for (const Leaf& part : survey.wood_of(word))
        sink.leaves.push_back({mapped(word.map, part.solid), part.material_id});
      for (const Step& step : system.states[word.state]) open.push_back(extended(system, word, step));
    } else if (spec.depth) {
      const Affine frame = word.map * survey.generator.frame;
      const double visible = survey.visible_pixels() * pixel / 2;
      const double size = norm(frame.linear);
      if (size > visible || keeps_all) {
        sink.add_bead(frame.offset, std::max(size, visible), survey.material_at(word.address.value));
      } else {
        sink.add_bead_once(frame.offset, visible, survey.material_at(word.address.value));
      }
      largest = std::max(largest, 2 * radius + std::sqrt(3) * std::max(size, visible));
    }
  }
  return largest;
}

}  // namespace frond
