#include <tbb/task_arena.h>

#include <atomic>
#include <mutex>

#include "renderer/driver/animation.h"
#include "renderer/driver/driver.h"
#include "renderer/image/image_file.h"
#include "renderer/image/metadata.h"
#include "renderer/library/contents.h"
#include "renderer/platform/control_group.h"
#include "scene/yaml/load.h"

namespace frond {

namespace {

class CallerReporter : public Reporter {
 public:
  explicit CallerReporter(const RenderOptions& options) : options_(options) {}

  void note(const std::string& line) override {
    const std::lock_guard lock(calling_);
    if (options_.note) options_.note(line);
  }

  void progress(double done, double /*seconds_left*/) override { done_ = done; }

  bool is_cancelled() {
    const std::unique_lock lock(calling_, std::try_to_lock);
    if (lock && !cancelled_ && options_.keep_going) cancelled_ = !options_.keep_going(done_);
    return cancelled_;
  }

 private:
  const RenderOptions& options_;
  std::mutex calling_;
  std::atomic<double> done_ = 0;
  std::atomic<bool> cancelled_ = false;
};

Image image_of(Film film, const Scene& scene) {
  const FilmLayout layout = film.layout();
  Image::Contents contents{std::move(film), record_for(scene), files_read_by(scene)};
  contents.channels = part_channels(layout, contents.film.is_denoised());
  const size_t row = static_cast<size_t>(layout.width) * contents.channels.size();
  contents.pixels.resize(row * static_cast<size_t>(layout.height));
  for (int y = 0; y < layout.height; ++y)
    read_part_row(contents.film, y, std::span(contents.pixels).subspan(static_cast<size_t>(y) * row, row));
  return Image(std::make_shared<const Image::Contents>(std::move(contents)));
}

}  // namespace

void run_for_caller(int threads, const std::function<void()>& work) {
  if (threads < 0) throw SceneError("the number of threads cannot be negative");
  const int cores = tbb::this_task_arena::max_concurrency();
  if (threads == 0) threads = threads_within_quota(cores);
  try {
    threads >= cores ? work() : tbb::task_arena(threads).execute(work);
  } catch (const InputError& error) {
    throw SceneError(error.what());
  }
}

SceneSource SceneSource::from_file(const std::filesystem::path& file,
                                   const std::vector<std::string>& overrides, const std::string& name) {
  const auto contents = std::make_shared<Contents>();
  run_for_caller(0, [&] { contents->scene = load_still(SceneInput{file, name, overrides}); });
  return SceneSource(contents);
}

SceneSource SceneSource::from_text(const std::string& text, const std::vector<std::string>& overrides,
                                   const std::filesystem::path& folder) {
  const auto contents = std::make_shared<Contents>();
  FileCache cache;
  const auto load = [&](std::vector<std::string> more) {
    more.insert(more.begin(), overrides.begin(), overrides.end());
    return with_resources(parse_scene(text, "<scene>", folder, more, &cache), cache);
  };
  run_for_caller(0, [&] { contents->scene = load_still(load); });
  return SceneSource(contents);
}

int Image::width() const { return contents_->film.layout().width; }
int Image::height() const { return contents_->film.layout().height; }
const std::vector<std::string>& Image::channels() const { return contents_->channels; }
std::span<const float> Image::pixels() const { return contents_->pixels; }

void Image::save(const std::filesystem::path& file) const {
  run_for_caller(0, [&] {
    check_format(file, contents_->film.layout());
    check_outputs({file}, contents_->inputs);
    check_capacity(file, contents_->film.layout().window);
    write_images({&file, 1}, contents_->film, contents_->record);
  });
}

Image render(const SceneSource& source, const RenderOptions& options) {
  const Scene& scene = source.contents().scene;
  CallerReporter reporter(options);
  if (!scene.sweep.empty()) reporter.note("the scene's sweep is not applied; pick a value with an override");
  if (scene.animation && !scene.animation->time)
    reporter.note("this is the first frame of the animation; pick another with `animation.time`");
  std::optional<Film> film;
  run_for_caller(options.threads,
                 [&] { film = render_film(scene, reporter, [&] { return reporter.is_cancelled(); }); });
  if (!film) throw Cancelled();
  return image_of(std::move(*film), scene);
}

}  // namespace frond
