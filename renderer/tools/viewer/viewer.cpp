#include "renderer/tools/viewer/viewer.h"

#include <fmt/core.h>

#include <cmath>
#include <utility>

#include "renderer/driver/animation.h"
#include "renderer/driver/driver.h"
#include "renderer/image/lettering.h"
#include "renderer/tools/viewer/preview.h"
#include "renderer/tools/viewer/snapshot.h"
#include "renderer/tools/viewer/steering.h"
#include "renderer/tools/viewer/watch.h"
#include "renderer/tools/viewer/window.h"

namespace frond {
namespace {

constexpr double kDegreesPerKey = 5;
constexpr double kDegreesPerDrag = 180;  // across the window's height
constexpr double kZoomPerNotch = 0.87;
constexpr double kRest = 0.25;  // seconds without a move, after which geometry is rebuilt

// The message's first line, with its cause under its place.
Picture error_banner(const std::string& message, int width) {
  constexpr int kLine = 26;
  const std::string text = message.substr(0, std::min<size_t>(message.find('\n'), 300));
  const size_t split = std::min(text.find(": "), text.size());
  Picture banner = filled_picture(width, 2 * kLine, {150, 20, 20, 255});
  int top = 0;
  for (const std::string& line : {text.substr(0, split), text.substr(std::min(split + 2, text.size()))}) {
    int size = 16;
    while (size > 9 && text_width(line, size) > width) --size;
    draw_text(banner, {0, std::exchange(top, kLine), width, kLine}, line, size, {255, 255, 255, 255});
  }
  return banner;
}

Scene load_viewable(const SceneInput& input, Reporter& reporter) {
  Scene scene = load_still(input);
  // Steering leaves the film's path, so the blur and the detail that were chosen for that do not apply.
  scene.shutter.clear();
  for (Object& object : scene.objects) object.lod.reset();
  if (scene.image.denoise) require_denoiser(reporter);
  return scene;
}

class Viewer {
 public:
  Viewer(const SceneInput& input, const Scene& scene, int threads, Reporter& reporter)
      : input_(input),
        reporter_(reporter),
        wanted_(start_steering(scene)),
        window_(scene.image.width, scene.image.height),
        preview_(threads) {
    watch_.add({input.file});
    watch_.add(scene.provenance.inputs);
  }

  void run() {
    request(GeometryUpdate::kRebuild);
    for (bool quitting = false; !quitting || saving_;) {
      const Gestures gestures = window_.wait_for_gestures(10);
      quitting = quitting || gestures.quit;
      saving_ = saving_ || gestures.save;
      steer(gestures);
      guarded([&] { step_time(gestures); });
      if (watch_.changed()) guarded([&] { reload(); });
      if (std::optional<PreviewFrame> frame = preview_.take_frame()) receive(std::move(*frame));
      if (saving_ && frame_.film && frame_.request == request_ && !since_move_) guarded([&] { save(); });
    }
  }

 private:
  void request(GeometryUpdate geometry) {
    ImageSettings& image = wanted_.scene.image;
    const double scale = window_.fit(image.width, image.height);
    image.width = std::max(1, static_cast<int>(image.width * scale));
    image.height = std::max(1, static_cast<int>(image.height * scale));
    request_ = preview_.show(wanted_.scene, geometry);
    if (geometry == GeometryUpdate::kKeep) return;
    last_rebuild_ = request_;
    since_move_.reset();
  }

  void steer(const Gestures& gestures) {
    Scene& scene = wanted_.scene;
    const bool moves = gestures.drag != Vec2(0) || gestures.zoom != 0;
    if (scene.flame) {
      if (gestures.reset) scene = wanted_.start;
      steer_flame(*scene.flame, gestures.drag, std::pow(kZoomPerNotch, gestures.zoom),
                  kDegreesPerKey * gestures.light.x);
      if (moves || gestures.reset || gestures.light.x != 0) request(GeometryUpdate::kRebuild);
      return;
    }
    if (moves) {
      orbit_camera(scene.camera, -kDegreesPerDrag * gestures.drag.x, -kDegreesPerDrag * gestures.drag.y);
      zoom_camera(scene.camera, std::pow(kZoomPerNotch, gestures.zoom));
      since_move_.emplace();
    }
    if (moves || gestures.light != Vec2(0)) {
      turn_lights(scene, kDegreesPerKey * gestures.light.x, kDegreesPerKey * gestures.light.y);
      request(GeometryUpdate::kKeep);
    }
    if (gestures.reset) scene = wanted_.start;
    if (gestures.reset || (since_move_ && !gestures.holding && since_move_->seconds() > kRest))
      request(GeometryUpdate::kRebuild);
  }

