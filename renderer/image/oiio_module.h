// All that Frond asks of OpenImageIO. Its libraries take longer to load than a small picture takes to render,
// so they hang on a module, renderer/image/oiio, which is loaded when it is first needed.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <stdexcept>
#include <string_view>

#include "renderer/film/tone.h"
#include "renderer/image/image_header.h"

namespace frond {

// The module's only exception. It gives the cause, and leaves naming the file to the caller.
struct OiioError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

using RowVisitor = std::function<void(int y, std::span<const float> row)>;

// ImageDecoder describes these.
class OiioInput {
 public:
  virtual ~OiioInput() = default;
  virtual ImageHeader header() const = 0;
  virtual bool choose_part(int part) = 0;
  virtual void read_rows(int first, int end, const RowVisitor& visit) = 0;
};

struct OiioModule {
  // Reads the file `name`, or `bytes` if there are any.
  std::unique_ptr<OiioInput> (*open)(const std::string& format, const std::string& name,
                                     std::string_view bytes, int threads);

  // The pixels of a band stay valid until the next is asked for.
  void (*write_jpeg)(const ImageHeader& header, const std::function<const Rgba*(int top, int rows)>& band,
                     const std::function<void(std::string_view bytes)>& write);

  int (*text_width)(const std::string& text, int size, const std::string& font);

  // How much the text covers each pixel of a box. The box's corner is the start of the baseline.
  std::vector<float> (*text_cover)(const Rect& box, const std::string& text, int size,
                                   const std::string& font);
};

// The name of the module's OiioModule. Its number rises with any change to the types that pass through here.
#define FROND_OIIO_MODULE frond_oiio_module_1

// Throws if it cannot be loaded: InputError if a limit on address space is the cause.
const OiioModule& oiio_module();

}  // namespace frond
