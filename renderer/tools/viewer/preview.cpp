#include "renderer/tools/viewer/preview.h"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include "renderer/platform/memory.h"

namespace frond {
namespace {

// Few enough to trace at the pace of a dragging mouse.
constexpr int kCoarsestPixels = 16000;

int coarsest_block(const ImageSettings& image) {
  int block = 2;
  while ((image.width / block) * (image.height / block) > kCoarsestPixels) block *= 2;
  return block;
}

// One sample for each square of `block` pixels. Rows are left black once `is_stale` says so.
Picture coarse_picture(const World& world, int block, const std::function<bool()>& is_stale) {
  const ImageSettings& image = compiled_of(world).scene.image;
  const Tone tone = tone_for(image);
  Picture picture = filled_picture(std::max(1, image.width / block), std::max(1, image.height / block), {});
  tbb::parallel_for(0, picture.height, [&](int y) {
    if (is_stale()) return;
    std::vector<Sample> samples(static_cast<size_t>(picture.width));
    std::vector<PixelRun> runs;
    for (Sample& sample : samples) {
      const auto x = static_cast<int>(runs.size());
      runs.push_back({(2 * x + 1) * image.width / (2 * picture.width),
                      (2 * y + 1) * image.height / (2 * picture.height),
                      0,
                      {&sample, 1}});
    }
    sample_pixels(world, runs, Splitting::kNone);
    for (int x = 0; const Sample& sample : samples) {
      picture.at(x, y) = develop_pixel(sample.radiance, sample.alpha, tone, x, y);
      ++x;
    }
  });
  return picture;
}

}  // namespace

Preview::Preview(int threads)
    : worker_([this, threads] {
        tbb::task_arena arena(threads);
        while (const std::optional<Request> request = next_request()) {
          try {
            arena.execute([&] { draw(*request); });
          } catch (const std::exception&) {
            publish({request->number, std::current_exception()});
          }
        }
      }) {}

Preview::~Preview() {
  {
    const std::lock_guard lock(mutex_);
    closing_ = true;
    ++latest_;
  }
  wake_.notify_one();
  worker_.join();
}

int Preview::show(const Scene& scene, GeometryUpdate geometry) {
  const std::lock_guard lock(mutex_);
  if (waiting_ && waiting_->geometry == GeometryUpdate::kRebuild) geometry = GeometryUpdate::kRebuild;
  waiting_ = Request{++latest_, scene, geometry};
  wake_.notify_one();
  return latest_;
}

std::optional<PreviewFrame> Preview::take_frame() {
  const std::lock_guard lock(mutex_);
  return std::exchange(frame_, std::nullopt);
}

std::optional<Preview::Request> Preview::next_request() {
  std::unique_lock lock(mutex_);
  wake_.wait(lock, [&] { return closing_ || waiting_; });
  return closing_ ? std::nullopt : std::exchange(waiting_, std::nullopt);
}

void Preview::publish(PreviewFrame frame) {
  const std::lock_guard lock(mutex_);
  if (!frame_ || !frame_->error || frame.error) frame_ = std::move(frame);
}

void Preview::draw(const Request& request) {
  if (request.geometry == GeometryUpdate::kKeep && driver_.world() && !request.scene.flame) {
    driver_.move_camera_and_lights(request.scene);
  } else {
    driver_.prepare(request.scene, layout_for(request.scene), available_memory());
  }
  const ImageSettings& image = driver_.scene().image;

  // The first picture is always finished: while the mouse is dragged, there is time for no other.
  std::atomic<bool> shown = false;
  const auto is_stale = [&] { return shown && latest_ != request.number; };
  const auto show = [&](Picture picture, std::shared_ptr<const Film> film, int samples) {
    publish({request.number, nullptr, std::move(picture), std::move(film), samples, driver_.notes()});
    shown = true;
  };
  const auto show_film = [&](Film film, int samples) {
    const auto kept = std::make_shared<const Film>(std::move(film));
    show(develop(*kept, tone_for(image)), kept, samples);
  };

  for (int block = coarsest_block(image); driver_.world() && block > 1; block /= 2) {
    Picture picture = coarse_picture(*driver_.world(), block, is_stale);
    if (is_stale()) return;
    show(std::move(picture), nullptr, 0);
  }
  Film film(layout_for(driver_.scene()));
  if (driver_.render(film, {.interrupted = is_stale, .preview = show_film}).ending == Ending::kFinished)
    show_film(std::move(film), image.samples);
}

}  // namespace frond
