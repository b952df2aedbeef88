#include <OpenImageIO/imagebufalgo.h>

#include "renderer/image/oiio/parts.h"

namespace frond::oiio {
namespace {

int text_width(const std::string& text, int size, const std::string& font) {
  const OIIO::ROI extent = OIIO::ImageBufAlgo::text_size(text, size, font);
  return extent.defined() && extent.xend > extent.xbegin ? extent.width() : 0;
}

std::vector<float> text_cover(const Rect& box, const std::string& text, int size, const std::string& font) {
  std::vector<float> cover(box.area());
  OIIO::ImageBuf mask(OIIO::ImageSpec(box.width, box.height, 1, OIIO::TypeFloat), cover.data());
  OIIO::attribute("threads", 1);  // or it would start a pool, whatever -t and `ulimit` allow
  if (!OIIO::ImageBufAlgo::render_text(mask, box.x, box.y, text, size, font)) {
    throw OiioError("cannot draw a label: " + mask.geterror());
  }
  return cover;
}

}  // namespace

extern "C" const OiioModule FROND_OIIO_MODULE{open_input, write_jpeg, text_width, text_cover};

}  // namespace frond::oiio
