#include "renderer/tools/viewer/preview.h"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <bit>

#include "renderer/driver/exposure.h"
#include "renderer/driver/pass.h"
#include "renderer/driver/prepare.h"
#include "renderer/image/denoise.h"
#include "renderer/platform/memory.h"
#include "scene/compile/framing.h"

namespace frond {
namespace {

// Few enough to trace at the pace of a dragging mouse.
constexpr int kCoarsestPixels = 16000;

int coarsest_block(const ImageSettings& image) {
  int block = 2;
  while ((image.width / block) * (image.height / block) > kCoarsestPixels) block *= 2;
  return block;
}

// One sample for each square of `block` pixels. Rows are left black once `is_wanted` says no.
Picture coarse_picture(const World& world, int block, const std::function<bool()>& is_wanted) {
  const ImageSettings& image = compiled_of(world).scene.image;
  const Tone tone = tone_for(image);
  Picture picture = filled_picture(std::max(1, image.width / block), std::max(1, image.height / block), {});
  tbb::parallel_for(0, picture.height, [&](int y) {
    if (!is_wanted()) return;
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
            arena.execute([&] {
              if (request->scene.flame) return draw_flame(*request);
              build(*request);
              draw(request->number);
            });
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

void Preview::build(const Request& request) {
  const Scene& scene = request.scene;
  if (request.geometry == GeometryUpdate::kKeep && world_) {
    CompiledScene compiled = compiled_of(*world_);
    compiled.scene.camera = scene.camera;
    compiled.scene.lights = scene.lights;
    compiled.view = view_of(scene.camera, compiled.scene.image);
    world_ = build_world(std::move(compiled), sky_, world_.get());
    return;
  }
  const double budget = geometry_budget(layout_for(scene), available_memory(), scene.image.denoise);
  std::vector<std::string> notes;
  std::shared_ptr<const Raster> sky = read_sky_image(scene, notes);
  CompiledScene compiled = compile_scene(scene, budget, world_ ? &compiled_of(*world_) : nullptr);
  compiled.notes.insert(compiled.notes.end(), notes.begin(), notes.end());
  world_ = build_world(std::move(compiled), sky, world_.get());
  sky_ = std::move(sky);
}

void Preview::draw(int request) {
  const CompiledScene& compiled = compiled_of(*world_);
  const ImageSettings& image = compiled.scene.image;
  const auto is_wanted = [&] { return latest_ == request; };

  // The first picture is always finished: under a steady stream of requests it is the only one.
  int block = coarsest_block(image);
  publish({.request = request,
           .picture = coarse_picture(*world_, block, [] { return true; }),
           .notes = compiled.notes});
  while ((block /= 2) > 1) {
    Picture picture = coarse_picture(*world_, block, is_wanted);
    if (!is_wanted()) return;
    publish({.request = request, .picture = std::move(picture), .notes = compiled.notes});
  }

  Film film(layout_for(compiled.scene));
  NoiseMap noise_map(film.layout());
  Pass pass{.noise = image.noise, .keep_going = [&](double) { return is_wanted(); }, .noise_map = &noise_map};
  while (pass.samples < image.samples) {
    pass.samples =
        std::min(image.samples, pass.samples + std::clamp(pass.samples, kSampleGroup, 4 * kSampleGroup));
    if (!render_pass(film, sampler_for(world_), pass)) return;
    const auto shown = std::make_shared<Film>(film);
    if (image.denoise) {
      // It takes seconds, so it is done only as the samples double.
      if (pass.samples < image.samples && !std::has_single_bit(static_cast<unsigned>(pass.samples))) continue;
      if (!denoise(*shown, [&](double) { return is_wanted(); })) return;
    }
    publish({request, nullptr, develop(*shown, tone_for(image)), shown, pass.samples, compiled.notes});
  }
}

// From the start each time, with four times the samples. The first is always finished.
void Preview::draw_flame(Request request) {
  ImageSettings& image = request.scene.image;
  const int most = image.samples;
  Reporter silent;
  for (int samples = 1; samples < 4 * most; samples *= 4) {
    image.samples = std::min(samples, most);
    std::optional<Film> film =
        exposed_film(request.scene, silent, [&] { return samples > 1 && latest_ != request.number; });
    if (!film) return;
    const auto shown = std::make_shared<const Film>(std::move(*film));
    publish({request.number, nullptr, develop(*shown, tone_for(image)), shown, image.samples,
             request.scene.flame->notes});
  }
}

}  // namespace frond
