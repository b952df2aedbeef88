// From rows of pixels to the bytes of a file. The bytes do not depend on the number of threads.
#pragma once

#include <functional>
#include <span>

#include "renderer/film/tone.h"
#include "renderer/image/image_header.h"
#include "renderer/platform/atomic_file.h"

namespace frond {

// Fills the window's part of a row of the image. Threads call it for different rows at once.
template <class Value>
using RowSource = std::function<void(int y, std::span<Value> row)>;

// A row has all the header's channels for each pixel in turn.
void encode_exr(AtomicFile& file, const ImageHeader& header, const RowSource<float>& source);

// Alpha is kept if the header has four channels.
void encode_png(AtomicFile& file, const ImageHeader& header, const RowSource<Rgba>& source);
void encode_jpeg(AtomicFile& file, const ImageHeader& header, const RowSource<Rgba>& source);

}  // namespace frond
