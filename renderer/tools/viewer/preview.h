// Draws a scene in the background, coarse at first and then ever finer.
#pragma once

#include <atomic>
#include <condition_variable>
#include <exception>
#include <memory>
#include <mutex>
#include <optional>
#include <thread>

#include "renderer/driver/driver.h"
#include "renderer/film/picture.h"

namespace frond {

enum class GeometryUpdate {
  kKeep,     // only the camera and the lights are taken from the scene, so that dragging stays fluid
  kRebuild,  // geometry is rebuilt where the scene needs it
};

struct PreviewFrame {
  int request = 0;
  std::exception_ptr error;          // if set, the scene could not be built and the rest is empty
  Picture picture;                   // smaller than the image while it is coarse
  std::shared_ptr<const Film> film;  // none while it is coarse
  int samples = 0;
  std::vector<std::string> notes;
};

class Preview {
 public:
  explicit Preview(int threads);
  Preview(const Preview&) = delete;
  Preview& operator=(const Preview&) = delete;
  ~Preview();

  // Abandons the present work, and starts on this scene, which has its defaults chosen. Returns the request's
  // number.
  int show(const Scene& scene, GeometryUpdate geometry);

  // The newest frame, if there is one that has not been taken. An error is never passed over.
  std::optional<PreviewFrame> take_frame();

 private:
  struct Request {
    int number = 0;
    Scene scene;
    GeometryUpdate geometry = GeometryUpdate::kRebuild;
  };

  std::optional<Request> next_request();
  void draw(const Request& request);
  void publish(PreviewFrame frame);

  Reporter silent_;
  Driver driver_{silent_};  // used only by the worker

  std::mutex mutex_;
  std::condition_variable wake_;
  std::optional<Request> waiting_;
  std::optional<PreviewFrame> frame_;
  bool closing_ = false;
  std::atomic<int> latest_ = 0;
  std::thread worker_;
};

}  // namespace frond
