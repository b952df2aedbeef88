#include "renderer/tools/viewer/window.h"

#include <SDL.h>
#include <fcntl.h>
#include <unistd.h>

#include <cmath>
#include <stdexcept>

#include "renderer/platform/descriptor.h"

namespace frond {
namespace {

template <class T>
T* made_by_sdl(T* object) {
  if (object == nullptr) throw std::runtime_error(std::string("cannot draw the window: ") + SDL_GetError());
  return object;
}

int scaled_side(int side, double by) { return std::max(1, static_cast<int>(std::lround(side * by))); }

void take_key(const SDL_Keysym& key, Gestures& gestures) {
  const double step = (key.mod & KMOD_SHIFT) != 0 ? 0.2 : 1;
  if (key.sym == SDLK_RIGHT) gestures.light.x += step;
  if (key.sym == SDLK_LEFT) gestures.light.x -= step;
  if (key.sym == SDLK_UP) gestures.light.y += step;
  if (key.sym == SDLK_DOWN) gestures.light.y -= step;
  if (key.sym == SDLK_PLUS || key.sym == SDLK_EQUALS || key.sym == SDLK_KP_PLUS) ++gestures.zoom;
  if (key.sym == SDLK_MINUS || key.sym == SDLK_KP_MINUS) --gestures.zoom;
  if (key.sym == SDLK_PERIOD) ++gestures.frames;
  if (key.sym == SDLK_COMMA) --gestures.frames;
  if (key.sym == SDLK_PAGEDOWN) ++gestures.seconds;
  if (key.sym == SDLK_PAGEUP) --gestures.seconds;
  if (key.sym == SDLK_s) gestures.save = true;
  if (key.sym == SDLK_r) gestures.reset = true;
  if (key.sym == SDLK_q || key.sym == SDLK_ESCAPE) gestures.quit = true;
}

// SDL tries each driver in turn, and the libraries of those that fail complain on stderr.
bool start_video_quietly() {
  const Descriptor kept(fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1));
  const Descriptor nowhere(open("/dev/null", O_WRONLY | O_CLOEXEC));
  const bool muted = kept.get() >= 0 && dup2(nowhere.get(), STDERR_FILENO) >= 0;
  const bool started = SDL_Init(SDL_INIT_VIDEO) == 0;
  if (muted) dup2(kept.get(), STDERR_FILENO);
  return started;
}

}  // namespace

Window::Video::Video() {
  SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
  SDL_SetHint(SDL_HINT_RENDER_SCALE_QUALITY, "linear");
  // Without a display, SDL falls back on drivers that show nothing.
  const std::string driver = start_video_quietly() ? SDL_GetCurrentVideoDriver() : "dummy";
  if (driver != "dummy" && driver != "offscreen" && driver != "evdev") return;
  SDL_Quit();
  throw std::runtime_error(
      "there is no display to open a window on; set DISPLAY, or make a quick image with --spp 4 in place of "
      "'view'");
}

Window::Video::~Video() { SDL_Quit(); }

Window::Window(int width, int height) {
  const double scale = fit(width, height);
  window_ = {made_by_sdl(SDL_CreateWindow("Frond", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED,
                                          scaled_side(width, scale), scaled_side(height, scale),
                                          SDL_WINDOW_RESIZABLE)),
             SDL_DestroyWindow};
  renderer_ = {made_by_sdl(SDL_CreateRenderer(window_.get(), -1, 0)), SDL_DestroyRenderer};
  paint();
}

double Window::fit(int width, int height) const {
  constexpr double kShareOfScreen = 0.95;  // leaves room for the title bar
  SDL_Rect screen;
  if (SDL_GetDisplayUsableBounds(0, &screen) != 0) screen = {0, 0, 1280, 720};
  return std::min({1.0, kShareOfScreen * screen.w / width, kShareOfScreen * screen.h / height});
}

Gestures Window::wait_for_gestures(int milliseconds) {
  Gestures gestures;
  int height = 1;
  SDL_GetWindowSize(window_.get(), nullptr, &height);
  bool exposed = false;
  SDL_Event event;
  for (int got = SDL_WaitEventTimeout(&event, milliseconds); got != 0; got = SDL_PollEvent(&event)) {
    if (event.type == SDL_QUIT) gestures.quit = true;
    if (event.type == SDL_WINDOWEVENT) exposed = true;
    if (event.type == SDL_KEYDOWN) take_key(event.key.keysym, gestures);
    if (event.type == SDL_MOUSEWHEEL) gestures.zoom += event.wheel.y;
    if (event.type == SDL_MOUSEMOTION && (event.motion.state & SDL_BUTTON_LMASK) != 0) {
      gestures.drag += Vec2(event.motion.xrel, -event.motion.yrel) / height;
    }
  }
  gestures.holding = (SDL_GetMouseState(nullptr, nullptr) & SDL_BUTTON_LMASK) != 0;
  if (exposed) paint();
  return gestures;
}

void Window::show_picture(const Picture& picture, double aspect) {
  picture_ = texture_of(picture);
  aspect_ = aspect;
  paint();
}

void Window::show_banner(const Picture& banner) {
  banner_ = texture_of(banner);
  paint();
}

void Window::set_title(const std::string& title) { SDL_SetWindowTitle(window_.get(), title.c_str()); }

int Window::width() const {
  int pixels = 1;
  SDL_GetRendererOutputSize(renderer_.get(), &pixels, nullptr);
  return pixels;
}

Window::Owned<SDL_Texture> Window::texture_of(const Picture& picture) const {
  if (picture.pixels.empty()) return {nullptr, nullptr};
  Owned<SDL_Texture> texture(
      made_by_sdl(SDL_CreateTexture(renderer_.get(), SDL_PIXELFORMAT_RGBA32, SDL_TEXTUREACCESS_STATIC,
                                    picture.width, picture.height)),
      SDL_DestroyTexture);
  SDL_UpdateTexture(texture.get(), nullptr, picture.pixels.data(), picture.width * int{sizeof(Rgba)});
  SDL_SetTextureBlendMode(texture.get(), SDL_BLENDMODE_BLEND);
  return texture;
}

void Window::paint() const {
  SDL_Renderer* renderer = renderer_.get();
  SDL_Rect whole{0, 0, 1, 1};
  SDL_GetRendererOutputSize(renderer, &whole.w, &whole.h);
  SDL_SetRenderDrawColor(renderer, 32, 32, 32, 255);
  SDL_RenderClear(renderer);
  if (picture_) {
    const int w = std::min(whole.w, scaled_side(whole.h, aspect_));
    const int h = std::min(whole.h, scaled_side(whole.w, 1 / aspect_));
    const SDL_Rect place{(whole.w - w) / 2, (whole.h - h) / 2, w, h};
    SDL_RenderCopy(renderer, picture_.get(), nullptr, &place);
  }
  if (banner_) {
    SDL_Rect place{};
    SDL_QueryTexture(banner_.get(), nullptr, nullptr, &place.w, &place.h);
    SDL_RenderCopy(renderer, banner_.get(), nullptr, &place);
  }
  SDL_RenderPresent(renderer);
}

}  // namespace frond
