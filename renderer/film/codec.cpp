#include "renderer/film/codec.h"

#include <OpenImageIO/filesystem.h>
#include <OpenImageIO/imageio.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <exception>
#include <fstream>
#include <sstream>

#include "renderer/film/exr_screen.h"
#include "scene/base/limits.h"
#include "scene/base/text.h"

namespace frond {
namespace {

// OpenImageIO can report success after a write has failed. So it never sees the disk: its bytes pass through
// here, and the first failure is kept for the caller.
class CheckedSink : public OIIO::Filesystem::IOProxy {
 public:
  explicit CheckedSink(AtomicFile& file) : IOProxy(file.path().string(), Write), file_(file) {}

  const char* proxytype() const override { return "frond"; }

  size_t write(const void* bytes, size_t size) override {
    attempt([&] { file_.write({static_cast<const char*>(bytes), size}); });
    m_pos += static_cast<int64_t>(size);
    return size;
  }

  bool seek(int64_t offset) override {
    if (offset != m_pos) attempt([&] { file_.seek(offset); });
    m_pos = offset;
    return true;
  }

  void rethrow_failure() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  // An exception must not cross libpng or libjpeg.
  template <class Step>
  void attempt(const Step& step) {
    try {
      if (!failure_) step();
    } catch (...) {
      failure_ = std::current_exception();
    }
  }

