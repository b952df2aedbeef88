// Films for tests, filled by a sampler that needs no scene.
#pragma once

#include <string>

#include "renderer/driver/pass.h"
#include "renderer/film/picture.h"
#include "renderer/film/record.h"
#include "scene/base/error.h"

namespace frond::test {

// Every member is a pure function of the pixel and the sample's number. The left columns are quiet and the
// right ones noisy, so that adaptive sampling stops them at different counts.
Sample noisy_sample(int x, int y, int number);
PixelSampler noisy_sampler();

FilmLayout plain_layout(int width, int height);

// With alpha, every layer and the variance.
FilmLayout full_layout(int width, int height);

Film noisy_film(const FilmLayout& layout, int samples, std::optional<double> noise = {});

Record some_record(int samples);

// All the channels of a part of the film's window, row by row.
std::vector<float> channels_of(const Film& film, const Rect& rect);
std::vector<float> channels_of(const Film& film);

// The message of the InputError that `action` throws, or "accepted".
template <class Action>
std::string refusal_of(const Action& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

}  // namespace frond::test
