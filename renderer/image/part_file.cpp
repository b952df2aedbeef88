#include "renderer/image/part_file.h"

#include <algorithm>
#include <fstream>

#include "renderer/image/decoder.h"
#include "renderer/image/metadata.h"
#include "renderer/platform/atomic_file.h"

namespace frond {
namespace {

void check_exr_magic(std::string_view start, const std::string& name) {
  if (!start.starts_with("\x76\x2f\x31\x01")) throw InputError(name + " is not an EXR file, or is damaged");
}

// For each of the film's channels, its place in the file.
std::vector<size_t> channel_places(const PartHeader& part, const std::vector<std::string>& stored) {
  std::vector<size_t> places;
  for (std::string name : channel_names(part.layout)) {
    if (part.denoised && places.size() < 3) name.insert(0, "noisy.");
    places.push_back(static_cast<size_t>(std::find(stored.begin(), stored.end(), name) - stored.begin()));
  }
  return places;
}

Film read_own_tiles(ImageDecoder& decoder, const PartHeader& part) {
  const FilmLayout& layout = part.layout;
  const size_t stored = decoder.header().channels.size();
  Film film(layout);
  const std::vector<size_t> places = channel_places(part, decoder.header().channels);
  const std::vector<int> tiles = own_tiles(layout);
  std::vector<float> pixel(places.size());
  decoder.read_rows(0, static_cast<int>(stored), [&](int y, std::span<const float> row) {
    const int first = (y - layout.window.y) / kTileSize * tile_columns(layout);
    const auto end = std::lower_bound(tiles.begin(), tiles.end(), first + tile_columns(layout));
    for (auto tile = std::lower_bound(tiles.begin(), end, first); tile != end; ++tile) {
      const Rect rect = tile_rect(layout, *tile);
      for (int x = rect.x; x < rect.right(); ++x) {
        const size_t start = static_cast<size_t>(x - layout.window.x) * stored;
        for (size_t i = 0; i < places.size(); ++i) pixel[i] = row[start + places[i]];
        film.set_channels(x, y, pixel);
      }
    }
  });
  return film;
}

Part part_from(ImageDecoder& decoder) {
  PartHeader header = parse_part_header(decoder.header(), decoder.name());
  Part part{decoder.name(), read_own_tiles(decoder, header), std::move(header.record)};
  if (part_checksum(part.film, part.record) != header.checksum) {
    throw InputError(part.name + " is damaged or was edited: its checksum is wrong");
  }
  return part;
}

}  // namespace

Part decode_part(std::string_view bytes, const std::string& name) {
  check_exr_magic(bytes, name);
  ImageDecoder decoder(bytes, name);
  return part_from(decoder);
}

Part read_part(const std::filesystem::path& path) {
  check_readable(path);
  std::string start(4, '\0');
  std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
  check_exr_magic(start, path.string());
  ImageDecoder decoder(path);
  return part_from(decoder);
}

}  // namespace frond
