#include "renderer/image/validate_exr.h"

#include <openexr.h>

#include "scene/base/limits.h"

namespace frond {
namespace {

std::int64_t exr_stream_size(exr_const_context_t /*context*/, void* stream) {
  return static_cast<std::istream*>(stream)->seekg(0, std::ios::end).tellg();
}

std::int64_t read_exr_stream(exr_const_context_t /*context*/, void* stream, void* buffer, std::uint64_t size,
                             std::uint64_t offset, exr_stream_error_func_ptr_t /*report*/) {
  std::istream& file = *static_cast<std::istream*>(stream);
  file.clear();
  file.seekg(static_cast<std::streamoff>(offset));
  return file.read(static_cast<char*>(buffer), static_cast<std::streamsize>(size)).gcount();
}

}  // namespace

bool exr_header_is_sound(std::istream& file) {
  exr_context_initializer_t options{.size = sizeof options};
  options.error_handler_fn = [](exr_const_context_t, exr_result_t, const char*) {};
  options.user_data = &file;
  options.read_fn = read_exr_stream;
  options.size_fn = exr_stream_size;
  options.max_image_width = options.max_image_height = static_cast<int>(limits::kSide.most);
  options.max_tile_width = options.max_tile_height = static_cast<int>(limits::kSide.most);
  options.flags = EXR_CONTEXT_FLAG_STRICT_HEADER;
  exr_context_t context = nullptr;
  const bool sound = exr_start_read(&context, "image", &options) == EXR_ERR_SUCCESS;
  exr_finish(&context);
  return sound;
}

}  // namespace frond
