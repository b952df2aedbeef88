// New scenes to choose among: variations on one, or inventions.
#pragma once

#include "scene/base/random.h"
#include "scene/scene.h"

namespace frond {

struct Mutant {
  std::string text;
  std::vector<std::string> notes;
};

// The scene, with its overrides applied and each of its codes changed at random. An `amount` of 1 changes
// them past recognition. The files that it names are given as seen from `folder`. It may not converge. Throws
// InputError if it has no code that can be changed.
Mutant mutated_scene(const Scene& scene, const std::filesystem::path& folder, double amount, Random& random);

// A scene of one new code: a spiral, a rosette, a crystal or a tree.
std::string invented_scene(Random& random);

}  // namespace frond
