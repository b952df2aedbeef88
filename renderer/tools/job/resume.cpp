#include "renderer/tools/job/resume.h"

#include <fmt/core.h>

#include "renderer/film/checkpoint.h"
#include "renderer/image/decoder.h"
#include "renderer/image/image_file.h"
#include "renderer/image/metadata.h"
#include "renderer/image/part_file.h"
#include "renderer/platform/atomic_file.h"

namespace frond {
namespace {

std::string part_options(const FilmLayout& layout) {
  std::string options;
  if (layout.window != layout.whole()) options += " --crop " + to_string(layout.window);
  if (layout.shard.count > 1) options += " --shard " + to_string(layout.shard);
  return options.empty() ? "the whole image" : options.substr(1);
}

bool holds_bytes(const std::filesystem::path& file, const std::string& bytes) {
  return std::filesystem::is_regular_file(file) && std::filesystem::file_size(file) == bytes.size() &&
         read_file(file, limits::kImageFileBytes) == bytes;
}

// The fingerprint alone would not do: it leaves out the framing that the frames of a sweep share.
bool exr_matches(const std::filesystem::path& exr, const Frame& frame, const Picture& picture) {
  try {
    return read_part(exr).record.fingerprint == fingerprint(frame.scene) &&
           read_picture(exr, tone_for(frame.scene.image)).pixels == picture.pixels;
  } catch (const InputError&) {
    return false;
  }
}

// Only an EXR holds the fingerprint, which covers the files that the scene reads. For others, the dates must
// do.
bool has_current_inputs(const std::filesystem::path& image, const Scene& scene) {
  if (image_format(image) == ImageFormat::kExr)
    return parse_part_header(ImageDecoder(image).header(), image.string()).record.fingerprint ==
           fingerprint(scene);
  std::error_code ignored;
  return std::ranges::all_of(scene.provenance.inputs, [&](const std::filesystem::path& input) {
    return std::filesystem::last_write_time(input, ignored) <=
           std::filesystem::last_write_time(image, ignored);
  });
}

bool records_frame(const std::filesystem::path& image, const Frame& frame) {
  try {
    const ImageHeader header = ImageDecoder(image).header();
    const Attributes wanted = record_attributes(record_for(frame.scene), image_format(image));
    const auto shards = header.attributes.find("frond:shardCount");
    return (shards == header.attributes.end() || shards->second == "1") &&
           header.window == frame.layout.window && std::ranges::includes(header.attributes, wanted) &&
           has_current_inputs(image, frame.scene);
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace

void check_checkpoint(const Frame& frame, bool resume) {
  if (resume || !std::filesystem::is_regular_file(frame.checkpoint)) return;
  throw InputError(
      fmt::format("the checkpoint {} exists already; add --resume to go on from it, or delete it",
                  frame.checkpoint.string()));
}

std::optional<Film> resumed_film(Frame& frame) {
  if (!std::filesystem::exists(frame.checkpoint)) return std::nullopt;
  const std::string name = frame.checkpoint.string();
  Checkpoint checkpoint = read_checkpoint(frame.checkpoint);
  const Aovs kept = checkpoint.film.layout().aovs;
  if (frame.scene.image.denoise && !(kept.albedo && kept.normal)) {
    throw InputError(
        fmt::format("the checkpoint {} was begun without the albedo and normals that denoising needs", name));
  }
  // One that was begun before there were caustics goes on with the light that it began with.
  ImageSettings& image = frame.scene.image;
  if (checkpoint.fingerprint != fingerprint(frame.scene) && !image.has_caustics && !image.transparent_glass)
    image.caustics = Caustics::kFromCameraOnly;
  if (checkpoint.fingerprint != fingerprint(frame.scene)) {
    throw InputError(
        fmt::format("the checkpoint {} belongs to another scene: the scene, its overrides or a file that it "
                    "reads differs",
                    name));
  }
  FilmLayout wanted = frame.layout;
  // An older checkpoint's converged pixels must stay converged.
  wanted.ignores_neighbors = checkpoint.film.layout().ignores_neighbors;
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

bool is_written(const Frame& frame) {
  return std::ranges::all_of(frame.outputs, [&](const auto& output) { return records_frame(output, frame); });
}

bool reuse_movie_frame(const Frame& frame, Reporter& reporter) {
  // A decoder may accept a file that is cut just before this.
  constexpr std::string_view kPngEnd = "IEND\xae\x42\x60\x82";
  if (!std::filesystem::exists(frame.movie_frame)) return false;
  std::string png;
  Picture picture;
  try {
    picture = read_picture(frame.movie_frame);
    png = read_file(frame.movie_frame, limits::kImageFileBytes);
  } catch (const InputError&) {
    png.clear();
  }
  const Rect& window = frame.layout.window;
  if (!png.ends_with(kPngEnd) || picture.width != window.width || picture.height != window.height) {
    reporter.note(frame.movie_frame.string() + " is damaged, so that frame is rendered again");
    return false;
  }
  for (const std::filesystem::path& output : frame.outputs) {
    const ImageFormat format = image_format(output);
    if (format == ImageFormat::kExr && !exr_matches(output, frame, picture)) return false;
    if (format == ImageFormat::kPng && !holds_bytes(output, png)) write_file(output, png);
    if (format == ImageFormat::kJpeg) write_picture(output, picture, record_for(frame.scene));
  }
  return true;
}

}  // namespace frond
