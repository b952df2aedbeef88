#include "tests/renderer/films.h"

#include "scene/base/random.h"

namespace frond::test {

Sample noisy_sample(int x, int y, int number) {
  Random random(mix(mix(static_cast<std::uint64_t>(x), static_cast<std::uint64_t>(y)),
                    static_cast<std::uint64_t>(number)));
  const auto unit = [&] { return static_cast<float>(random.uniform()); };
  const float spread = static_cast<float>(x % 32) / 32;
  const auto light = [&] { return 0.5f + spread * (unit() - 0.5f); };
  return {.radiance = {light(), light(), light()},
          .alpha = 0.5f + unit() / 2,
          .albedo = {unit(), unit(), unit()},
          .normal = {unit(), -unit(), unit()},
          .depth = unit() < 0.3f ? 0 : 1 + unit()};
}

PixelSampler noisy_sampler() {
  return [](std::span<const PixelRun> runs) {
    for (PixelRun run : runs) {
      for (Sample& sample : run.samples) sample = noisy_sample(run.x, run.y, run.first++);
    }
  };
}

FilmLayout plain_layout(int width, int height) { return {width, height, {0, 0, width, height}}; }

FilmLayout full_layout(int width, int height) {
  return {width, height, {0, 0, width, height}, {}, true, {true, true, true}, true};
}

Film noisy_film(const FilmLayout& layout, int samples, std::optional<double> noise) {
  Film film(layout);
  render_pass(film, noisy_sampler(), {samples, noise});
  return film;
}

Record some_record(int samples) {
  return {.version = "1.0.0",
          .scene = "# fougère\nobjects: [{ifs: fern}]\n",
          .overrides = "image.seed=3\nfog.half_distance=2",
          .fingerprint = 0xfedcba9876543210,
          .samples = samples,
          .tone = {.exposure = 1.0 / 3}};
}

std::vector<float> channels_of(const Film& film, const Rect& rect) {
  const Rect& window = film.layout().window;
  const auto channels = static_cast<std::ptrdiff_t>(film.channels());
  std::vector<float> row(static_cast<size_t>(window.width) * film.channels());
  std::vector<float> all;
  for (int y = rect.y; y < rect.bottom(); ++y) {
    film.read_row(y, row);
    const auto first = row.begin() + (rect.x - window.x) * channels;
    all.insert(all.end(), first, first + rect.width * channels);
  }
  return all;
}

std::vector<float> channels_of(const Film& film) { return channels_of(film, film.layout().window); }

}  // namespace frond::test
