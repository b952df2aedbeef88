// What OpenImageIO's TIFF reader misses, by libtiff.
#include <tiffio.h>

#include <charconv>

#include "renderer/image/oiio/parts.h"

namespace frond::oiio {
namespace {

// libtiff prints nothing, since OpenImageIO has set its handlers by now.
class TiffReader : public ImageReader {
 public:
  TiffReader(std::unique_ptr<ImageReader> plain, const std::string& name)
      : plain_(std::move(plain)), tiff_(TIFFOpen(name.c_str(), "rm"), TIFFClose), header_(plain_->header()) {
    if (!tiff_) throw CodecError("it is damaged");
    // OpenImageIO does not notice a compressed strip that is missing.
    const std::uint64_t size = TIFFGetSizeProc(tiff_.get())(TIFFClientdata(tiff_.get()));
    const auto count_of = TIFFIsTiled(tiff_.get()) != 0 ? TIFFNumberOfTiles : TIFFNumberOfStrips;
    for (std::uint32_t i = 0, count = count_of(tiff_.get()); i < count; ++i) {
      if (TIFFGetStrileOffset(tiff_.get(), i) + TIFFGetStrileByteCount(tiff_.get(), i) > size)
        throw CodecError("it is cut short");
    }
    TIFFGetFieldDefaulted(tiff_.get(), TIFFTAG_BITSPERSAMPLE, &bits_);
    if (bits_ == 1) header_.white = 1;
    std::uint16_t photometric = PHOTOMETRIC_MINISBLACK, format = SAMPLEFORMAT_UINT;
    TIFFGetField(tiff_.get(), TIFFTAG_PHOTOMETRIC, &photometric);
    TIFFGetField(tiff_.get(), TIFFTAG_SAMPLEFORMAT, &format);
    // OpenImageIO inverts up to 8 bits itself.
    is_negative_ = photometric == PHOTOMETRIC_MINISWHITE && format == SAMPLEFORMAT_UINT && bits_ > 8;
    header_.no_data = no_data();
    if (header_.no_data && photometric == PHOTOMETRIC_MINISWHITE && format == SAMPLEFORMAT_UINT)
      header_.no_data = header_.white - *header_.no_data;
  }

  ImageHeader header() const override { return header_; }

  void read_rows(int first, int end, const RowVisitor& visit) override {
    if (bits_ == 1 && header_.channels.size() == 1) return read_bilevel(first, end, visit);
    if (!is_negative_ || first > 0) return plain_->read_rows(first, end, visit);
    plain_->read_rows(0, end, [&](int y, std::span<const float> stored) {
      std::vector<float> row(stored.begin(), stored.end());
      for (size_t i = 0; i < row.size(); i += static_cast<size_t>(end)) row[i] = 1 - row[i];
      visit(y, row);
    });
  }

 private:
  // GDAL's tag. Whether libtiff passes a count with it depends on whether it knows the tag.
  std::optional<double> no_data() const {
    const TIFFField* field = TIFFFindField(tiff_.get(), TIFFTAG_GDAL_NODATA, TIFF_ANY);
    const char* text = nullptr;
    std::uint32_t count = 0;
    if (field == nullptr || TIFFFieldDataType(field) != TIFF_ASCII) return std::nullopt;
    TIFFFieldPassCount(field) != 0 ? TIFFGetField(tiff_.get(), TIFFTAG_GDAL_NODATA, &count, &text)
                                   : TIFFGetField(tiff_.get(), TIFFTAG_GDAL_NODATA, &text);
    const std::string_view digits = text == nullptr ? "" : text;
    double value = 0;
    if (std::from_chars(digits.data(), digits.data() + digits.size(), value).ec != std::errc())
      return std::nullopt;
    return value;
  }

  // Such a file may leave out its number of bits, which OpenImageIO then takes to be 8.
  void read_bilevel(int first, int end, const RowVisitor& visit) const {
    const auto [x, top, width, height] = header_.window;
    const auto pixels = std::make_unique_for_overwrite<std::uint32_t[]>(header_.window.area());
    // Asked for in its own orientation, the picture comes as it is stored.
    if (TIFFReadRGBAImageOriented(tiff_.get(), static_cast<std::uint32_t>(width),
                                  static_cast<std::uint32_t>(height), pixels.get(), header_.orientation,
                                  1) == 0)
      throw CodecError("it is damaged or cut short");
    const auto* row = reinterpret_cast<const std::uint8_t*>(pixels.get());
    for (int y = 0; y < height; ++y, row += std::ptrdiff_t{4} * width)
      visit(top + y, channels_of_rgba(row, width, first, end));
  }

  std::unique_ptr<ImageReader> plain_;
  std::unique_ptr<TIFF, void (*)(TIFF*)> tiff_;
  ImageHeader header_;
  std::uint16_t bits_ = 0;
  bool is_negative_ = false;
};

}  // namespace

std::unique_ptr<ImageReader> with_tiff_corrections(std::unique_ptr<ImageReader> plain,
                                                   const std::string& name) {
  return std::make_unique<TiffReader>(std::move(plain), name);
}

}  // namespace frond::oiio
