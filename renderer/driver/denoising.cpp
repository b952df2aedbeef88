#include "renderer/driver/denoising.h"

#include <mutex>

#include "renderer/image/denoise.h"
#include "renderer/image/oidn.h"
#include "renderer/platform/stopwatch.h"

namespace frond {

void require_denoiser(Reporter& reporter) {
  if (const std::string note = check_denoiser(); !note.empty()) reporter.note(note);
}

bool denoise_film(Film& film, Reporter& reporter, const std::function<bool()>& interrupted) {
  reporter.status("denoising");
  const Stopwatch clock;
  std::mutex reporting;
  double shown = 0;
  return denoise(film, [&](double done) {
    const std::lock_guard lock(reporting);
    if (done > shown) reporter.progress(done, clock.seconds() * (1 - done) / done);
    shown = done;
    return !interrupted || !interrupted();
  });
}

}  // namespace frond
