#include "scene/fractal/nonlinear/nonlinear.h"

#include <fmt/core.h>

#include <queue>

#include "scene/base/limits.h"
#include "scene/base/stretch.h"
#include "scene/fractal/nonlinear/closure.h"

namespace frond {

namespace {

struct BentWord {
  std::vector<std::uint16_t> letters;
  size_t state = 0;
  Address address;
};

BentWord extended(const Code& code, BentWord word, const Step& step) {
  word.letters.push_back(static_cast<std::uint16_t>(step.letter));
  return {std::move(word.letters), step.state, extended(word.address, step.letter, code.maps.size())};
}

struct BentPiece {
  BentWord word;
  Resolution needed;
  double stretch = 0;  // with the transform
  double pixels = 0;   // across it

  bool operator<(const BentPiece& other) const { return pixels < other.pixels; }
};

// Judges a piece by the images of a few points, and of points close to them.
BentPiece probe(const BeadOrder& order, const Cover& samples, BentWord word) {
  constexpr size_t kProbes = 24;
  const Survey& survey = order.survey;
  const auto placed = [&](const Vec3& point) {
    return survey.spec.transform(image_under(survey.spec.code, word.letters, point));
  };
  const double small = 1e-3 * survey.attractor.ball.radius;
  std::vector<Vec3> images;
  std::vector<double> stretches{0};
  for (const Vec3& corner : survey.attractor.hulls[word.state]) images.push_back(placed(corner));
  const std::vector<Point>& points = samples.points[word.state];
  for (size_t i = 0; i < kProbes && !points.empty(); ++i) {
    const Vec3& point = points[i * points.size() / kProbes].position;
    images.push_back(placed(point));
    double stretch = 0;
    for (int axis = 0; axis < survey.attractor.rank; ++axis)
      stretch =
          std::fmax(stretch, (placed(point + column(Mat3(), axis) * small) - images.back()).length() / small);
    stretches.push_back(stretch);
  }
  std::erase_if(images, is_lost);
  if (images.empty()) return {std::move(word), {kInfinity, kInfinity}};
  std::ranges::sort(stretches);
  const double width = box_around(images).size().length();
  // The probes may fall short of the piece's edge.
  const Resolution needed = resolution_over(order.lod, images, word.letters.empty() ? 0 : 0.1 * width);
  return {std::move(word), needed, stretches[stretches.size() * 9 / 10],
          width / (survey.spec.detail * needed.finest)};
}

// Pieces that each need about one size of bead throughout. A map that chooses by chance has no pieces.
std::vector<BentPiece> even_bent_pieces(const BeadOrder& order) {
  constexpr size_t kMostPieces = 4000;
  const Survey& survey = order.survey;
  const Code& code = survey.spec.code;
  const bool divides =
      !survey.spec.cells && std::ranges::none_of(code.maps, [](const Map& map) { return throws_dice(map); });
  const Cover samples = bent_cover(survey.attractor, survey.attractor.ball.radius / 8, 100, 1);
  std::vector<BentPiece> pieces;
  std::priority_queue<BentPiece> open;
  open.push(probe(order, samples, {.address = first_word(survey.spec).address}));
  for (size_t opened = 0; !open.empty();) {
    const BentPiece piece = open.top();
    open.pop();
    const bool is_even = piece.needed.coarsest < kEvenSpread * piece.needed.finest || piece.pixels < 48;
    if (!divides || is_even || std::max(opened++, pieces.size() + open.size()) > kMostPieces) {
      if (piece.needed.finest < kInfinity) pieces.push_back(piece);
      continue;
    }
    for (const Step& step : survey.attractor.system.states[piece.word.state])
      open.push(probe(order, samples, extended(code, piece.word, step)));
  }
  return pieces;
}

// Calls `visit(word, ball)` from the top down; it says whether to go deeper. False if there are too many.
template <class Visit>
bool for_each_bent_word(const Survey& survey, Visit visit) {
  const Ball generator{survey.generator.frame.offset, norm(survey.generator.frame.linear)};
  double steps = 0;
  for (std::vector<BentWord> open{{.address = first_word(survey.spec).address}}; !open.empty();) {
    const BentWord word = std::move(open.back());
    open.pop_back();
    steps += 1 + static_cast<double>(word.letters.size());
    if (steps > kMostSteps) return false;
    if (!visit(word, image_under(survey.spec.code, word.letters, generator))) continue;
    for (const Step& step : survey.attractor.system.states[word.state])
      open.push_back(extended(survey.spec.code, word, step));
  }
  return true;
}

bool is_drawable(const Ball& ball) { return ball.radius >= 0 && ball.radius < 1e15 && !is_lost(ball.center); }

}  // namespace

bool add_bent_covers(const BeadOrder& order, const CellCount& cells, PointCloud& cloud) {
  const GeometrySpec& spec = order.survey.spec;
  const Attractor& attractor = order.survey.attractor;
  const double width = std::max(max_component(box_around(attractor.hulls[0]).size()), attractor.ball.radius);
  const auto diameter_of = [&](const BentPiece& piece) {
    return spec.cells ? kCellsPerBead * piece.stretch * width / *spec.cells
                      : order.coarsen * bead_pixels(spec) * piece.needed.finest;
  };
  const auto cell_of = [&](const BentPiece& piece) {
    return std::min(diameter_of(piece) / kCellsPerBead / piece.stretch, width);
  };

  // The cells are rounded down to half octaves of the finest, so that pieces share covers.
  const std::vector<BentPiece> pieces = even_bent_pieces(order);
  double finest = kInfinity, steps = 0;
  for (const BentPiece& piece : pieces) finest = std::min(finest, cell_of(piece));
  std::map<double, std::vector<const BentPiece*>> groups;
  for (const BentPiece& piece : pieces) {
    const double cell = finest * std::exp2(std::floor(2 * std::log2(cell_of(piece) / finest)) / 2);
    groups[cell].push_back(&piece);
    steps += cells.at(cell) * (1 + static_cast<double>(piece.word.letters.size())) / 8;
  }
  if (!spec.cells &&
      (steps > kMostSteps || bytes_for(0, 0, cells.at(finest)) > order.most_bytes || finest < 1e-7 * width))
    return false;

  const std::uint32_t addresses = first_word(spec).address.open;
  for (const auto& [cell, group] : groups) {
    const Cover found = cover(attractor, cell, cells.at(cell), addresses);
    for (const BentPiece* piece : group) {
      const Address& outer = piece->word.address;
      for (const Point& point : found.points[piece->word.state]) {
        const Vec3 center = image_under(spec.code, piece->word.letters, point.position);
        const MaterialId material_id =
            material_id_of(spec, outer.value + point.address / (addresses / outer.open));
        if (pieces.size() == 1) {
          cloud.add_bead(spec.transform(center), diameter_of(*piece) / 2, material_id);
        } else if (!is_lost(center)) {
          cloud.add_bead_once(spec.transform(center), diameter_of(*piece) / 2, material_id);
        }
      }
      if (!spec.cells && cloud.bytes() > 1.5 * order.most_bytes) return false;
    }
  }
  return true;
}

bool add_bent_words(const BeadOrder& order, PointCloud& cloud) {
  const GeometrySpec& spec = order.survey.spec;
  const double scale = norm(spec.transform.linear);
  const bool ended = for_each_bent_word(order.survey, [&](const BentWord& word, const Ball& ball) {
    const bool is_last = std::ssize(word.letters) == spec.depth.value_or(limits::kDepth.most);
    if (cloud.bytes() > order.most_bytes || !is_drawable(ball))
      return !is_last && cloud.bytes() <= order.most_bytes;
    const Vec3 center = spec.transform(ball.center);
    const double pixel = order.coarsen * resolution_over(order.lod, center, scale * ball.radius).finest;
    // A list of spheres gets every word of the depth, however small.
    const bool is_listed = spec.in_doubles && spec.depth;
    if (!is_last && (is_listed || 2 * scale * ball.radius >=
                                      (spec.depth ? std::min(spec.detail, 1.0) : spec.detail) * pixel))
      return true;
    const MaterialId material_id = material_id_of(spec, word.address.value);
    if (const double visible = visible_pixels(spec) * pixel / 2;
        scale * ball.radius < visible && !is_listed) {
      cloud.add_bead_once(center, visible, material_id);
    } else {
      add_ball(spec, ball, pixel, material_id, cloud);
    }
    return false;
  });
  const bool fits = ended && cloud.bytes() <= order.most_bytes;
  if (!fits && (order.coarsen > 8 || (spec.in_doubles && spec.depth)))
    throw InputError(
        "the generator has too many images, or they do not shrink; lower `depth`, or leave out `generator`");
  if (fits && cloud.bytes() == 0)
    throw InputError(
        "every image of the generator is turned inside out, or is not finite; give a smaller `generator`");
  return fits;
}

Hull hull_of_bent_words(const Survey& survey) {
  std::vector<Vec3> points;
  const double maps = std::max(2.0, static_cast<double>(survey.spec.code.maps.size()));
  const int depth =
      std::min(survey.spec.depth.value_or(kMostSteps), static_cast<int>(std::log(3000) / std::log(maps)));
  for_each_bent_word(survey, [&](const BentWord& word, const Ball& ball) {
    if (std::ssize(word.letters) == depth && is_drawable(ball)) append_mapped({}, hull_of(ball), points);
    return std::ssize(word.letters) < depth;
  });
  return points.empty() || depth != survey.spec.depth ? survey.attractor.hulls[0] : hull_of(points);
}

}  // namespace frond
