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
  // One palette for all the frames, and an ordered dither, which does not flicker.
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

std::string last_words(const Finished& done) {
  const std::string ending = done.signal != 0 ? fmt::format("It was ended by signal {}", done.signal)
                                              : fmt::format("Its exit status was {}", done.status);
  return done.err.empty() ? ending : fmt::format("{}. It said: {}", ending, trimmed(done.err));
}

void check_movie_size(const std::filesystem::path& file, const Rect& window) {
  const std::string kind = extension_of(file);
  const int longest = kind == ".gif" ? 65'535 : 16'384;  // the limits of the format, and of x264 and libvpx
  if (std::max(window.width, window.height) > longest) {
    throw InputError(
        fmt::format("cannot write {}: a {} film has at most {} pixels along a side, and this is {}x{}",
                    file.string(), kind, longest, window.width, window.height));
  }
  if ((window.width + 128.0) * (window.height + 128.0) >= 0x1p28)  // as in av_image_check_size
    throw InputError(fmt::format("cannot write {}: {}x{} pixels are more than ffmpeg takes", file.string(),
                                 window.width, window.height));
}

// ffmpeg reads `%`, `:` and a leading `-` in names, so it runs in the frames' folder and sees only names of
// ours.
void encode_movie(const Movie& movie, const std::filesystem::path& file) {
  const std::filesystem::path& first = movie.frames.front();
  const std::string kind = extension_of(file), name = first.filename().string();
  const std::filesystem::path encoded = first.parent_path() / ("movie" + kind);
  std::vector<std::string> words{"ffmpeg", "-nostdin", "-v", "error", "-xerror", "-y", "-start_number", "1"};
  words.insert(words.end(), {"-framerate", fmt::format("{}", movie.fps), "-i",
                             "%04d" + name.substr(name.find('-')), "-c:v", encoder_for(kind)});
  for (std::string& word : encoding_for(kind, movie.layout)) words.push_back(std::move(word));
  words.push_back(encoded.filename());
  std::filesystem::remove(encoded);  // what an interrupted run left must not pass for the result
  const Finished done = run_command({words, first.parent_path()});
  const bool wrote = std::filesystem::is_regular_file(encoded) && !std::filesystem::is_empty(encoded);
  if (done.status != 0 || !wrote) {
    throw std::runtime_error(fmt::format("ffmpeg could not make {}; the frames are kept. {}{}", file.string(),
                                         done.status == 0 ? "It wrote nothing. " : "", last_words(done)));
  }

  AtomicFile out(file);
  std::ifstream in(encoded, std::ios::binary);
  std::string block(1 << 20, '\0');
  while (in.read(block.data(), std::ssize(block)).gcount() > 0)
    out.write(std::string_view(block).substr(0, static_cast<size_t>(in.gcount())));
  if (!in.eof()) throw std::runtime_error("cannot read " + encoded.string());
  out.commit();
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

std::filesystem::path add_movie_frame(Movie& movie, int number, std::uint64_t digest) {
  const std::filesystem::path& file = movie.files.front();
  return movie.frames.emplace_back(file.parent_path() / (file.stem().string() + "-frames") /
                                   fmt::format("{:04}-{:08x}.png", number, digest >> 32));
}

void check_movie_formats(const Movie& movie, std::vector<std::string>& notes) {
  const FilmLayout& layout = movie.layout;
  for (const std::filesystem::path& file : movie.files) {
    const std::string kind = extension_of(file);
    check_movie_size(file, layout.window);
    if (kind == ".mp4" && layout.alpha)
      throw InputError("cannot write " + file.string() + ": an MP4 cannot be transparent; use .webm or .gif");
    if (kind == ".gif" && movie.fps > 50)
      throw InputError("cannot write " + file.string() +
                       ": players slow down a GIF of over 50 frames a second");
    if (kind == ".mp4" && has_odd_side(layout.window))
      notes.emplace_back("the sides of an MP4 are even, so its last row or column is repeated");
  }
}

void check_ffmpeg(const Movie& movie) {
  if (movie.files.empty()) return;
  Finished done;
  try {
    done = run_command({{"ffmpeg", "-hide_banner", "-encoders"}});
  } catch (const std::system_error& error) {
    // A program whose interpreter or loader is missing fails with the same code as one that is not there.
    if (const std::filesystem::path found = find_on_path("ffmpeg"); !found.empty())
      throw InputError(fmt::format("a film needs ffmpeg, and {} cannot be started: {}", found.string(),
                                   error.code().message()));
    throw InputError(
        "a film needs ffmpeg, which is not on the PATH; `scripts/setup film` or `apt install ffmpeg` "
        "installs it");
  }
  if (done.status != 0) throw InputError("a film needs ffmpeg, which does not run. " + last_words(done));
  for (const std::filesystem::path& file : movie.files) {
    const std::string encoder = encoder_for(extension_of(file));
    if (done.out.find(' ' + encoder + ' ') == std::string::npos)
      throw InputError("cannot write " + file.string() + ": this ffmpeg lacks the encoder " + encoder);
  }
}

void write_movie(const Movie& movie) {
  if (movie.files.empty()) return;
  for (const std::filesystem::path& file : movie.files) encode_movie(movie, file);
  const std::set own(movie.frames.begin(), movie.frames.end());
  for (const std::filesystem::path& file : std::filesystem::directory_iterator(own.begin()->parent_path())) {
    if (is_frame_name(file.filename().string()) && !own.contains(file)) std::filesystem::remove(file);
  }
}

}  // namespace frond
