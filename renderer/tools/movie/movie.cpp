#include "renderer/tools/movie/movie.h"

#include <fmt/core.h>

#include <fstream>
#include <set>

#include "renderer/platform/atomic_file.h"
#include "renderer/platform/process.h"
#include "scene/base/number.h"
#include "scene/base/text.h"

namespace frond {

namespace {

std::string encoder_for(const std::string& kind) {
  return kind == ".mp4" ? "libx264" : kind == ".webm" ? "libvpx-vp9" : "gif";
}

bool has_odd_side(const Rect& window) { return window.width % 2 != 0 || window.height % 2 != 0; }

// The frames are sRGB. A player must be told so, and which matrix made their luma and chroma.
std::vector<std::string> encoding_for(const std::string& kind, const FilmLayout& layout) {
  // One palette for all the frames, and a dither that stands still.
  if (kind == ".gif")
    return {"-vf", "split[a][b];[a]palettegen[p];[b][p]paletteuse=dither=bayer:bayer_scale=4", "-loop", "0"};
  const Rect& window = layout.window;
  std::string filters =
      "scale=out_color_matrix=bt709:out_range=tv:flags=accurate_rnd+full_chroma_int+bicubic";
  if (kind == ".mp4" && has_odd_side(window)) {
    filters = fmt::format("format=gbrp,pad=iw+{0}:ih+{1},fillborders=right={0}:bottom={1}:mode=smear,{2}",
                          window.width % 2, window.height % 2, filters);
  }
  std::vector<std::string> words{
      "-vf",         filters,        "-pix_fmt",         layout.alpha ? "yuva420p" : "yuv420p",
      "-colorspace", "bt709",        "-color_primaries", "bt709",
      "-color_trc",  "iec61966-2-1", "-color_range",     "tv"};
  if (kind == ".mp4") words.insert(words.end(), {"-crf", "15", "-movflags", "+faststart"});
  if (kind == ".webm") words.insert(words.end(), {"-crf", "20", "-b:v", "0", "-row-mt", "1"});
  return words;
}

// ffmpeg works in the folder of the frames, on names that are ours, so no name of the user's reaches it.
void write_movie(const JobPlan& plan, const std::filesystem::path& movie) {
  const std::filesystem::path& first = plan.frames.front().still;
  const std::string kind = extension_of(movie), name = first.filename().string();
  const std::filesystem::path encoded = first.parent_path() / ("film" + kind);
  std::vector<std::string> words{"ffmpeg",
                                 "-nostdin",
                                 "-v",
                                 "error",
                                 "-xerror",
                                 "-y",
                                 "-framerate",
                                 fmt::format("{}", plan.fps),
                                 "-start_number",
                                 "1",
                                 "-i",
                                 "%04d" + name.substr(name.find('-')),
                                 "-c:v",
                                 encoder_for(kind)};
  for (std::string& word : encoding_for(kind, plan.frames.front().layout)) words.push_back(std::move(word));
  words.push_back(encoded.filename());
  const Finished done = run_command({words, first.parent_path()});
  if (done.status != 0)
    throw std::runtime_error(fmt::format("ffmpeg could not make {}; the frames are kept. It said: {}",
                                         movie.string(), trimmed(done.err)));

  AtomicFile file(movie);
  std::ifstream in(encoded, std::ios::binary);
  std::string block(1 << 20, '\0');
  while (in.read(block.data(), std::ssize(block)).gcount() > 0)
    file.write(std::string_view(block).substr(0, static_cast<size_t>(in.gcount())));
  if (!in.eof()) throw std::runtime_error("cannot read " + encoded.string());
  file.commit();
  std::filesystem::remove(encoded);
}

bool is_frame_name(std::string_view name) {
  return name.size() == 17 && is_digits(name.substr(0, 4)) && name[4] == '-' && name.ends_with(".png") &&
         name.find_first_not_of("0123456789abcdef", 5) == 13;
}

}  // namespace

bool is_movie(const std::filesystem::path& path) {
  const std::string kind = extension_of(path);
  return kind == ".mp4" || kind == ".webm" || kind == ".gif";
}

void plan_movie(JobPlan& plan, const Job& job, std::uint64_t digest) {
  if (job.shard) throw InputError("a film is shared out by frames, not by --shard; use --frame or --slurm");
  plan.fps = job.fps.value_or(plan.fps);
  const FilmLayout& layout = plan.frames.front().layout;
  for (Frame& frame : plan.frames) {
    if (frame.layout.window != layout.window || frame.layout.alpha != layout.alpha)
      throw InputError("all the frames of a film must have one size, and be transparent or not alike");
    const std::filesystem::path& movie = plan.movies.front();
    frame.still = movie.parent_path() / (movie.stem().string() + "-frames") /
                  fmt::format("{:04}-{:08x}.png", frame.number, digest >> 32);
  }
  for (const std::filesystem::path& movie : plan.movies) {
    const std::string kind = extension_of(movie);
    if (kind == ".mp4" && layout.alpha)
      throw InputError("cannot write " + movie.string() +
                       ": an MP4 cannot be transparent; use .webm or .gif");
    if (kind == ".gif" && plan.fps > 50)
      throw InputError("cannot write " + movie.string() +
                       ": players slow down a GIF of over 50 frames a second");
    if (kind == ".mp4" && has_odd_side(layout.window))
      plan.notes.emplace_back("the sides of an MP4 are even, so its last row or column is repeated");
  }
}

void check_ffmpeg(const JobPlan& plan) {
  if (plan.movies.empty()) return;
  Finished done;
  try {
    done = run_command({{"ffmpeg", "-hide_banner", "-encoders"}});
  } catch (const std::system_error&) {
    throw InputError(
        "a film needs ffmpeg, which is not on the PATH; `scripts/setup film` or `apt install ffmpeg` "
        "installs it");
  }
  for (const std::filesystem::path& movie : plan.movies) {
    const std::string encoder = encoder_for(extension_of(movie));
    if (done.out.find(' ' + encoder + ' ') == std::string::npos)
      throw InputError("cannot write " + movie.string() + ": this ffmpeg lacks the encoder " + encoder);
  }
}

void write_movies(const JobPlan& plan, Reporter& reporter) {
  if (plan.movies.empty()) return;
  std::set<std::filesystem::path> own;
  for (const Frame& frame : plan.frames) {
    if (!std::filesystem::exists(frame.still))
      throw InputError(fmt::format("frame {} of the film has not been rendered: there is no {}", frame.number,
                                   frame.still.string()));
    own.insert(frame.still);
  }
  for (const std::filesystem::path& movie : plan.movies) {
    write_movie(plan, movie);
    reporter.status("wrote " + movie.string());
  }
  for (const std::filesystem::path& file : std::filesystem::directory_iterator(own.begin()->parent_path())) {
    if (is_frame_name(file.filename().string()) && !own.contains(file)) std::filesystem::remove(file);
  }
}

}  // namespace frond