  void step_time(const Gestures& gestures) {
    const std::optional<Animation>& animation = wanted_.scene.animation;
    if (!animation || (gestures.frames == 0 && gestures.seconds == 0)) return;
    const double steps = (animation->time.value_or(0) + gestures.seconds) * animation->fps + gestures.frames;
    time_ = std::clamp(std::round(steps), 0.0, animation->frames() - 1.0) / animation->fps;
    load();
  }

  void load() {
    SceneInput input = input_;
    if (time_) input.overrides.push_back(time_override(*time_));
    const Scene scene = load_viewable(input, reporter_);
    watch_.add(scene.provenance.inputs);
    wanted_ = reloaded(wanted_, scene);
    show_error("");
    request(GeometryUpdate::kRebuild);
  }

  void reload() {
    if (time_ && !load_input(input_).animation) time_.reset();
    load();
    reporter_.status("reloaded " + input_.file.string());
  }

  void receive(PreviewFrame frame) {
    if (frame.error) {
      if (!shown_) std::rethrow_exception(frame.error);
      if (frame.request < last_rebuild_) return;
      guarded([&] { std::rethrow_exception(frame.error); });
      wanted_ = *shown_;
      request(GeometryUpdate::kKeep);
      return;
    }
    if (frame.notes != frame_.notes) {
      for (const std::string& note : frame.notes) reporter_.note(note);
    }
    frame_ = std::move(frame);
    if (!shown_ || frame_.request >= last_rebuild_) shown_ = wanted_;
    const ImageSettings& image = shown_->scene.image;
    window_.show_picture(frame_.picture, static_cast<double>(image.width) / image.height);
    const std::optional<Animation>& animation = shown_->scene.animation;
    window_.set_title(fmt::format("{}{}: {} of {} samples{} - Frond",
                                  input_.file.empty() ? input_.entry : input_.file.filename().string(),
                                  animation ? fmt::format(" at {:.6g} s", animation->time.value_or(0)) : "",
                                  frame_.samples, image.samples,
                                  frame_.film && frame_.film->is_denoised() ? ", denoised" : ""));
  }

  void save() {
    const std::filesystem::path png = save_snapshot(wanted_, *frame_.film, frame_.samples);
    reporter_.result(fmt::format("# {}\n{}", png.string(), steering_yaml(wanted_)));
    saving_ = false;
  }

  // A mistake in the file, or a full disk, is no reason to close the window.
  void guarded(const std::function<void()>& step) {
    try {
      step();
    } catch (const std::exception& error) {
      saving_ = false;
      reporter_.note(error.what());
      show_error(error.what());
    }
  }

  void show_error(const std::string& message) {
    window_.show_banner(message.empty() ? Picture{} : error_banner(message, window_.width()));
  }

  const SceneInput& input_;
  Reporter& reporter_;
  FileWatch watch_;
  Steering wanted_;
  std::optional<Steering> shown_;  // the last that could be built
  Window window_;
  Preview preview_;
  int request_ = 0;
  int last_rebuild_ = 0;
  PreviewFrame frame_;
  std::optional<Stopwatch> since_move_;  // set while the geometry is out of date
  std::optional<double> time_;           // once the user has stepped through the animation
  bool saving_ = false;
};

}  // namespace

void view_scene(const SceneInput& input, int threads, Reporter& reporter) {
  Viewer(input, load_viewable(input, reporter), threads, reporter).run();
}

}  // namespace frond
