#include <OpenImageIO/filesystem.h>
#include <OpenImageIO/imageio.h>

#include <exception>

#include "renderer/image/oiio/parts.h"

namespace frond::oiio {
namespace {

// OpenImageIO can report success after a write has failed. So it never sees the disk: its bytes pass through
// here, and the first failure is kept for the caller.
class CheckedSink : public OIIO::Filesystem::IOProxy {
 public:
  explicit CheckedSink(const std::function<void(std::string_view)>& send) : IOProxy("", Write), send_(send) {}

  const char* proxytype() const override { return "frond"; }

  size_t write(const void* bytes, size_t size) override {
    try {
      if (!failure_) send_({static_cast<const char*>(bytes), size});
    } catch (...) {  // it must not cross libjpeg
      failure_ = std::current_exception();
    }
    m_pos += static_cast<int64_t>(size);
    return size;
  }

  void rethrow_failure() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  const std::function<void(std::string_view)>& send_;
  std::exception_ptr failure_;
};

}  // namespace

void write_jpeg(const ImageHeader& header, const std::function<const Rgba*(int top, int rows)>& band,
                const std::function<void(std::string_view bytes)>& write) {
  const Rect& window = header.window;
  OIIO::ImageSpec spec(window.width, window.height, 3, OIIO::TypeDesc::UINT8);
  spec.attribute("compression", "jpeg:95");
  spec.attribute("jpeg:subsampling", "4:4:4");
  spec.attribute("oiio:ColorSpace", "sRGB");
  for (const auto& [name, value] : header.attributes) spec.attribute(name, value);

  CheckedSink sink(write);
  const std::unique_ptr<OIIO::ImageOutput> output = OIIO::ImageOutput::create("jpeg");
  const auto check = [&](bool ok) {
    sink.rethrow_failure();
    if (!ok) throw CodecError(output ? output->geterror() : OIIO::geterror());
  };
  check(output && output->set_ioproxy(&sink) && output->open("image.jpg", spec));
  output->threads(1);
  for (int top = 0; top < window.height; top += band_rows(window.width)) {
    const int rows = std::min(band_rows(window.width), window.height - top);
    check(output->write_scanlines(top, top + rows, 0, spec.format, band(window.y + top, rows), sizeof(Rgba)));
  }
  check(output->close());
}

}  // namespace frond::oiio
