#include <OpenImageIO/filesystem.h>
#include <OpenImageIO/imageio.h>

#include "renderer/image/oiio/parts.h"
#include "scene/base/limits.h"

namespace frond::oiio {
namespace {

// OpenImageIO stretches samples of 10 or 12 bits to fill their type.
double white_of(const OIIO::ImageSpec& spec) {
  if (spec.format.is_floating_point()) return 0;
  const int room = 8 * static_cast<int>(spec.format.size());
  const int bits = std::clamp(spec.get_int_attribute("oiio:BitsPerSample", room), 1, room);
  return std::ldexp(1.0, spec.format.is_signed() ? room - 1 : bits) - 1;
}

class Input : public ImageReader {
 public:
  Input(const std::string& format, const std::string& name, std::string_view bytes)
      : memory_(const_cast<char*>(bytes.data()), bytes.size()), image_(OIIO::ImageInput::create(format)) {
    if (!image_) {
      OIIO::geterror();
      throw CodecError("the format ." + format + " is unknown");
    }
    if (!bytes.empty()) image_->set_ioproxy(&memory_);
    OIIO::ImageSpec wishes;
    wishes.attribute("oiio:UnassociatedAlpha", 1);
    OIIO::ImageSpec spec;
    if (!image_->open(name, spec, wishes)) throw CodecError(image_->geterror());
    image_->threads(1);
  }

  bool is_tiff() const { return std::string_view(image_->format_name()) == "tiff"; }

  ImageHeader header() const override {
    constexpr int kMostChannels = 1024;
    const OIIO::ImageSpec& spec = image_->spec();
    const auto within = [](int value, int least) { return value >= least && value <= limits::kSide.most; };
    constexpr auto kFarLeft = static_cast<int>(-limits::kSide.most);
    check_image_size(spec.width, spec.height);
    if (!within(spec.x, kFarLeft) || !within(spec.y, kFarLeft))
      throw CodecError("it is past the limit on pixels");
    if (spec.deep || spec.depth != 1 || spec.nchannels < 1 || spec.nchannels > kMostChannels) {
      throw CodecError("it is not a flat picture of a few channels");
    }
    ImageHeader header{.width = spec.width,
                       .height = spec.height,
                       .window = {0, 0, spec.width, spec.height},
                       .channels = spec.channelnames,
                       .linear = spec.format.is_floating_point(),
                       .white = white_of(spec),
                       .orientation = spec.get_int_attribute("Orientation", 1)};
    // The offset of a PNG or a TIFF is often just its place on a page.
    if (std::string_view(image_->format_name()) == "openexr" || spec.full_width != spec.width ||
        spec.full_height != spec.height) {
      if (!within(spec.full_width, 1) || !within(spec.full_height, 1) || !within(spec.full_x, kFarLeft) ||
          !within(spec.full_y, kFarLeft)) {
        throw CodecError("it is past the limit on pixels");
      }
      header.width = spec.full_width;
      header.height = spec.full_height;
      header.window = {spec.x - spec.full_x, spec.y - spec.full_y, spec.width, spec.height};
    }
    if (const OIIO::ParamValue* profile = spec.find_attribute("ICCProfile")) {
      header.profile.assign(static_cast<const char*>(profile->data()), profile->type().size());
    }
    for (const OIIO::ParamValue& attribute : spec.extra_attribs) {
      if (attribute.type() == OIIO::TypeString)
        header.attributes[attribute.name().string()] = attribute.get_ustring().string();
    }
    return header;
  }

  bool choose_part(int part) override {
    if (std::string_view(image_->format_name()) != "openexr") return part == 0;
    if (image_->seek_subimage(part, 0)) return true;
    image_->geterror();
    return false;
  }

  void read_rows(int first, int end, const RowVisitor& visit) override {
    OIIO::ImageInput& image = *image_;
    const OIIO::ImageSpec& spec = image.spec();
    const int part = image.current_subimage();
    const size_t row_size = static_cast<size_t>(spec.width) * static_cast<size_t>(end - first);
    // Tiles can only be read whole.
    const int step = spec.tile_width > 0 ? std::max(1, spec.tile_height) : band_rows(spec.width);
    const int window_top = header().window.y;
    // It is not filled with zeros, so a file that only claims to be large takes no memory.
    const auto band =
        std::make_unique_for_overwrite<float[]>(row_size * static_cast<size_t>(std::min(step, spec.height)));
    for (int top = 0; top < spec.height; top += step) {
      const int rows = std::min(step, spec.height - top);
      const int y = spec.y + top;
      const bool ok =
          spec.tile_width > 0
              ? image.read_tiles(part, 0, spec.x, spec.x + spec.width, y, y + rows, spec.z, spec.z + 1, first,
                                 end, OIIO::TypeFloat, band.get())
              : image.read_scanlines(part, 0, y, y + rows, spec.z, first, end, OIIO::TypeFloat, band.get());
      // libjpeg only warns of missing data, and fills in grey.
      const std::string error = image.geterror();
      if (!ok || error.find("remature end") != std::string::npos ||
          error.find("bad Huffman") != std::string::npos)
        throw CodecError(error);
      for (int i = 0; i < rows; ++i) {
        visit(window_top + top + i, {&band[row_size * static_cast<size_t>(i)], row_size});
      }
    }
  }

 private:
  OIIO::Filesystem::IOMemReader memory_;
  std::unique_ptr<OIIO::ImageInput> image_;
};

std::unique_ptr<ImageReader> open_input(const std::string& format, const std::string& name,
                                        std::string_view bytes, int threads) {
  OIIO::attribute("exr_threads", threads > 1 ? threads : -1);
  if (format == "webp") return open_webp(name);
  auto input = std::make_unique<Input>(format, name, bytes);
  if (input->is_tiff()) return with_tiff_corrections(std::move(input), name);
  return input;
}

}  // namespace

extern "C" const OiioModule FROND_OIIO_MODULE{open_input, write_jpeg};

}  // namespace frond::oiio
