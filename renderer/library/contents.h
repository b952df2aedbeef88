// What the Python module needs beyond the public header.
#pragma once

#include "renderer/film/film.h"
#include "renderer/film/record.h"
#include "renderer/library/frond.h"

namespace frond {

struct SceneSource::Contents {
  Scene scene;
};

struct Image::Contents {
  Film film;
  Record record;
  std::vector<std::filesystem::path> inputs;
  std::vector<std::string> channels;
  std::vector<float> pixels;
};

// Does the work on that many threads, or on all with 0, and turns an InputError into a SceneError.
void run_for_caller(int threads, const std::function<void()>& work);

}  // namespace frond
