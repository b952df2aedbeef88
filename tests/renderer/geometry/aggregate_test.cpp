// The tiers against a plain list of leaves, tried one by one in doubles.
#include "renderer/geometry/aggregate.h"

#include <gtest/gtest.h>

#include "scene/graph/surveying.h"
#include "tests/scene/codes.h"

namespace frond::test::aggregate_test {

bool holds(const Solid& unit, const Vec3& p) {
  if (unit.shape == Shape::kSphere) return p.length2() <= 1;
  if (unit.shape == Shape::kCube) return max_component(absolute(p)) <= 1;
  return std::abs(p.z) <= 1 && std::hypot(p.x, p.y) <= std::lerp(1.0, unit.taper, (p.z + 1) / 2);
}

struct Crossing {
  double distance = kInfinity;
  Vec3 normal{0};
};

// Each shape is convex and bounded by planes and one quadric, so the entry is the first of their crossings
// after which the ray is inside.
Crossing enter(const Solid& leaf, const Affine& to_unit, const Vec3& origin, const Vec3& direction) {
  const Vec3 d = to_unit.linear * direction;
  const double shift = -to_unit(origin).dot(d) / d.length2();  // to near the leaf, where little cancels
  const Vec3 o = to_unit(origin) + d * shift;
  Crossing first;
  const auto consider = [&](double t, const Vec3& gradient) {
    const double step = 1e-7 / d.length();
    if (shift + t > 0 && shift + t < first.distance && holds(leaf, o + d * (t + step)) &&
        !holds(leaf, o + d * (t - step))) {
      first = {shift + t, transpose_times(to_unit.linear, gradient).normalized()};
    }
  };
  for (int axis = 0; axis < 3; ++axis) {
    const Vec3 face = column(Mat3(), axis) * (d[axis] > 0 ? -1 : 1);
    consider((face[axis] - o[axis]) / d[axis], face);
  }
  const double slope = (leaf.taper - 1) / 2;
  const bool ball = leaf.shape == Shape::kSphere;
  const Vec3 squares(1, 1, ball ? 1 : -slope * slope);
  const Vec3 linear(0, 0, ball ? 0 : -slope * (1 + slope));
  const double a = d.dot(squares * d);
  const double b = d.dot(squares * o + linear);
  const double c = o.dot(squares * o + linear * 2) - (ball ? 1 : (1 + slope) * (1 + slope));
  for (const double sign : {-1, 1}) {
    const double t = (sign * std::sqrt(b * b - a * c) - b) / a;
    consider(t, squares * (o + d * t) + linear);
  }
  return first;
}

struct LeafList {
  std::vector<std::pair<Solid, Affine>> leaves;
  std::vector<double> reaches;  // squared, from each leaf's centre

  explicit LeafList(const Object& object) {
    const GeometrySpec& spec = object.spec;
    const auto add = [&](const Solid& solid, int length) {
      for (const Affine& word : all_words(object.fractal.code(), length)) {
        const Solid leaf{solid.shape, spec.transform * word * solid.frame, solid.taper};
        leaves.emplace_back(leaf, inverse(leaf.frame));
        const Mat3& m = leaf.frame.linear;
        reaches.push_back(3 * (row(m, 0).length2() + row(m, 1).length2() + row(m, 2).length2()));
      }
    };
    add({spec.primitive, spec.generator.value()}, spec.depth.value());
    for (const Solid& solid : spec.condensation) {
      for (int length = 0; length < spec.depth; ++length) add(solid, length);
    }
  }

