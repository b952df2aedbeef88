// A survey and a palette for each of a scene's objects.
#pragma once

#include <span>

#include "scene/fractal/survey.h"
#include "scene/scene.h"

namespace frond {

// One for each object.
using Surveys = std::span<const std::shared_ptr<const Survey>>;

// The mathematics knows nothing of files, so its errors are given their place here.
template <class Work>
auto at_place_of(const Object& object, Work work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw InputError(object.place, error.cause());
  }
}

// Also colours each object that has no colour, in a ramp that follows its structure. Objects that are alike
// are surveyed once, and not at all if one is among the `known`, which have `known_surveys`.
std::vector<std::shared_ptr<const Survey>> survey_objects(std::span<Object> objects,
                                                          std::span<const Object> known = {},
                                                          Surveys known_surveys = {});

}  // namespace frond
