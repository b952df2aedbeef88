// What a grammar builds: parts that hold solids, and that place other parts. A part is stored once, however
// often it is placed.
#pragma once

#include <optional>
#include <vector>

#include "scene/base/limits.h"
#include "scene/fractal/ifs/orbit.h"
#include "scene/fractal/solid.h"
#include "scene/mesh/mesh.h"

namespace frond {

// Thrown when a grammar is past a limit at this depth. A lower depth may fit.
struct TooDeep : InputError {
  using InputError::InputError;
  explicit TooDeep(const Limit& limit);

  std::optional<int> may_fit;  // a guess at the greatest depth that fits
};

inline constexpr size_t kVariantsOfRule = 48;

// The memory that working out a grammar may take. It makes no difference to what the grammar is.
struct MemoryBudget {
  double bytes = kInfinity;
  bool operator==(const MemoryBudget& /*other*/) const { return true; }
};

// Counts the cost of building an assembly. Throws TooDeep past the limits, and InputError past the budget.
class Effort {
 public:
  Effort() = default;
  explicit Effort(MemoryBudget memory) : memory_(memory) {}

  void store(size_t things);
  void step(size_t steps = 1);

  // Choices are all made afresh at first. After that, a rule in a given state is one of a few variants.
  bool affords_another(size_t variants) const { return steps_ < 400'000 || variants < kVariantsOfRule; }
  // The share of the limit on parts or on steps, whichever is larger.
  double share_spent() const;

 private:
  MemoryBudget memory_;
  size_t stored_ = 0;
  size_t steps_ = 0;
};

using PartId = std::uint32_t;

struct Placement {
  Affine map;
  PartId part = 0;
};

struct GrammarPart {
  std::vector<Leaf> leaves;
  std::vector<Placement> placements;

  // Set by Assembly::add, through every placement.
  double solids = 0;
  Ball ball;
  Box box;
};

struct Assembly {
  std::vector<GrammarPart> parts;  // each comes after those that it places
  std::vector<PartId> roots;       // one for each copy that differs
  // Set by `compacted`: about how many parts and solids overlap at a point of the most crowded part.
  double crowding = 0;

  // Leaves out the placements of empty parts.
  PartId add(GrammarPart part);
};

// The same solids in parts that are quick to trace: few levels, of a few dozen children or more. The
// functions below need this form, since they recurse. Throws TooDeep.
Assembly compacted(const Assembly& assembly);

Hull hull_of(const Assembly& assembly, PartId part);

// Random points on the surfaces of the first root's solids. `mesh` is the shape of those that are kMesh.
std::vector<Point> points_on(const Assembly& assembly, const std::shared_ptr<const Mesh>& mesh, size_t count);

// The mesh that every triangle is an image of. It is a prism, so that it has an inside.
const std::shared_ptr<const Mesh>& triangle_mesh();

// A thin image of that mesh. Nothing if the corners lie on a line.
std::optional<Solid> triangle(Vec3 a, Vec3 b, Vec3 c);

}  // namespace frond
