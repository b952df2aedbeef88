// libpng and libspng deflate on one core. Here each band is deflated by itself and ends on a whole byte, so
// that the bands join into one stream, as in pigz.
#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <cstdlib>

#include "renderer/image/bands.h"
#include "renderer/image/encoders.h"

namespace frond {
namespace {

using PngBytes = std::vector<std::uint8_t>;

enum PngFilter : std::uint8_t { kPngSub = 1, kPngUp = 2, kPngAverage = 3, kPngPaeth = 4 };

std::string big_endian(std::initializer_list<unsigned long> numbers) {
  std::string bytes;
  for (const unsigned long number : numbers) {
    for (const int shift : {24, 16, 8, 0}) bytes += static_cast<char>(number >> shift);
  }
  return bytes;
}

std::string png_chunk(std::string_view type, std::string_view data) {
  const std::string body = std::string(type).append(data);
  const uLong crc = crc32_z(0, reinterpret_cast<const Bytef*>(body.data()), body.size());
  return big_endian({data.size()}) + body + big_endian({crc});
}

// A tEXt chunk is Latin-1. An iTXt chunk is UTF-8, and here has no compression and no language.
std::string png_text(const std::string& name, const std::string& value) {
  const bool is_ascii = std::ranges::all_of(value, [](char c) { return (c & 0x80) == 0; });
  return png_chunk(is_ascii ? "tEXt" : "iTXt", name + std::string(is_ascii ? 1 : 5, '\0') + value);
}

std::string png_start(const ImageHeader& header) {
  const char color_type = header.channels.size() == 4 ? 6 : 2;
  const std::string size = big_endian(
      {static_cast<unsigned long>(header.window.width), static_cast<unsigned long>(header.window.height)});
  std::string bytes = "\x89PNG\r\n\x1a\n" + png_chunk("IHDR", size + std::string{8, color_type, 0, 0, 0});
  // gAMA and cHRM are for readers that do not know the sRGB chunk.
  bytes += png_chunk("sRGB", std::string(1, '\0')) + png_chunk("gAMA", big_endian({45455})) +
           png_chunk("cHRM", big_endian({31270, 32900, 64000, 33000, 30000, 60000, 15000, 6000}));
  for (const auto& [name, value] : header.attributes) bytes += png_text(name, value);
  return bytes;
}

int paeth_prediction(int left, int up, int corner) {
  const int to_left = std::abs(up - corner);
  const int to_up = std::abs(left - corner);
  const int to_corner = std::abs(left + up - 2 * corner);
  return to_left <= std::min(to_up, to_corner) ? left : to_up <= to_corner ? up : corner;
}

// Returns the sum of the residuals' sizes. Both rows start with a pixel of zeros, which is not filtered.
template <class Predict>
int residuals_of(const PngBytes& row, const PngBytes& above, PngBytes& residuals, const Predict& predict) {
  const size_t size = residuals.size();
  const std::uint8_t* const left = row.data();
  const std::uint8_t* const corner = above.data();
  const std::uint8_t* const value = left + (row.size() - size);
  const std::uint8_t* const up = corner + (row.size() - size);
  std::uint8_t* const out = residuals.data();
  int sum = 0;
  for (size_t i = 0; i < size; ++i) {
    out[i] = static_cast<std::uint8_t>(value[i] - predict(left[i], up[i], corner[i]));
    sum += std::abs(static_cast<std::int8_t>(out[i]));
  }
  return sum;
}

// Each row takes the filter with the least residuals. A band's first cannot look up, into another band.
PngBytes filtered_band(const Rect& rect, size_t channels, const RowSource<Rgba>& source) {
  std::vector<Rgba> pixels(static_cast<size_t>(rect.width));
  const size_t size = pixels.size() * channels;
  PngBytes row(channels + size), above(channels + size), best(size), trial(size), band;
  band.reserve((size + 1) * static_cast<size_t>(rect.height));
  for (int y = rect.y; y < rect.bottom(); ++y, row.swap(above)) {
    source(y, pixels);
    for (size_t i = 0; i < size; i += channels) {
      for (size_t c = 0; c < channels; ++c) row[channels + i + c] = pixels[i / channels][c];
    }
    PngFilter chosen = kPngSub;
    int least = residuals_of(row, above, best, [](int left, int, int) { return left; });
    const auto attempt = [&](PngFilter filter, const auto& predict) {
      const int sum = residuals_of(row, above, trial, predict);
      if (sum >= least) return;
      least = sum;
      chosen = filter;
      best.swap(trial);
    };
    if (y > rect.y) {
      attempt(kPngUp, [](int, int up, int) { return up; });
      attempt(kPngAverage, [](int left, int up, int) { return (left + up) / 2; });
      attempt(kPngPaeth, [](int left, int up, int corner) { return paeth_prediction(left, up, corner); });
    }
    band.push_back(chosen);
    band.insert(band.end(), best.begin(), best.end());
  }
  return band;
}

// Noise and dither leave few matches but runs, so a search for others would cost much and gain little.
std::string deflated_band(const PngBytes& plain) {
  constexpr size_t kRoomToFlush = 16;
  std::string packed(plain.size() + plain.size() / 8 + kRoomToFlush, '\0');
  z_stream stream{.next_in = plain.data(),
                  .avail_in = static_cast<uInt>(plain.size()),
                  .next_out = reinterpret_cast<Bytef*>(packed.data()),
                  .avail_out = static_cast<uInt>(packed.size())};
  if (deflateInit2(&stream, 1, Z_DEFLATED, -MAX_WBITS, 8, Z_RLE) != Z_OK) throw std::bad_alloc();
  const bool whole = deflate(&stream, Z_SYNC_FLUSH) == Z_OK && stream.avail_out > 0;
  deflateEnd(&stream);
  if (!whole) throw std::runtime_error("cannot compress a PNG");
  packed.resize(stream.total_out);
  return packed;
}

}  // namespace

void encode_png(AtomicFile& file, const ImageHeader& header, const RowSource<Rgba>& source) {
  constexpr size_t kBandBytes = 1 << 17;
  constexpr size_t kLeastRows = 16;
  constexpr std::string_view kZlibHeader = "\x78\x01";
  constexpr std::string_view kLastEmptyBlock("\x03\x00", 2);
  const size_t channels = header.channels.size();
  const size_t row_bytes = 1 + static_cast<size_t>(header.window.width) * channels;

  file.write(png_start(header) + png_chunk("IDAT", kZlibHeader));
  uLong adler = 1;
  const auto pack = [&](PackedBand& band) {
    const PngBytes plain = filtered_band(band.rect, channels, source);
    band.checksum = adler32_z(1, plain.data(), plain.size());
    band.bytes = png_chunk("IDAT", deflated_band(plain));
  };
  const auto write = [&](const PackedBand& band) {
    adler = adler32_combine(adler, band.checksum, static_cast<z_off_t>(row_bytes) * band.rect.height);
    file.write(band.bytes);
  };
  pack_bands(header.window, static_cast<int>(std::max(kLeastRows, kBandBytes / row_bytes)), row_bytes, pack,
             write);
  file.write(png_chunk("IDAT", std::string(kLastEmptyBlock) + big_endian({adler})) + png_chunk("IEND", ""));
}

}  // namespace frond