  Crossing nearest(const Vec3& origin, const Vec3& direction) const {
    Crossing best;
    for (size_t i = 0; i < leaves.size(); ++i) {
      const auto& [leaf, to_unit] = leaves[i];
      if ((leaf.frame.offset - origin).cross(direction).length2() > reaches[i]) continue;
      const Crossing crossing = enter(leaf, to_unit, origin, direction);
      if (crossing.distance < best.distance) best = crossing;
    }
    return best;
  }
};

// Deep enough for two tiers, so that rays pass through instances.
Object random_object(Random& random, int kind) {
  const Code code = kind % 3 == 0 ? random_similar_code(random, false) : random_code(random, false);
  GeometrySpec spec;
  spec.primitive = kind % 2 == 0 ? Shape::kSphere : Shape::kCube;
  spec.generator = scaling(0.9);
  spec.depth = static_cast<int>(std::ceil(std::log(20000) / std::log(code.maps.size())));
  if (code.maps.size() == 3) spec.depth = 11;
  spec.transform = {rotation(random_point(random), 70) * 3, random_point(random) * (kind == 1 ? 3000 : 1)};
  if (kind >= 4) spec.condensation = {branch({0, -0.2, 0}, {0.1, 0.2, 0}, 0.05, 0.02)};
  return {.fractal = AffineIfs{code}, .spec = spec, .options = {.large_tiers = kind % 4 == 3}};
}

// Its maps only scale, towards the corners of a slanting sliver, so its slabs slant.
Object sliver_object(Random& random, int kind) {
  Object object = random_object(random, kind);
  Code& code = object.fractal.code();
  code.maps.clear();
  for (const Vec3& corner : {Vec3(-1, -1, -1), Vec3(1, 1, 1), Vec3(0.4, -0.4, 0), Vec3(0, 0.4, -0.4)}) {
    code.maps.emplace_back(translation(corner / 2) * scaling(0.4 + 0.15 * random.uniform()));
  }
  code.probabilities.clear();
  object.spec.depth = 8;
  return object;
}

Aggregate aggregate_for(const Object& object) {
  const auto survey = std::make_shared<const Survey>(survey_of(object));
  CompiledScene compiled{{.view = uniform_view(1e-3)}};
  compiled.scene.camera.look_at = Vec3(0);
  const std::vector<Copy> none;
  const ModelRequest request{survey, {compiled.view}, none};
  compiled.models = {std::make_shared<const Model>(build_models({&request, 1}, kInfinity)[0])};
  return build_aggregate(compiled);
}

// Most are aimed at a leaf; a coherent packet stays near its first ray.
Rays rays_at(Random& random, const LeafList& list, Coherence coherence) {
  Rays rays;
  Vec3 target;
  Vec3 origin;
  for (size_t lane = 0; lane < kLanes; ++lane) {
    const Affine& frame = list.leaves[random.bits() % list.leaves.size()].first.frame;
    if (lane == 0 || coherence == Coherence::kIncoherent) {
      target = frame.offset;
      origin = target + random_point(random) * (random.uniform() < 0.5 ? 0.3 : 8);
    }
    rays.add(lane, {origin, (target + frame.linear * random_point(random) * 2 - origin).normalized()});
  }
  return rays;
}

TEST(SlowTiers, GiveTheHitsOfAPlainListWithEveryInstructionSet) {
  int tried = 0;
  int hit = 0;
  int wrong = 0;
  for (const int kind : {0, 1, 2, 3, 4, 5, 6, 7, 8, 10}) {
    Random random(100 + static_cast<std::uint64_t>(kind));
    const Object object = kind < 8 ? random_object(random, kind) : sliver_object(random, kind);
    const LeafList list(object);
    Aggregate aggregate = aggregate_for(object);
    ASSERT_GT(aggregate.models[0].shared->tiers.size(), 1u) << kind;
    const auto is_slanting = [](const Slab& slab) { return max_component(absolute(slab.normal)) < 0.99; };
    ASSERT_TRUE(kind < 8 || std::ranges::any_of(aggregate.models[0].shared->tiers.back().slabs, is_slanting))
        << kind;
    for (int round = 0; round < 4; ++round) {
      const Coherence coherence = round % 2 == 0 ? Coherence::kIncoherent : Coherence::kCoherent;
      const Rays sent = rays_at(random, list, coherence);
      std::array<Crossing, kLanes> expected;
      for (size_t lane = 0; lane < kLanes; ++lane) {
        expected[lane] = list.nearest(sent.origin.get(lane), sent.direction.get(lane));
      }
      for (const Walk walk : supported_walks()) {
        aggregate.walk = walk;
        Rays rays = sent;
        Hits hits;
        const LaneMask blocked = rays.active & ~unoccluded(aggregate, rays, coherence);
        intersect(aggregate, {&rays, 1}, coherence, {&hits, 1});
        const LaneMask found = rays.found;
        EXPECT_EQ(blocked, found);
        for (size_t lane = 0; lane < kLanes; ++lane) {
          const auto& [distance, normal] = expected[lane];
          const bool same = (found & lane_bit(lane)) == 0 ? distance == kInfinity
                                                          : std::abs(rays.t_max[lane] - distance) < 1e-5 &&
                                                                hits[lane].normal.dot(normal) > 0.999;
          ++tried;
          hit += distance < kInfinity ? 1 : 0;
          wrong += same ? 0 : 1;
        }
      }
    }
  }
  EXPECT_GT(hit, tried / 2);
  EXPECT_LT(hit, tried);
  // A ray that grazes an edge within a float's rounding may go either way.
  EXPECT_LE(wrong, tried / 500) << "of " << tried;
}

TEST(Aggregate, ARayFindsTheSameAloneAsInAnyCompany) {
  Random random(5);
  const Object object = random_object(random, 4);
  const LeafList list(object);
  const Aggregate aggregate = aggregate_for(object);
  std::vector<Rays> packets(5);
  for (Rays& rays : packets) rays = rays_at(random, list, Coherence::kIncoherent);
  std::vector<Hits> hits(packets.size());
  intersect(aggregate, packets, Coherence::kIncoherent, hits);
  for (size_t i = 0; i < packets.size(); ++i) {
    for (size_t lane = 0; lane < kLanes; ++lane) {
      const std::optional<Intersection> alone = intersect(aggregate, packets[i][lane], kInfinity);
      ASSERT_EQ(alone.has_value(), (packets[i].found & lane_bit(lane)) != 0);
      if (!alone) continue;
      EXPECT_EQ(alone->distance, packets[i].t_max[lane]);
      EXPECT_EQ(alone->hit.normal, hits[i][lane].normal);
      EXPECT_EQ(alone->hit.leaf, hits[i][lane].leaf);
    }
  }
}

TEST(Aggregate, RaysThatAreNotNumbersHitNothing) {
  Random random(7);
  const Aggregate aggregate = aggregate_for(random_object(random, 0));
  const double nan = std::numeric_limits<double>::quiet_NaN();
  for (const Coherence coherence : {Coherence::kIncoherent, Coherence::kCoherent}) {
    Rays rays;
    for (size_t lane = 0; lane < 12; ++lane) {
      Vec3 broken(0.1, 0.2, 0.3);
      broken[static_cast<int>(lane % 3)] = lane < 6 ? nan : kInfinity;
      rays.add(lane, lane % 2 == 0 ? Ray{broken, {0, 0, 1}} : Ray{Vec3(0), broken});
    }
    rays.add(12, {Vec3(0), Vec3(0)});
    Hits hits;
    EXPECT_EQ(unoccluded(aggregate, rays, coherence), rays.active);
    intersect(aggregate, {&rays, 1}, coherence, {&hits, 1});
    EXPECT_EQ(rays.found, 0u);
  }
}

}  // namespace frond::test::aggregate_test
