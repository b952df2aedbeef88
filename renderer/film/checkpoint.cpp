#include "renderer/film/checkpoint.h"

#include <array>
#include <climits>
#include <fstream>
#include <sstream>

#include "renderer/film/packing.h"
#include "renderer/platform/atomic_file.h"
#include "scene/base/hash.h"

namespace frond {
namespace {

constexpr std::string_view kCheckpointMagic = "FRONDCKP";
constexpr std::uint64_t kCheckpointVersion = 2;

// After the magic and the version: the fingerprint, the layout, and the checksum of these.
using CheckpointHeader = std::array<std::uint64_t, 15>;

// Format 2 differs only in how adaptive sampling stops. All else is written as format 1, which release 1.0
// reads.
std::uint64_t version_for(const FilmLayout& layout) {
  return layout.variance && !layout.ignores_neighbors ? kCheckpointVersion : 1;
}

std::string describe_film(const FilmLayout& layout, std::uint64_t fingerprint) {
  const Rect& window = layout.window;
  return pack_words(fingerprint, layout.width, layout.height, window.x, window.y, window.width, window.height,
                    layout.shard.index, layout.shard.count, layout.alpha, layout.aovs.albedo,
                    layout.aovs.normal, layout.aovs.depth, layout.variance);
}

FilmLayout layout_in(const CheckpointHeader& header, std::uint64_t version) {
  const auto word = [&](size_t i) { return static_cast<int>(std::min<std::uint64_t>(header[i], INT_MAX)); };
  return {.width = word(1),
          .height = word(2),
          .window = {word(3), word(4), word(5), word(6)},
          .shard = {word(7), word(8)},
          .alpha = word(9) != 0,
          .aovs = {word(10) != 0, word(11) != 0, word(12) != 0},
          .variance = word(13) != 0,
          .ignores_neighbors = word(13) != 0 && version == 1};
}

class CheckpointReader {
 public:
  CheckpointReader(std::istream& in, std::string name) : in_(in), name_(std::move(name)) {}

  Checkpoint read() {
    const std::uint64_t version = read_version();
    CheckpointHeader header{};
    fill(std::span<std::uint64_t>(header));
    const FilmLayout layout = layout_in(header, version);
    std::uint64_t checksum = hash_bytes(bytes_of(std::span(header).first(header.size() - 1)));
    require(is_valid(layout) && checksum == header.back(), "its header is wrong");

    Checkpoint checkpoint{header[0], Film(layout)};
    for (const int tile : own_tiles(layout)) {
      const std::span<float> state = checkpoint.film.writable_tile_state(tile);
      fill(state);
      require(checkpoint.film.has_valid_counts(tile), "a count of samples is wrong");
      checksum = hash_bytes(bytes_of(state), checksum);
    }
    require(word() == checksum, "its checksum is wrong");
    require(in_.peek() == EOF, "it is too long");
    return checkpoint;
  }

 private:
  std::uint64_t read_version() {
    std::string magic(kCheckpointMagic.size(), '\0');
    in_.read(magic.data(), std::ssize(magic));
    if (magic != kCheckpointMagic) throw InputError(name_ + " is not a checkpoint, or is damaged");
    const std::uint64_t version = word();
    if (version < 1 || version > kCheckpointVersion) {
      throw InputError(name_ + " is damaged or from a later release: it has checkpoint format " +
                       std::to_string(version) + ", and this release reads up to format " +
                       std::to_string(kCheckpointVersion));
    }
    return version;
  }

  void require(bool holds, const char* problem) const {
    if (!holds) throw InputError("the checkpoint " + name_ + " is damaged: " + problem);
  }

  template <class T>
  void fill(std::span<T> values) {
    in_.read(reinterpret_cast<char*>(values.data()), static_cast<std::streamsize>(values.size_bytes()));
    require(in_.good(), "it is cut short");
  }

  std::uint64_t word() {
    std::uint64_t value = 0;
    fill(std::span(&value, size_t{1}));
    return value;
  }

  std::istream& in_;
  std::string name_;
};

}  // namespace

void write_checkpoint(const std::filesystem::path& path, const Film& film, std::uint64_t fingerprint) {
  AtomicFile file(path);
  const std::string description = describe_film(film.layout(), fingerprint);
  std::uint64_t checksum = hash_bytes(description);
  file.write(std::string(kCheckpointMagic) + pack_words(version_for(film.layout())) + description +
             pack_words(checksum));
  std::string blank;
  for (const int tile : own_tiles(film.layout())) {
    std::string_view state = bytes_of(film.tile_state(tile));
    if (state.empty()) state = blank.assign(film.tile_state_size(tile) * sizeof(float), '\0');
    checksum = hash_bytes(state, checksum);
    file.write(state);
  }
  file.write(pack_words(checksum));
  file.commit();
}

Checkpoint decode_checkpoint(std::string_view bytes, const std::string& name) {
  std::istringstream in{std::string(bytes)};
  return CheckpointReader(in, name).read();
}

Checkpoint read_checkpoint(const std::filesystem::path& path) {
  check_readable(path);
  std::ifstream in(path, std::ios::binary);
  return CheckpointReader(in, path.string()).read();
}

}  // namespace frond
