#include "renderer/image/bands.h"

#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

#include <algorithm>

namespace frond {

void pack_bands(const Rect& window, int rows, size_t row_bytes, const std::function<void(PackedBand&)>& pack,
                const std::function<void(const PackedBand&)>& write) {
  // However many the threads, the bands in hand stay small beside the image.
  constexpr size_t kBytesInHand = 16'000'000;
  constexpr int kShareInHand = 32;
  const size_t affordable = std::max({size_t{2}, kBytesInHand / (row_bytes * static_cast<size_t>(rows)),
                                      static_cast<size_t>(window.height / rows / kShareInHand)});
  const auto wanted = 2 * static_cast<size_t>(tbb::this_task_arena::max_concurrency());

  int top = window.y;
  const auto next = [&](tbb::flow_control& flow) {
    if (top >= window.bottom()) flow.stop();
    const Rect rect = overlap(window, {window.x, top, window.width, rows});
    top += rows;
    return PackedBand{rect};
  };
  const auto packed = [&](PackedBand band) {
    pack(band);
    return band;
  };
  using enum tbb::filter_mode;
  tbb::parallel_pipeline(std::min(wanted, affordable),
                         tbb::make_filter<void, PackedBand>(serial_in_order, next) &
                             tbb::make_filter<PackedBand, PackedBand>(parallel, packed) &
                             tbb::make_filter<PackedBand, void>(serial_in_order, write));
}

}  // namespace frond
