// Frond as a library: load a scene, render it, and get its pixels.
//
//   const frond::Image image = frond::render(frond::SceneSource::from_file("scene.yaml"));
//
// It gives the same pixels and messages as the `render` command.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

namespace frond {

// Bad input. what() has the place and the cause.
struct SceneError : std::invalid_argument {
  using std::invalid_argument::invalid_argument;
};

// RenderOptions::keep_going said no.
struct Cancelled : std::runtime_error {
  Cancelled() : std::runtime_error("the render was cancelled") {}
};

// A scene that has been read and checked. An override is "PATH=VALUE", as `--set` takes it. Copies are cheap.
class SceneSource {
 public:
  // A scene, a Fractint file or a flame; `name` picks an entry of those two.
  static SceneSource from_file(const std::filesystem::path& file,
                               const std::vector<std::string>& overrides = {}, const std::string& name = {});
  // YAML, whose paths are relative to `folder`.
  static SceneSource from_text(const std::string& text, const std::vector<std::string>& overrides = {},
                               const std::filesystem::path& folder = {});

  struct Contents;
  const Contents& contents() const { return *contents_; }

 private:
  explicit SceneSource(std::shared_ptr<const Contents> contents) : contents_(std::move(contents)) {}

  std::shared_ptr<const Contents> contents_;
};

// The functions may be called from any thread, but never two at once.
struct RenderOptions {
  int threads = 0;                               // 0: one for each core, within any CPU quota
  std::function<bool(double done)> keep_going;   // given the share that is done
  std::function<void(const std::string&)> note;  // told where the picture differs from what was asked
};

// Copies are cheap.
class Image {
 public:
  struct Contents;
  explicit Image(std::shared_ptr<const Contents> contents) : contents_(std::move(contents)) {}
  const Contents& contents() const { return *contents_; }

  int width() const;
  int height() const;
  // As in the EXR: R, G, B, perhaps A, and then any layers.
  const std::vector<std::string>& channels() const;
  // Linear. Row by row from the top, with a pixel's channels side by side.
  std::span<const float> pixels() const;
  // To an .exr, .png or .jpg.
  void save(const std::filesystem::path& file) const;

 private:
  std::shared_ptr<const Contents> contents_;
};

// One picture: a scene's sweep and its `output` are not applied. The override "animation.time=2.5" picks a
// frame of an animation.
Image render(const SceneSource& source, const RenderOptions& options = {});

}  // namespace frond
