// WebP, by libwebp. OpenImageIO's reader always multiplies by alpha, and leaves out the Exif block and the
// profile.
#include <OpenImageIO/tiffutils.h>
#include <webp/demux.h>

#include <fstream>

#include "renderer/image/oiio/parts.h"

namespace frond::oiio {
namespace {

// Of an animation, the first frame.
class WebpReader : public ImageReader {
 public:
  explicit WebpReader(const std::string& name) {
    std::ifstream file(name, std::ios::binary);
    bytes_.assign(std::istreambuf_iterator<char>(file), {});
    const WebPData data{bytes_.data(), bytes_.size()};
    WebPBitstreamFeatures features{};
    if (WebPGetFeatures(data.bytes, data.size, &features) != VP8_STATUS_OK)
      throw CodecError("it is not a WebP");
    check_image_size(features.width, features.height);
    decoder_.reset(WebPAnimDecoderNew(&data, nullptr));
    if (!decoder_) throw CodecError("it is damaged or cut short");
    header_ = {.width = features.width,
               .height = features.height,
               .window = {0, 0, features.width, features.height},
               .channels = {"R", "G", "B", "A"},
               .linear = false,
               .white = 255,
               .profile = chunk("ICCP")};
    if (features.has_alpha == 0) header_.channels.pop_back();
    // Some programs keep the "Exif\0\0" that starts the block in a JPEG.
    std::string exif = chunk("EXIF");
    exif.erase(0, exif.starts_with("Exif") ? 6 : 0);
    OIIO::ImageSpec tags;
    if (exif.size() > 8) OIIO::decode_exif(OIIO::string_view(exif), tags);
    header_.orientation = tags.get_int_attribute("Orientation", 1);
  }

  ImageHeader header() const override { return header_; }

  void read_rows(int first, int end, const RowVisitor& visit) override {
    std::uint8_t* row = nullptr;
    if (int time = 0; WebPAnimDecoderGetNext(decoder_.get(), &row, &time) == 0)
      throw CodecError("it is damaged");
    for (int y = 0; y < header_.height; ++y, row += std::ptrdiff_t{4} * header_.width)
      visit(y, channels_of_rgba(row, header_.width, first, end));
  }

 private:
  std::string chunk(const char* name) const {
    WebPChunkIterator found{};
    if (WebPDemuxGetChunk(WebPAnimDecoderGetDemuxer(decoder_.get()), name, 1, &found) == 0) return {};
    return {found.chunk.bytes, found.chunk.bytes + found.chunk.size};
  }

  std::vector<std::uint8_t> bytes_;
  std::unique_ptr<WebPAnimDecoder, void (*)(WebPAnimDecoder*)> decoder_{nullptr, WebPAnimDecoderDelete};
  ImageHeader header_;
};

}  // namespace

std::unique_ptr<ImageReader> open_webp(const std::string& name) { return std::make_unique<WebpReader>(name); }

}  // namespace frond::oiio
