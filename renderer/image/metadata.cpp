#include "renderer/image/metadata.h"

#include <algorithm>
#include <array>
#include <charconv>

#include "renderer/film/packing.h"
#include "scene/base/hash.h"

namespace frond {
namespace {

// Format 2 adds denoising. A part that does not ask for it is still written as format 1.
constexpr int kPartFormat = 2;
constexpr int kHexadecimal = 16;

// Text that reads back as exactly this number.
template <class T, class... Base>
std::string exact_text(T value, Base... base) {
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value, base...).ptr};
}

// A JPEG has room for one short comment.
std::string jpeg_comment(const Record& record) {
  constexpr size_t kMostBytes = 8000;
  const std::string text = "Frond " + record.version + "\n" + record.overrides + "\n---\n" + record.scene;
  return text.size() <= kMostBytes ? text : text.substr(0, text.rfind('\n', kMostBytes)) + "\n[cut short]";
}

class AttributeReader {
 public:
  AttributeReader(const Attributes& attributes, const std::string& name)
      : attributes_(attributes), name_(name) {}

  std::string text(const std::string& key) const {
    const auto found = attributes_.find("frond:" + key);
    return found == attributes_.end() ? std::string() : found->second;
  }

  template <class T, class... Base>
  T number(const std::string& key, Base... base) const {
    const std::string digits = text(key);
    T value{};
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value, base...);
    if (error != std::errc() || end != digits.data() + digits.size()) {
      throw InputError(name_ + " is damaged: its attribute frond:" + key + " is missing or wrong");
    }
    return value;
  }

 private:
  const Attributes& attributes_;
  const std::string& name_;
};

FilmLayout layout_of_part(const ImageHeader& header, const Shard& shard) {
  const auto has = [&](const char* channel) {
    return std::find(header.channels.begin(), header.channels.end(), channel) != header.channels.end();
  };
  return {.width = header.width,
          .height = header.height,
          .window = header.window,
          .shard = shard,
          .alpha = has("A"),
          .aovs = {has("albedo.R"), has("normal.X"), has("Z")}};
}

}  // namespace

Attributes record_attributes(const Record& record, ImageFormat format) {
  if (record.version.empty()) return {};
  Attributes attributes{{"Software", "Frond " + record.version}};
  if (format == ImageFormat::kJpeg) {
    attributes["ImageDescription"] = jpeg_comment(record);
    return attributes;
  }
  attributes["frond:version"] = record.version;
  attributes["frond:samples"] = exact_text(record.samples);
  if (!record.scene.empty()) attributes["frond:scene"] = record.scene;
  if (!record.overrides.empty()) attributes["frond:overrides"] = record.overrides;
  return attributes;
}

Attributes part_attributes(const Film& film, const Record& record) {
  Attributes attributes = record_attributes(record, ImageFormat::kExr);
  attributes.insert({{"frond:format", exact_text(record.denoise ? kPartFormat : 1)},
                     {"frond:fingerprint", exact_text(record.fingerprint, kHexadecimal)},
                     {"frond:shardIndex", exact_text(film.layout().shard.index)},
                     {"frond:shardCount", exact_text(film.layout().shard.count)},
                     {"frond:samples", exact_text(record.samples)},
                     {"frond:complete", record.complete ? "yes" : "no"},
                     {"frond:exposure", exact_text(record.tone.exposure)},
                     {"frond:tonemap", record.tone.curve == Tonemap::kSoft ? "soft" : "none"},
                     {"frond:checksum", exact_text(part_checksum(film, record), kHexadecimal)}});
  if (record.denoise) attributes["frond:denoise"] = "yes";
  return attributes;
}

std::vector<std::string> part_channels(const FilmLayout& layout, bool denoised) {
  std::vector<std::string> names = channel_names(layout);
  if (denoised) names.insert(names.end(), {"noisy.R", "noisy.G", "noisy.B"});
  return names;
}

PartHeader parse_part_header(const ImageHeader& header, const std::string& name) {
  const AttributeReader read(header.attributes, name);
  if (read.text("format").empty()) throw InputError(name + " is not an EXR that Frond wrote");
  if (const int format = read.number<int>("format"); format < 1 || format > kPartFormat) {
    throw InputError(name + " is from a later release: it has part format " + std::to_string(format) +
                     ", and this release reads up to format " + std::to_string(kPartFormat));
  }
  const bool denoise = read.text("denoise") == "yes";
  PartHeader part{
      .denoised = denoise && std::ranges::count(header.channels, "noisy.R") > 0,
      .layout = layout_of_part(header, {read.number<int>("shardIndex"), read.number<int>("shardCount")}),
      .record = {.version = read.text("version"),
                 .scene = read.text("scene"),
                 .overrides = read.text("overrides"),
                 .fingerprint = read.number<std::uint64_t>("fingerprint", kHexadecimal),
                 .samples = read.number<int>("samples"),
                 .complete = read.text("complete") == "yes",
                 .tone = {read.number<double>("exposure"),
                          read.text("tonemap") == "soft" ? Tonemap::kSoft : Tonemap::kNone},
                 .denoise = denoise},
      .checksum = read.number<std::uint64_t>("checksum", kHexadecimal)};
  const std::vector<std::string> expected = part_channels(part.layout, part.denoised);
  if (!is_valid(part.layout) || !std::is_permutation(expected.begin(), expected.end(),
                                                     header.channels.begin(), header.channels.end())) {
    throw InputError(name + " is damaged: its size, shard or channels are wrong");
  }
  return part;
}

std::uint64_t part_checksum(const Film& film, const Record& record) {
  const FilmLayout& layout = film.layout();
  const Rect& window = layout.window;
  std::uint64_t checksum = hash_bytes(
      pack_words(layout.width, layout.height, window.x, window.y, window.width, window.height,
                 layout.shard.index, layout.shard.count, record.fingerprint, record.samples, record.complete,
                 std::bit_cast<std::uint64_t>(record.tone.exposure), record.tone.curve));
  checksum = hash_bytes(record.overrides, hash_bytes(record.scene, checksum));
  if (record.denoise) checksum = hash_bytes("denoise", checksum);
  std::vector<float> row(static_cast<size_t>(window.width) * film.channels());
  for (int y = window.y; y < window.bottom(); ++y) {
    film.read_row(y, row);
    checksum = hash_bytes(bytes_of(std::span(row)), checksum);
  }
  return checksum;
}

}  // namespace frond
