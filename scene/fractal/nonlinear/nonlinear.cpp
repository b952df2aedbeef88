#include "scene/fractal/nonlinear/nonlinear.h"

#include <queue>

#include "scene/base/limits.h"
#include "scene/fractal/fixed_point.h"

namespace frond {

namespace {

// Nonlinear maps have no product, so a word keeps its letters.
struct SpelledWord {
  std::vector<std::uint16_t> letters;
  size_t state = 0;
  Address address;
};

SpelledWord extended(const Code& code, SpelledWord word, const Step& step) {
  word.letters.push_back(static_cast<std::uint16_t>(step.letter));
  return {std::move(word.letters), step.state, extended(word.address, step.letter, code.maps.size())};
}

// `letters` are those of a word, the outermost first.
Vec3 image_under(const Code& code, std::span<const std::uint16_t> letters, Vec3 point) {
  for (size_t i = letters.size(); i-- > 0;) point = code.maps[letters[i]](point);
  return point;
}

// Exact under conformal maps, with a negative radius if it is turned inside out. Under others, a ball about
// the image.
Ball image_under(const Code& code, std::span<const std::uint16_t> letters, Ball ball) {
  for (size_t i = letters.size(); i-- > 0;) {
    const Map& map = code.maps[letters[i]];
    if (const std::optional<Conformal> conformal = as_conformal(map)) {
      ball = ball_from((*conformal)(inversive(ball)));
      continue;
    }
    Ball image{map(ball.center)};
    for (int way = 0; way < (code.planar ? 4 : 6); ++way) {
      Vec3 rim = ball.center;
      rim[way / 2] += way % 2 == 0 ? ball.radius : -ball.radius;
      image.radius = std::max(image.radius, (map(rim) - image.center).length());
    }
    ball = image;
  }
  return ball;
}

struct ProbedPiece {
  SpelledWord word;
  Resolution needed;
  double stretch = 0;  // with the transform
  double pixels = 0;   // across it

