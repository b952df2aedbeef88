#include <OpenImageIO/filesystem.h>
#include <OpenImageIO/imageio.h>

#include "renderer/image/oiio/parts.h"
#include "scene/base/limits.h"

namespace frond::oiio {
namespace {

class Input : public OiioInput {
 public:
  Input(const std::string& format, const std::string& name, std::string_view bytes)
      : memory_(const_cast<char*>(bytes.data()), bytes.size()), image_(OIIO::ImageInput::create(format)) {
    if (!image_) {
      OIIO::geterror();
      throw OiioError("the format ." + format + " is unknown");
    }
    if (!bytes.empty()) image_->set_ioproxy(&memory_);
    OIIO::ImageSpec wishes;
    wishes.attribute("oiio:UnassociatedAlpha", 1);
    OIIO::ImageSpec spec;
    if (!image_->open(name, spec, wishes)) throw OiioError(image_->geterror());
    image_->threads(1);
  }

  ImageHeader header() const override {
    constexpr int kMostChannels = 1024;
    const OIIO::ImageSpec& spec = image_->spec();
    const auto within = [](int value, int least) { return value >= least && value <= limits::kSide.most; };
    constexpr auto kFarLeft = static_cast<int>(-limits::kSide.most);
    if (!within(spec.width, 1) || !within(spec.height, 1) || !within(spec.x, kFarLeft) ||
        !within(spec.y, kFarLeft) || spec.image_pixels() > limits::kPixels.most) {
      throw OiioError("it is past the limit on pixels");
    }
    if (spec.deep || spec.depth != 1 || spec.nchannels < 1 || spec.nchannels > kMostChannels) {
      throw OiioError("it is not a flat picture of a few channels");
    }
    ImageHeader header{.width = spec.width,
                       .height = spec.height,
                       .window = {0, 0, spec.width, spec.height},
                       .channels = spec.channelnames,
                       .linear = spec.format.is_floating_point(),
                       .orientation = spec.get_int_attribute("Orientation", 1)};
    // The offset of a PNG or a TIFF is often just its place on a page.
    if (std::string_view(image_->format_name()) == "openexr" || spec.full_width != spec.width ||
        spec.full_height != spec.height) {
      if (!within(spec.full_width, 1) || !within(spec.full_height, 1) || !within(spec.full_x, kFarLeft) ||
          !within(spec.full_y, kFarLeft)) {
        throw OiioError("it is past the limit on pixels");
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
    std::vector<float> band;
    for (int top = 0; top < spec.height; top += step) {
      const int rows = std::min(step, spec.height - top);
      const int y = spec.y + top;
      band.resize(row_size * static_cast<size_t>(rows));
      const bool ok =
          spec.tile_width > 0
              ? image.read_tiles(part, 0, spec.x, spec.x + spec.width, y, y + rows, spec.z, spec.z + 1, first,
                                 end, OIIO::TypeFloat, band.data())
              : image.read_scanlines(part, 0, y, y + rows, spec.z, first, end, OIIO::TypeFloat, band.data());
      if (!ok) throw OiioError(image.geterror());
      for (int i = 0; i < rows; ++i) {
        visit(window_top + top + i, {&band[row_size * static_cast<size_t>(i)], row_size});
      }
    }
  }

 private:
  OIIO::Filesystem::IOMemReader memory_;
  std::unique_ptr<OIIO::ImageInput> image_;
};

}  // namespace

std::unique_ptr<OiioInput> open_input(const std::string& format, const std::string& name,
                                      std::string_view bytes, int threads) {
  OIIO::attribute("exr_threads", threads > 1 ? threads : -1);
  return std::make_unique<Input>(format, name, bytes);
}

}  // namespace frond::oiio
