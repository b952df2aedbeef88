// The viewer's window: the only place that sees SDL.
#pragma once

#include <memory>
#include <string>

#include "renderer/film/picture.h"

struct SDL_Renderer;
struct SDL_Texture;
struct SDL_Window;

namespace frond {

// The user's input since it was last polled.
struct Gestures {
  Vec2 light{0};   // presses of the arrow keys: right and up
  Vec2 drag{0};    // in window heights: right and up
  int zoom = 0;    // notches of the wheel: closer
  int frames = 0;  // steps through an animation: forwards
  int seconds = 0;
  bool holding = false;
  bool save = false;
  bool reset = false;
  bool quit = false;
};

class Window {
 public:
  // Throws if there is no display.
  Window(int width, int height);

  // The share of an image's size at which it fits the screen: 1 at most.
  double fit(int width, int height) const;

  Gestures wait_for_gestures(int milliseconds);

  // Stretched to `aspect`, its width over its height, and as large as fits.
  void show_picture(const Picture& picture, double aspect);
  // Laid over the top of the picture. One with no pixels takes it away.
  void show_banner(const Picture& banner);
  void set_title(const std::string& title);
  int width() const;

 private:
  struct Video {
    Video();
    Video(const Video&) = delete;
    Video& operator=(const Video&) = delete;
    ~Video();
  };
  template <class T>
  using Owned = std::unique_ptr<T, void (*)(T*)>;

  Owned<SDL_Texture> texture_of(const Picture& picture) const;
  void paint() const;

  Video video_;
  Owned<SDL_Window> window_{nullptr, nullptr};
  Owned<SDL_Renderer> renderer_{nullptr, nullptr};
  Owned<SDL_Texture> picture_{nullptr, nullptr};
  Owned<SDL_Texture> banner_{nullptr, nullptr};
  double aspect_ = 1;
};

}  // namespace frond
