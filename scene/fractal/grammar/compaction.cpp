// A grammar's own parts suit no tracer: most have two or three children, and they may nest 100,000 deep.
#include <bit>
#include <map>
#include <ranges>

#include "scene/base/stretch.h"
#include "scene/fractal/grammar/assembly.h"

namespace frond {
namespace {

constexpr size_t kEnoughChildren = 32;  // as many as the tracer tests in one step
constexpr double kFewSolids = 64;       // a part with no more holds them itself
constexpr double kTooFewToPlace = 4;
constexpr double kTooSmallToSee = 1e-30;  // beside the part that holds it

// Whether the map may press a solid too flat to trace.
bool may_flatten(const Mat3& m) {
  const double mean = (row(m, 0).length2() + row(m, 1).length2() + row(m, 2).length2()) / 3;
  return std::abs(m.determinant()) < 0.5 * mean * std::sqrt(mean);
}

double crowding_of(const Assembly& assembly) {
  std::vector<double> volumes;  // of all that is in each part, at every level
  double most = 0;
  for (const GrammarPart& part : assembly.parts) {
    const Vec3 size = part.box.size();
    const double own = size.x * size.y * size.z;
    double volume = own;
    for (const Leaf& leaf : part.leaves) volume += 4 * std::abs(leaf.solid.frame.linear.determinant());
    for (const auto& [map, inner] : part.placements)
      volume += std::abs(map.linear.determinant()) * volumes[inner];
    volumes.push_back(volume);
    if (own > 0) most = std::max(most, volume / own);
  }
  return most;
}

class Compactor {
 public:
  explicit Compactor(const Assembly& from)
      : parts_(from.parts), uses_(parts_.size()), links_(parts_.size()), made_(parts_.size()) {
    for (size_t id = 0; id < parts_.size(); ++id) {
      for (const Placement& inner : parts_[id].placements) {
        ++uses_[inner.part];
        if (is_next_link(parts_[id], inner)) links_[id] = links_[inner.part] + 1;
      }
    }
    for (const PartId root : from.roots) result.roots.push_back(compact(root));
    result.crowding = crowding_of(result);
  }

  Assembly result;

 private:
  // A part that is opened, so that its children become those of the part that is being made.
  struct Opened {
    Placement at;
    bool is_private = false;  // nothing else places it
    bool is_on_chain = false;
  };

  // In a chain, each part places one that holds most of its solids.
  bool is_next_link(const GrammarPart& outer, const Placement& inner) const {
    return 2 * parts_[inner.part].solids > outer.solids;
  }

  // As in a skip list, every 16th link of a chain has rank 1, every 256th rank 2, and so on. A link is opened
  // as far as the next of a higher rank, so a chain of any length becomes a few levels.
  int rank_of(PartId id) const { return std::countr_zero(links_[id]) / 4; }
  bool is_milestone(PartId id) const { return links_[id] > 0 && rank_of(id) > 0; }

  PartId compact(PartId id) {
    if (made_[id]) return *made_[id];
    GrammarPart made;
    std::multimap<double, Placement, std::greater<>> closed;  // by their solids
    for (std::vector<Opened> open{{{.part = id}, true, links_[id] > 16}}; !open.empty();) {
      const Opened piece = open.back();
      open.pop_back();
      const GrammarPart& part = parts_[piece.at.part];
      effort_.step(1 + part.placements.size());
      add_leaves(part, piece.at.map, made);
      for (const Placement& inner : part.placements) {
        const Opened next{
            {piece.at.map * inner.map, inner.part},
            piece.is_private && uses_[inner.part] == 1,
            piece.is_on_chain && is_next_link(part, inner) && rank_of(inner.part) <= rank_of(id)};
        if (norm(next.at.map.linear) < kTooSmallToSee) continue;
        const double solids = parts_[inner.part].solids;
        if (next.is_private || next.is_on_chain || solids <= kTooFewToPlace ||
            parts_[id].solids <= kFewSolids) {
          open.push_back(next);
        } else {
          effort_.store(1);
          closed.emplace(solids, next.at);
        }
      }
      if (!open.empty() || closed.empty() || is_milestone(closed.begin()->second.part)) continue;
      const GrammarPart& largest = parts_[closed.begin()->second.part];
      if (made.leaves.size() + closed.size() + largest.leaves.size() + largest.placements.size() <=
          kEnoughChildren + 1)
        open.push_back({closed.extract(closed.begin()).mapped()});
    }
    for (auto [map, inner] : std::views::values(closed)) {
      inner = compact(inner);
      if (may_flatten(map.linear))
        map = thickened_about(map, 1e-6 * norm(map.linear), result.parts[inner].ball.center);
      made.placements.push_back({map, inner});
    }
    return *(made_[id] = result.add(std::move(made)));
  }

  void add_leaves(const GrammarPart& part, const Affine& map, GrammarPart& to) {
    effort_.store(part.leaves.size());
    const bool flattens = may_flatten(map.linear);
    for (const auto& [solid, material] : part.leaves)
      to.leaves.push_back(
          {flattens ? mapped(map, solid) : Solid{solid.shape, map * solid.frame, solid.taper}, material});
  }

  const std::vector<GrammarPart>& parts_;
  std::vector<std::uint32_t> uses_;
  std::vector<std::uint32_t> links_;  // that follow each part in its chain
  std::vector<std::optional<PartId>> made_;
  Effort effort_;
};

}  // namespace

Assembly compacted(const Assembly& assembly) {
  // This also bounds how deep the parts that are no chain can nest.
  constexpr double kMostSolids = 1e100;
  for (const PartId root : assembly.roots) {
    if (assembly.parts[root].solids > kMostSolids) throw TooDeep("it has more than 1e100 solids");
  }
  return std::move(Compactor(assembly).result);
}

}  // namespace frond
