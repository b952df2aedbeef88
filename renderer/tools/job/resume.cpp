#include "renderer/tools/job/resume.h"

#include <fmt/core.h>

#include "renderer/film/checkpoint.h"
#include "renderer/film/record.h"

namespace frond {
namespace {

std::string part_options(const FilmLayout& layout) {
  std::string options;
  if (layout.window != layout.whole()) options += " --crop " + to_string(layout.window);
  if (layout.shard.count > 1) options += " --shard " + to_string(layout.shard);
  return options.empty() ? "the whole image" : options.substr(1);
}

}  // namespace

void check_checkpoint(const Frame& frame, bool resume) {
  if (resume || !std::filesystem::is_regular_file(frame.checkpoint)) return;
  throw InputError(
      fmt::format("the checkpoint {} exists already; add --resume to go on from it, or delete it",
                  frame.checkpoint.string()));
}

std::optional<Film> resumed_film(const Frame& frame) {
  if (!std::filesystem::exists(frame.checkpoint)) return std::nullopt;
  const std::string name = frame.checkpoint.string();
  Checkpoint checkpoint = read_checkpoint(frame.checkpoint);
  const Aovs kept = checkpoint.film.layout().aovs;
  if (frame.scene.image.denoise && !(kept.albedo && kept.normal)) {
    throw InputError(
        fmt::format("the checkpoint {} was begun without the albedo and normals that denoising needs", name));
  }
  if (checkpoint.fingerprint != fingerprint(frame.scene)) {
    throw InputError(
        fmt::format("the checkpoint {} belongs to another scene: the scene, its overrides or a file that it "
                    "reads differs",
                    name));
  }
  FilmLayout wanted = frame.layout;
  wanted.ignores_neighbors =
      checkpoint.film.layout().ignores_neighbors;  // its converged pixels must stay converged
  if (checkpoint.film.layout() != wanted) {
    throw InputError(
        fmt::format("the checkpoint {} belongs to another part of the image: it holds {}, not {}", name,
                    part_options(checkpoint.film.layout()), part_options(frame.layout)));
  }
  if (const int held = sample_counts(checkpoint.film).most; held > frame.scene.image.samples) {
    throw InputError(
        fmt::format("the checkpoint {} holds {} samples, more than the {} asked for; use --spp {} or more",
                    name, held, frame.scene.image.samples, held));
  }
  return std::move(checkpoint.film);
}

}  // namespace frond
