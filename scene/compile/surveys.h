// A survey and a palette for each of a scene's objects.
#pragma once

#include <span>

#include "scene/fractal/survey.h"
#include "scene/scene.h"

namespace frond {

// One for each object.
using Surveys = std::span<const std::shared_ptr<const Survey>>;

// Runs `work`, and gives an InputError that has no place the object's place in the scene file.
template <class Work>
auto at_place_of(const Object& object, Work work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw InputError(error.place().source ? error.place() : object.place, error.cause());
  }
}

// Surveys each object, and gives those with no colour a ramp that follows their structure. Objects that are
// alike are surveyed once, and not at all if one is among the `known`, which have `known_surveys`.
std::vector<std::shared_ptr<const Survey>> survey_objects(std::span<Object> objects,
                                                          std::span<const Object> known = {},
                                                          Surveys known_surveys = {});

}  // namespace frond