  bool operator<(const ProbedPiece& other) const { return pixels < other.pixels; }
};

struct PieceOutline {
  std::vector<Vec3> points;  // none if the piece is lost
  double stretch = 0;
};

// Judges a piece by the images of a few points, and of points close to them.
PieceOutline outline_of(const Survey& survey, const Affine& transform, const Cover& samples,
                        const SpelledWord& word) {
  constexpr size_t kProbes = 24;
  const auto placed = [&](const Vec3& point) {
    return transform(image_under(survey.attractor->system.code, word.letters, point));
  };
  const double small = 1e-3 * survey.attractor->ball.radius;
  std::vector<Vec3> images;
  std::vector<double> stretches{0};
  for (const Vec3& corner : survey.attractor->hulls[word.state]) images.push_back(placed(corner));
  const std::vector<Point>& points = samples.points[word.state];
  for (size_t i = 0; i < kProbes && !points.empty(); ++i) {
    const Vec3& point = points[i * points.size() / kProbes].position;
    images.push_back(placed(point));
    double stretch = 0;
    for (int axis = 0; axis < survey.attractor->rank; ++axis)
      stretch =
          std::fmax(stretch, (placed(point + column(Mat3(), axis) * small) - images.back()).length() / small);
    stretches.push_back(stretch);
  }
  std::erase_if(images, is_lost);
  std::ranges::sort(stretches);
  return {std::move(images), stretches[stretches.size() * 9 / 10]};
}

ProbedPiece probe(const LeafRequest& request, const Cover& samples, SpelledWord word) {
  const Survey& survey = request.survey;
  const auto [images, stretch] = outline_of(survey, survey.spec.transform, samples, word);
  if (images.empty()) return {std::move(word), {kInfinity, kInfinity}};
  const double width = box_around(images).size().length();
  // The probes may fall short of the piece's edge.
  const Resolution needed = resolution_over(request.lod, images, word.letters.empty() ? 0 : 0.1 * width);
  return {std::move(word), needed, stretch, width / (survey.spec.detail * needed.finest)};
}

// Pieces that each need about one size of bead throughout. A map that chooses by chance has no pieces.
std::vector<ProbedPiece> even_pieces(const LeafRequest& request) {
  constexpr size_t kMostPieces = 4000;
  const Survey& survey = request.survey;
  const Code& code = survey.attractor->system.code;
  const bool divides = !survey.spec.cells && std::ranges::none_of(code.maps, is_stochastic);
  const Cover samples = nonlinear_cover(*survey.attractor, survey.attractor->ball.radius / 8, 100, 1);
  std::vector<ProbedPiece> pieces;
  std::priority_queue<ProbedPiece> open;
  open.push(probe(request, samples, {.address = survey.empty_word().address}));
  for (size_t opened = 0; !open.empty();) {
    const ProbedPiece piece = open.top();
    open.pop();
    const bool is_even = piece.needed.coarsest < kEvenSpread * piece.needed.finest || piece.pixels < 48;
    if (!divides || is_even || std::max(opened++, pieces.size() + open.size()) > kMostPieces) {
      if (piece.needed.finest < kInfinity) pieces.push_back(piece);
      continue;
    }
    for (const Step& step : survey.attractor->system.states[piece.word.state])
      open.push(probe(request, samples, extended(code, piece.word, step)));
  }
  return pieces;
}

// Calls `visit(word, ball)` from the top down; it says whether to go deeper. False if there are too many.
template <class Visit>
bool for_each_word_image(const Survey& survey, Visit visit) {
  const Ball generator{survey.generator.frame.offset, norm(survey.generator.frame.linear)};
  double steps = 0;
  for (std::vector<SpelledWord> open{{.address = survey.empty_word().address}}; !open.empty();) {
    const SpelledWord word = std::move(open.back());
    open.pop_back();
    steps += 1 + static_cast<double>(word.letters.size());
    if (steps > kMostSteps) return false;
    if (!visit(word, image_under(survey.attractor->system.code, word.letters, generator))) continue;
    for (const Step& step : survey.attractor->system.states[word.state])
      open.push_back(extended(survey.attractor->system.code, word, step));
  }
  return true;
}

bool is_drawable(const Ball& ball) { return ball.radius >= 0 && ball.radius < 1e15 && !is_lost(ball.center); }

Slack add_nonlinear_covers(const LeafRequest& request, LeafSink& sink) {
  const Survey& survey = request.survey;
  std::vector<EvenPiece> pieces;
  for (const ProbedPiece& piece : even_pieces(request)) {
    const auto place = [&survey, letters = piece.word.letters](const Vec3& point) {
      return survey.spec.transform(image_under(survey.attractor->system.code, letters, point));
    };
    pieces.push_back({place, piece.word.state, piece.word.address, piece.stretch, piece.needed.finest,
                      (1 + static_cast<double>(piece.word.letters.size())) / 6});
  }
  return add_covers(request, pieces, nonlinear_cover, 0, 1.5, sink);
}

Slack add_anchored_nonlinear(const LeafRequest& request, RungCovers& covers, LeafSink& sink) {
  constexpr size_t kMostProbed = 20'000;
  const Survey& survey = request.survey;
  const System& system = survey.attractor->system;
  const bool divides = std::ranges::none_of(system.code.maps, is_stochastic);
  const Cover samples = nonlinear_cover(*survey.attractor, survey.attractor->ball.radius / 8, 100, 1);
  const auto find = [&](const Rung& rung) -> Slack {
    if (!divides && request.cells.at(rung.cell) > request.most_bytes / bytes_for(0, 0, 1))
      return std::nullopt;
    std::vector<EvenPiece> pieces;
    double steps = 0;
    size_t probed = 0;
    for (std::vector<SpelledWord> open{{.address = survey.empty_word().address}}; !open.empty();) {
      if (++probed > kMostProbed || steps > 3 * kMostSteps) return std::nullopt;
      const SpelledWord word = std::move(open.back());
      open.pop_back();
      const PieceOutline piece = outline_of(survey, {}, samples, word);
      const Box box = box_around(piece.points);
      if (box.isEmpty() || !rung.is_needed({box.center(), 0.6 * box.size().length()})) continue;
      const double stretch = word.letters.empty() ? 1 : piece.stretch;
      if (!divides || RungCovers::suit(request, rung, stretch, word.letters.empty())) {
        const auto place = [&system, letters = word.letters](const Vec3& point) {
          return image_under(system.code, letters, point);
        };
        pieces.push_back({place, word.state, word.address, stretch});
        steps += (1 + static_cast<double>(word.letters.size())) / 6 * request.cells.at(rung.cell / stretch);
        continue;
      }
      for (const Step& step : system.states[word.state]) open.push_back(extended(system.code, word, step));
    }
    for (const EvenPiece& piece : pieces) covers.add(request, rung, piece);
    return kInfinity;
  };
  return add_anchored(request, {find}, sink);
}

Slack add_word_images(const LeafRequest& request, LeafSink& sink) {
  const Survey& survey = request.survey;
  const GeometrySpec& spec = survey.spec;
  const double scale = survey.scale();
  const bool ended = for_each_word_image(survey, [&](const SpelledWord& word, const Ball& ball) {
    const bool is_last = std::ssize(word.letters) == spec.depth.value_or(limits::kDepth.most);
    if (sink.bytes() > request.most_bytes || !is_drawable(ball))
      return !is_last && sink.bytes() <= request.most_bytes;
    const Vec3 center = spec.transform(ball.center);
    const double pixel = request.coarsen * resolution_over(request.lod, center, scale * ball.radius).finest;
    // A list of spheres gets every word of the depth, however small.
    const bool is_listed = survey.options.in_doubles && spec.depth;
    if (!is_last && (is_listed || 2 * scale * ball.radius >=
                                      (spec.depth ? std::min(spec.detail, 1.0) : spec.detail) * pixel))
      return true;
    const MaterialId material_id = survey.material_at(word.address.value);
    if (const double visible = survey.visible_pixels() * pixel / 2;
        scale * ball.radius < visible && !is_listed) {
      sink.add_bead_once(center, visible, material_id);
    } else {
      add_ball(survey, ball, pixel, material_id, sink);
    }
    return false;
  });
  const bool fits = ended && sink.bytes() <= request.most_bytes;
  if (!fits && (request.coarsen > 8 || (survey.options.in_doubles && spec.depth)))
    throw InputError(
        "the generator has too many images, or they do not shrink; lower `depth`, or leave out `generator`");
  if (fits && sink.bytes() == 0)
    throw InputError(
        "every image of the generator is turned inside out, or is not finite; give a smaller `generator`");
  return fits ? Slack(0) : std::nullopt;
}

Hull hull_of_word_images(const Survey& survey) {
  std::vector<Vec3> points;
  const double maps = std::max(2.0, static_cast<double>(survey.attractor->system.code.maps.size()));
  const int depth =
      std::min(survey.spec.depth.value_or(kMostSteps), static_cast<int>(std::log(3000) / std::log(maps)));
  for_each_word_image(survey, [&](const SpelledWord& word, const Ball& ball) {
    if (std::ssize(word.letters) == depth && is_drawable(ball)) append_mapped({}, hull_of(ball), points);
    return std::ssize(word.letters) < depth;
  });
  return points.empty() || depth != survey.spec.depth ? survey.attractor->hulls[0] : hull_of(points);
}

}  // namespace

Traits traits_of(const NonlinearIfs& /*ifs*/) {
  return {.noun = "a code whose maps are not affine", .takes_depth = true, .takes_cells = true};
}

LeafSource source_of(const NonlinearIfs& /*ifs*/, const GeometrySpec& spec, Method method) {
  if (method == Method::kRandom) return random_source();
  if (!spec.depth && !spec.generator)
    return cover_source(spec, add_nonlinear_covers, nonlinear_cover, add_anchored_nonlinear);
  return {.name = "a ball for the generator's image under each word",
          .keys = {"depth", "generator", "detail"},
          .emit = add_word_images,
          .hull = spec.depth ? hull_of_word_images : nullptr};
}

std::optional<double> dimension_of(const NonlinearIfs& /*ifs*/, const Attractor& attractor) {
  if (attractor.convergence.contracts == Contracts::kOnAverage) return std::nullopt;
  return count_cells(attractor, nonlinear_cover).dimension;
}

}  // namespace frond
