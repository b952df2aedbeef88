// All that Frond asks of OpenImageIO. Its libraries take longer to load than a small picture takes to render,
// so they are linked to a module, renderer/image/oiio, which is loaded when it is first needed.
#pragma once

#include <functional>
#include <memory>
#include <string_view>

#include "renderer/film/tone.h"
#include "renderer/image/image_reader.h"

namespace frond {

// Its functions throw only CodecError.
struct OiioModule {
  // Reads the file `name`, or `bytes` if there are any.
  std::unique_ptr<ImageReader> (*open)(const std::string& format, const std::string& name,
                                       std::string_view bytes, int threads);

  // The pixels of a band stay valid until the next is asked for.
  void (*write_jpeg)(const ImageHeader& header, const std::function<const Rgba*(int top, int rows)>& band,
                     const std::function<void(std::string_view bytes)>& write);
};

// The name of the module's OiioModule. Its number rises with any change to the types that pass through here.
#define FROND_OIIO_MODULE frond_oiio_module_2

// Throws if it cannot be loaded: InputError if a limit on address space is the cause.
const OiioModule& oiio_module();

}  // namespace frond
