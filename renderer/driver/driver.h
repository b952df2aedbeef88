// One picture, from its scene to a finished film. The command, the library and the viewer all render through
// this.
#pragma once

#include <set>

#include "renderer/driver/schedule.h"

namespace frond {

// Returns the bytes that are left for geometry. Throws InputError, saying what to lower, if the film, its
// denoising or a flat flame's histogram does not fit in `available`.
double check_memory(const Scene& scene, const FilmLayout& layout, double available);

// A shard has gaps between its tiles, so it is denoised only once it is merged.
inline bool is_denoised_here(const Scene& scene, const FilmLayout& layout) {
  return scene.image.denoise && layout.shard.count == 1;
}

// Throws InputError if there is no denoiser.
void require_denoiser(Reporter& reporter);

// Shows its progress. Returns false, and leaves the film noisy, if it is interrupted.
bool denoise_film(Film& film, Reporter& reporter, const std::function<bool()>& interrupted = {});

// Keeps what it has built, so that a later scene reuses the geometry and the sky image that have not changed.
class Driver {
 public:
  explicit Driver(Reporter& reporter) : reporter_(reporter) {}

  // Builds the scene for a film of that layout, within `memory` bytes, and reports the notes that are new.
  // Throws InputError, and then still holds the earlier scene.
  void prepare(const Scene& scene, const FilmLayout& layout, double memory);

  // Takes only the scene's camera and lights, which is quick. Needs a world.
  void move_camera_and_lights(const Scene& scene);

  // Brings the film up to the scene's samples, saves it if the schedule says how, and denoises it if the
  // scene asks. A flat flame needs an empty film, and is never saved.
  Outcome render(Film& film, Schedule schedule);

  const Scene& scene() const { return scene_; }
  const World* world() const { return world_.get(); }  // null for a flat flame
  const std::vector<std::string>& notes() const;

 private:
  struct SkyImage {
    std::string stamp;  // of its file
    std::shared_ptr<const Raster> pixels;
    std::vector<std::string> notes;
  };

  Reporter& reporter_;
  Scene scene_;
  std::shared_ptr<const World> world_;
  SkyImage sky_;
  std::set<std::string> reported_;
};

// The whole picture in one call. Nothing if it is interrupted.
std::optional<Film> render_film(
    const Scene& scene, Reporter& reporter, const std::function<bool()>& interrupted = [] { return false; });

}  // namespace frond
