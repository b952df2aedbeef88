// OpenEXR lays out the file. The blocks are compressed here, since its own encoder would bring a second pool
// of threads and, before version 3.2, the far slower zlib.
#include <libdeflate.h>
#include <openexr.h>

#include <algorithm>
#include <bit>
#include <exception>
#include <memory>
#include <numeric>

#include "renderer/film/packing.h"
#include "renderer/image/bands.h"
#include "renderer/image/encoders.h"

namespace frond {
namespace {

constexpr int kZipBlockRows = 16;

// A block holds each row as one run for each channel, in the order of their names.
std::vector<float> planar_block(const ImageHeader& header, const Rect& rect, const RowSource<float>& source) {
  const size_t channels = header.channels.size();
  std::vector<size_t> order(channels);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](size_t i) -> const std::string& { return header.channels[i]; });

  std::vector<float> row(static_cast<size_t>(rect.width) * channels);
  std::vector<float> block(rect.area() * channels);
  float* next = block.data();
  for (int y = rect.y; y < rect.bottom(); ++y) {
    source(y, row);
    for (const size_t channel : order) {
      for (size_t i = channel; i < row.size(); i += channels) *next++ = row[i];
    }
  }
  return block;
}

// The format's ZIP: the even bytes and then the odd ones, each less the one before, deflated.
std::string zip_block(std::string_view plain) {
  const size_t half = plain.size() / 2;
  std::vector<std::uint8_t> steps(plain.size());
  const char* const in = plain.data();
  std::uint8_t* const even = steps.data();
  std::uint8_t* const odd = even + half;
  even[0] = static_cast<std::uint8_t>(in[0]);
  odd[0] = static_cast<std::uint8_t>(in[1] - in[2 * half - 2] + 128);
  for (size_t i = 1; i < half; ++i) {
    even[i] = static_cast<std::uint8_t>(in[2 * i] - in[2 * i - 2] + 128);
    odd[i] = static_cast<std::uint8_t>(in[2 * i + 1] - in[2 * i - 1] + 128);
  }
  const std::unique_ptr<libdeflate_compressor, void (*)(libdeflate_compressor*)> compressor(
      libdeflate_alloc_compressor(1), libdeflate_free_compressor);
  if (!compressor) throw std::bad_alloc();
  std::string packed(plain.size() - 1, '\0');
  packed.resize(libdeflate_zlib_compress(compressor.get(), even, steps.size(), packed.data(), packed.size()));
  if (packed.empty()) packed = plain;  // a block that does not shrink is stored as it is
  return packed;
}

class ExrWriter {
 public:
  explicit ExrWriter(AtomicFile& file) : file_(file) {}
  ExrWriter(const ExrWriter&) = delete;
  ExrWriter& operator=(const ExrWriter&) = delete;
  ~ExrWriter() { exr_finish(&context_); }

  void write_header(const ImageHeader& header) {
    exr_context_initializer_t options{.size = sizeof options};
    options.error_handler_fn = [](exr_const_context_t, exr_result_t, const char*) {};
    options.user_data = this;
    options.write_fn = send;
    // The library may unlink the file of this name after a failure, so it names none.
    check(exr_start_write(&context_, ".", EXR_WRITE_FILE_DIRECTLY, &options));
    int part = 0;
    check(exr_add_part(context_, nullptr, EXR_STORAGE_SCANLINE, &part));
    const exr_attr_box2i_t display = box_of({0, 0, header.width, header.height});
    const exr_attr_box2i_t data = box_of(header.window);
    const exr_attr_v2f_t center{};
    check(exr_initialize_required_attr(context_, part, &display, &data, 1, &center, 1,
                                       EXR_LINEORDER_INCREASING_Y, EXR_COMPRESSION_ZIP));
    for (const std::string& channel : header.channels) {
      check(exr_add_channel(context_, part, channel.c_str(), EXR_PIXEL_FLOAT, EXR_PERCEPTUALLY_LOGARITHMIC, 1,
                            1));
    }
    for (const auto& [name, value] : header.attributes) {
      check(exr_attr_set_string(context_, part, name.c_str(), value.c_str()));
    }
    check(exr_write_header(context_));
  }

  void write_block(const PackedBand& band) {
    check(exr_write_scanline_chunk(context_, 0, band.rect.y, band.bytes.data(), band.bytes.size()));
  }

  void finish() { check(exr_finish(&context_)); }

 private:
  static exr_attr_box2i_t box_of(const Rect& rect) {
    return std::bit_cast<exr_attr_box2i_t>(std::array{rect.x, rect.y, rect.right() - 1, rect.bottom() - 1});
  }

  // An exception must not cross the library.
  static std::int64_t send(exr_const_context_t /*context*/, void* writer, const void* bytes,
                           std::uint64_t size, std::uint64_t offset, exr_stream_error_func_ptr_t /*report*/) {
    ExrWriter& self = *static_cast<ExrWriter*>(writer);
    try {
      if (offset != self.offset_) self.file_.seek(static_cast<std::int64_t>(offset));
      self.file_.write({static_cast<const char*>(bytes), size});
      self.offset_ = offset + size;
      return static_cast<std::int64_t>(size);
    } catch (...) {
      self.failure_ = std::current_exception();
      return -1;
    }
  }

  void check(exr_result_t result) const {
    if (failure_) std::rethrow_exception(failure_);
    if (result == EXR_ERR_OUT_OF_MEMORY) throw std::bad_alloc();
    if (result == EXR_ERR_SUCCESS) return;
    throw std::runtime_error("cannot write " + file_.path().string() + ": " +
                             exr_get_default_error_message(result));
  }

  AtomicFile& file_;
  exr_context_t context_ = nullptr;
  std::uint64_t offset_ = 0;
  std::exception_ptr failure_;
};

}  // namespace

void encode_exr(AtomicFile& file, const ImageHeader& header, const RowSource<float>& source) {
  ExrWriter writer(file);
  writer.write_header(header);
  const auto pack = [&](PackedBand& band) {
    const std::vector<float> block = planar_block(header, band.rect, source);
    band.bytes = zip_block(bytes_of(std::span(block)));
  };
  const size_t row_bytes = static_cast<size_t>(header.window.width) * header.channels.size() * sizeof(float);
  pack_bands(header.window, kZipBlockRows, row_bytes, pack,
             [&](const PackedBand& band) { writer.write_block(band); });
  writer.finish();
}

}  // namespace frond
