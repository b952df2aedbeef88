#include "scene/fractal/plant/leafing.h"

#include <Imath/ImathBoxAlgo.h>

namespace frond {
namespace {

struct GrownPiece {
  ForkId fork = 0;
  Affine map;
  int letters = 0;
  Mat3 at_rest;
};

double length_of(const Growth& growth, const GrownPiece& piece) {
  return norm(piece.at_rest) * growth.length_of(piece.fork);
}

bool is_last(const Survey& survey, const Growth& growth, const GrownPiece& piece) {
  const std::optional<Foliage>& foliage = survey.spec.foliage;
  const double shortest = foliage ? foliage->twig / survey.scale() : 1e-9 * survey.piece.radius;
  return piece.letters == survey.spec.depth || length_of(growth, piece) <= shortest;
}

GrownPiece child_of(const GrownPiece& piece, const Fork& fork, size_t shoot) {
  return {fork.children[shoot], piece.map * fork.shoots[shoot].map, piece.letters + 1,
          piece.at_rest * fork.shoots[shoot].at_rest};
}

Vec3 square_to(const Vec3& unit, const Vec3& v) { return v - unit * unit.dot(v); }

Vec3 stalk_of(const Mat3& linear) {
  const Vec3 along = column(linear, 1).normalized();
  return along == Vec3(0) ? Vec3(0, 1, 0) : along;
}

Vec3 face_of(const Mat3& linear) { return square_to(stalk_of(linear), column(linear, 2)).normalized(); }

}  // namespace

Solid foliage_leaf(const Mesh& leaf, const Affine& map, const Mat3& at_rest, double length,
                   const std::optional<Vec3>& up, std::uint64_t key) {
  const Vec3 along = stalk_of(map.linear);
  Vec3 face = face_of(map.linear);
  if (up)
    face = (face * std::copysign(0.7, face_of(at_rest).dot(*up)) + square_to(along, *up) * 1.5).normalized();
  if (face == Vec3(0)) face = column(frame_about(along), 0);

  const Box box = transformed(leaf.frame, kUnitCube);
  const double curl = leaf.blade ? 0.4 + 1.2 * to_unit(mix(key)) : 1;
  const Mat3 pose =
      from_columns(along.cross(face), along, face * curl) * (length / max_component(box.size()));
  return {Shape::kMesh, Affine{pose, map.offset} * translation(-Imath::clip(Vec3(0), box)) * leaf.frame};
}

Hull grown_hull(const Survey& survey, const Hull& generator, size_t copies) {
  constexpr size_t kMostPieces = 3000;
  const GeometrySpec& spec = survey.spec;
  Growth growth(survey);
  std::vector<Vec3> points;
  std::multimap<double, GrownPiece, std::greater<>> open;
  for (size_t copy = 0; copy < copies; ++copy) open.emplace(kInfinity, GrownPiece{growth.root(copy)});
  for (size_t made = 0; !open.empty();) {
    const GrownPiece piece = open.extract(open.begin()).mapped();
    const bool ends = is_last(survey, growth, piece);
    if (ends && spec.foliage) {
      const Vec3 along = column(piece.map.linear, 1).normalized();
      points.insert(points.end(),
                    {piece.map.offset, piece.map.offset + along * (spec.foliage->size / survey.scale())});
    } else if (ends || made > kMostPieces) {
      append_mapped(piece.map, ends ? generator : survey.attractor->hulls[growth.peek(piece.fork).state],
                    points);
    } else {
      const Fork& fork = growth.open(piece.fork);
      for (const Leaf& part : fork.wood) append_mapped(piece.map, hull_of_solid(part.solid), points);
      for (size_t i = 0; i < fork.shoots.size(); ++i, ++made)
        open.emplace(length_of(growth, child_of(piece, fork, i)), child_of(piece, fork, i));
    }
    if (points.size() > 20'000) points = hull_of(points);
  }
  return points.empty() ? survey.attractor->hulls[0] : hull_of(points);
}

std::optional<Vec3> random_tip(const Survey& survey, Growth& growth, size_t copy, Random& random) {
  GrownPiece piece{growth.root(copy)};
  while (!is_last(survey, growth, piece)) {
    const Fork& fork = growth.open(piece.fork);
    if (fork.shoots.empty()) return std::nullopt;
    // Each shoot's chance is its share of the leaves.
    size_t chosen = 0;
    double sum = 0;
    for (size_t i = 0; i < fork.shoots.size(); ++i) {
      const double weight =
          std::pow(length_of(growth, child_of({}, fork, i)), std::min(survey.dimension, 3.0));
      sum += weight;
      if (random.uniform() * sum < weight) chosen = i;
    }
    piece = child_of(piece, fork, chosen);
  }
  return survey.spec.foliage ? piece.map.offset : piece.map(survey.generator.frame.offset);
}

}  // namespace frond