  AtomicFile& file_;
  std::exception_ptr failure_;
};

// OpenEXR has a pool of its own, which must keep to -t as well.
void share_thread_count() {
  const int threads = tbb::this_task_arena::max_concurrency();
  OIIO::attribute("exr_threads", threads > 1 ? threads : -1);
}

struct Encoding {
  const char* plugin;
  const char* compression;
};

Encoding encoding_of(ImageFormat format) {
  if (format == ImageFormat::kExr) return {"openexr", "zip:1"};
  if (format == ImageFormat::kJpeg) return {"jpeg", "jpeg:95"};
  return {"png", "default"};
}

OIIO::ImageSpec spec_for(const ImageHeader& header, ImageFormat format) {
  const Rect& window = header.window;
  OIIO::ImageSpec spec(window.width, window.height, static_cast<int>(header.channels.size()),
                       header.linear ? OIIO::TypeDesc::FLOAT : OIIO::TypeDesc::UINT8);
  spec.channelnames = header.channels;
  spec.alpha_channel = spec.channelindex("A");
  spec.z_channel = spec.channelindex("Z");
  spec.attribute("compression", encoding_of(format).compression);
  if (header.linear) {
    spec.set_roi({window.x, window.right(), window.y, window.bottom(), 0, 1, 0, spec.nchannels});
    spec.set_roi_full({0, header.width, 0, header.height});
  } else {
    spec.attribute("oiio:ColorSpace", "sRGB");
    spec.attribute("oiio:UnassociatedAlpha", 1);
  }
  if (format == ImageFormat::kJpeg) spec.attribute("jpeg:subsampling", "4:4:4");
  for (const auto& [name, value] : header.attributes) spec.attribute(name, value);
  return spec;
}

int band_rows(int width) {
  constexpr int kBlock = 16;  // the rows that OpenEXR compresses together
  return kBlock * std::max(4, (1 << 20) / kBlock / width);
}

}  // namespace

void for_each_band(const Rect& window, const std::function<void(int top, int rows)>& visit) {
  const int rows = band_rows(window.width);
  for (int top = window.y; top < window.bottom(); top += rows)
    visit(top, std::min(rows, window.bottom() - top));
}

void encode_image(AtomicFile& file, ImageFormat format, const ImageHeader& header, const BandSource& band) {
  share_thread_count();
  CheckedSink sink(file);
  const std::unique_ptr<OIIO::ImageOutput> output = OIIO::ImageOutput::create(encoding_of(format).plugin);
  const auto check = [&](bool ok) {
    sink.rethrow_failure();
    if (ok) return;
    throw std::runtime_error("cannot write " + file.path().string() + ": " +
                             (output ? output->geterror() : OIIO::geterror()));
  };
  const OIIO::ImageSpec spec = spec_for(header, format);
  check(output && output->set_ioproxy(&sink) && output->open(file.path().string(), spec));
  output->threads(1);
  const OIIO::stride_t step = header.linear ? OIIO::AutoStride : OIIO::stride_t{sizeof(Rgba)};
  for_each_band(header.window, [&](int top, int rows) {
    const int first = top - header.window.y + spec.y;
    check(output->write_scanlines(first, first + rows, 0, spec.format, band(top, rows), step));
  });
  check(output->close());
}

struct ImageDecoder::Input {
  std::unique_ptr<OIIO::Filesystem::IOMemReader> memory;
  std::unique_ptr<OIIO::ImageInput> image;
};

ImageDecoder::ImageDecoder(const std::filesystem::path& path)
    : name_(path.string()), input_(std::make_unique<Input>()) {
  check_readable(path);
  // Whatever its name, a file is read by the plugin for its extension alone. Left to guess, OpenImageIO would
  // try every reader that it has on a damaged file.
  const std::string extension = path.extension().string();
  if (extension.size() < 2) fail("its name has no extension to tell the format");
  open(lowercase(extension.substr(1)), std::ifstream(path, std::ios::binary));
}

ImageDecoder::ImageDecoder(std::string_view exr_bytes, std::string name)
    : name_(std::move(name)), input_(std::make_unique<Input>()) {
  input_->memory =
      std::make_unique<OIIO::Filesystem::IOMemReader>(const_cast<char*>(exr_bytes.data()), exr_bytes.size());
  open("exr", std::istringstream(std::string(exr_bytes)));
}

void ImageDecoder::open(const std::string& format, std::istream&& bytes) {
  if (format == "exr" && !exr_header_is_sound(bytes))
    fail("its header is damaged, or past the limit on pixels");
  share_thread_count();
  input_->image = OIIO::ImageInput::create(format);
  if (!input_->image) {
    OIIO::geterror();
    fail("the format ." + format + " is unknown");
  }
  if (input_->memory) input_->image->set_ioproxy(input_->memory.get());
  OIIO::ImageSpec wishes;
  wishes.attribute("oiio:UnassociatedAlpha", 1);
  OIIO::ImageSpec spec;
  if (!input_->image->open(name_, spec, wishes)) fail(input_->image->geterror());
  input_->image->threads(1);
  read_header();
}

bool ImageDecoder::choose_part(int part) {
  OIIO::ImageInput& image = *input_->image;
  if (std::string_view(image.format_name()) != "openexr") return part == 0;
  if (!image.seek_subimage(part, 0)) {
    image.geterror();
    return false;
  }
  read_header();
  return true;
}

ImageDecoder::~ImageDecoder() = default;

void ImageDecoder::fail(const std::string& cause) const {
  const std::string line = cause.substr(0, cause.find('\n'));
  throw InputError("cannot read the image " + name_ + ": " + (line.empty() ? "it is damaged" : line));
}

void ImageDecoder::read_header() {
  constexpr int kMostChannels = 1024;
  const OIIO::ImageSpec& spec = input_->image->spec();
  const auto within = [](int value, int least) { return value >= least && value <= limits::kSide.most; };
  constexpr auto kFarLeft = static_cast<int>(-limits::kSide.most);
  if (!within(spec.width, 1) || !within(spec.height, 1) || !within(spec.x, kFarLeft) ||
      !within(spec.y, kFarLeft) || spec.image_pixels() > limits::kPixels.most) {
    fail("it is past the limit on pixels");
  }
  if (spec.deep || spec.depth != 1 || spec.nchannels < 1 || spec.nchannels > kMostChannels) {
    fail("it is not a flat picture of a few channels");
  }
  header_ = {.width = spec.width,
             .height = spec.height,
             .window = {0, 0, spec.width, spec.height},
             .channels = spec.channelnames,
             .linear = spec.format.is_floating_point(),
             .orientation = spec.get_int_attribute("Orientation", 1)};
  // The offset of a PNG or a TIFF is often just its place on a page.
  if (std::string_view(input_->image->format_name()) == "openexr" || spec.full_width != spec.width ||
      spec.full_height != spec.height) {
    if (!within(spec.full_width, 1) || !within(spec.full_height, 1) || !within(spec.full_x, kFarLeft) ||
        !within(spec.full_y, kFarLeft)) {
      fail("it is past the limit on pixels");
    }
    header_.width = spec.full_width;
    header_.height = spec.full_height;
    header_.window = {spec.x - spec.full_x, spec.y - spec.full_y, spec.width, spec.height};
  }
  if (const OIIO::ParamValue* profile = spec.find_attribute("ICCProfile")) {
    header_.profile.assign(static_cast<const char*>(profile->data()), profile->type().size());
  }
  for (const OIIO::ParamValue& attribute : spec.extra_attribs) {
    if (attribute.type() == OIIO::TypeString)
      header_.attributes[attribute.name().string()] = attribute.get_ustring().string();
  }
}

void ImageDecoder::read_rows(int first, int end, const RowVisitor& visit) {
  OIIO::ImageInput& image = *input_->image;
  const OIIO::ImageSpec& spec = image.spec();
  const int part = image.current_subimage();
  const size_t row_size = static_cast<size_t>(spec.width) * static_cast<size_t>(end - first);
  // Tiles can only be read whole.
  const int step = spec.tile_width > 0 ? std::max(1, spec.tile_height) : band_rows(spec.width);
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
    if (!ok) fail(image.geterror());
    for (int i = 0; i < rows; ++i) {
      visit(header_.window.y + top + i, {&band[row_size * static_cast<size_t>(i)], row_size});
    }
  }
}

}  // namespace frond
