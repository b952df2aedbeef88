// Finding out what an object is like, before it is built.
#pragma once

#include "scene/fractal/survey.h"
#include "scene/object.h"

namespace frond {

// Throws InputError, with no place.
Survey survey_of(const Object& object);

// Whether the two differ in nothing that is built but their transforms, so that they can share their leaves.
bool are_alike(const Object& a, const Object& b);

// The same survey, under another transform.
Survey moved(Survey survey, const Affine& transform);

}  // namespace frond
