// PNG, by libspng. OpenImageIO's reader lets libpng print its errors, and fills an interlaced image with
// zeros before it has seen any pixels.
#include <fmt/core.h>
#include <spng.h>

#include <cstdio>

#include "renderer/image/image_reader.h"

namespace frond {
namespace {

class PngReader : public ImageReader {
 public:
  explicit PngReader(const std::string& name) : file_(std::fopen(name.c_str(), "rb"), std::fclose) {
    if (!file_) throw CodecError("it cannot be opened");
    if (!png_) throw std::bad_alloc();
    check(spng_set_png_file(png_.get(), file_.get()));
    check(spng_get_ihdr(png_.get(), &stored_));
    check_image_size(stored_.width, stored_.height);
    const auto width = static_cast<int>(stored_.width), height = static_cast<int>(stored_.height);
    const bool is_indexed = stored_.color_type == SPNG_COLOR_TYPE_INDEXED;
    header_ = {.width = width,
               .height = height,
               .window = {0, 0, width, height},
               .channels = {"R", "G", "B"},
               .linear = false,
               .white = is_indexed ? 255.0 : (1 << stored_.bit_depth) - 1};
    spng_trns transparent{};
    if (has(spng_get_trns, transparent) || stored_.color_type >= SPNG_COLOR_TYPE_GRAYSCALE_ALPHA)
      header_.channels.emplace_back("A");
    if (spng_iccp profile{}; has(spng_get_iccp, profile))
      header_.profile.assign(profile.profile, profile.profile_len);
    std::uint8_t intent = 0;
    if (double gamma = 0; !has(spng_get_srgb, intent) && has(spng_get_gama, gamma))
      header_.attributes["oiio:ColorSpace"] = fmt::format("Gamma{:.2f}", 1 / gamma);
    std::uint32_t count = 0;
    spng_get_text(png_.get(), nullptr, &count);
    std::vector<spng_text> texts(count);
    if (count > 0) check(spng_get_text(png_.get(), texts.data(), &count));
    for (const spng_text& text : texts) {
      if (text.text != nullptr) header_.attributes.emplace(text.keyword, text.text);
    }
  }

  ImageHeader header() const override { return header_; }

  void read_rows(int first, int end, const RowVisitor& visit) override {
    check(spng_decode_image(png_.get(), nullptr, 0, SPNG_FMT_RGBA16,
                            SPNG_DECODE_TRNS | SPNG_DECODE_PROGRESSIVE));
    // No row of an interlaced image is whole before the last pass. Its memory is not touched until it is
    // filled.
    const bool is_interlaced = stored_.interlace_method != 0;
    const size_t row_size = size_t{4} * stored_.width;
    const auto pixels =
        std::make_unique_for_overwrite<std::uint16_t[]>(row_size * (is_interlaced ? stored_.height : 1));
    const auto row_at = [&](std::uint32_t y) { return &pixels[is_interlaced ? y * row_size : 0]; };
    const auto hand_over = [&](std::uint32_t y) {
      visit(static_cast<int>(y), channels_of_rgba(row_at(y), header_.width, first, end));
    };
    for (int status = 0; status != SPNG_EOI;) {
      spng_row_info row{};
      check(spng_get_row_info(png_.get(), &row));
      status = spng_decode_row(png_.get(), row_at(row.row_num), row_size * sizeof(std::uint16_t));
      if (status != SPNG_EOI) check(status);
      if (!is_interlaced) hand_over(row.row_num);
    }
    // The last row comes before the checksum of its chunk. No other fault after it can have changed a pixel.
    if (const int status = spng_decode_chunks(png_.get()); status == SPNG_ECHUNK_CRC) check(status);
    for (std::uint32_t y = 0; is_interlaced && y < stored_.height; ++y) hand_over(y);
  }

 private:
  static void check(int status) {
    if (status == SPNG_IO_EOF) throw CodecError("it is cut short");
    if (status != 0) throw CodecError(std::string("it is not a sound PNG: ") + spng_strerror(status));
  }

  template <class Chunk>
  bool has(int (*get)(spng_ctx*, Chunk*), Chunk& chunk) const {
    const int status = get(png_.get(), &chunk);
    if (status != SPNG_ECHUNKAVAIL) check(status);
    return status == 0;
  }

  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
  std::unique_ptr<spng_ctx, void (*)(spng_ctx*)> png_{spng_ctx_new(0), spng_ctx_free};
  spng_ihdr stored_{};
  ImageHeader header_;
};

}  // namespace

std::unique_ptr<ImageReader> open_png(const std::string& name) { return std::make_unique<PngReader>(name); }

}  // namespace frond
