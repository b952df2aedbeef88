// What the targets for grammars share: whatever a reader accepts is also worked out, at a small depth.
#pragma once

#include "fuzz/fuzz.h"
#include "scene/fractal/fractal.h"

namespace frond::fuzz {

inline void check_derivation(const Fractal& fractal) {
  const std::shared_ptr<const Derivation> derivation = fractal.attractor().derivation;
  const std::vector<GrammarPart>& parts = derivation->assembly.parts;
  for (size_t id = 0; id < parts.size(); ++id) {
    for (const Placement& placement : parts[id].placements)
      require(placement.part < id, "a part comes after those that it places");
    for (const auto& [solid, material] : parts[id].leaves) {
      require(std::isfinite(solid.frame(Vec3(1)).length2()), "a solid is finite");
      require(material < derivation->palette.size(), "a colour is in the palette");
    }
  }
}

// The depth at which the system's sentence is sure to stay short, so that the target runs quickly.
inline int small_depth(const LSystem& system) {
  size_t longest = 2;
  for (const Production& production : system.productions)
    longest = std::max(longest, production.successor.modules.size());
  return static_cast<int>(std::log(300) / std::log(longest));
}

}  // namespace frond::fuzz
