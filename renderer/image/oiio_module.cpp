#include "renderer/image/oiio_module.h"

#include "renderer/platform/memory.h"
#include "renderer/platform/process.h"
#include "renderer/platform/shared_library.h"

#define FROND_QUOTED(name) #name
#define FROND_NAME_OF(macro) FROND_QUOTED(macro)

namespace frond {

const OiioModule& oiio_module() {
  static const OiioModule* const module = [] {
    // A bare name is looked for along the program's run path, which leads to an installed module.
    const std::filesystem::path beside = this_program().replace_filename(FROND_OIIO_FILE);
    try {
      const SharedLibrary library(std::filesystem::exists(beside) ? beside : FROND_OIIO_FILE);
      return library.symbol<const OiioModule>(FROND_NAME_OF(FROND_OIIO_MODULE));
    } catch (const std::runtime_error& error) {
      const std::string cause =
          std::string("cannot load OpenImageIO, which reads images and writes JPEG: ") + error.what();
      if (address_space_is_limited()) throw InputError(cause + "; raise the limit on address space");
      throw std::runtime_error(cause);
    }
  }();
  return *module;
}

}  // namespace frond
