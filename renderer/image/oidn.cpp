#include "renderer/image/oidn.h"

#include <tbb/task_arena.h>

#include <cstdlib>

#include "renderer/platform/shared_library.h"
#include "scene/base/error.h"

namespace frond {
namespace {

constexpr const char* kOidnFile = "libOpenImageDenoise.so.2";
constexpr const char* kWayToGetOidn =
    "`scripts/setup denoise` installs it; or unpack version 2 from "
    "https://github.com/RenderKit/oidn/releases, and set FROND_OIDN to that folder";

// The values and the functions that we need of oidn.h.
constexpr int kOidnCpuDevice = 1;
constexpr int kOidnFloat3 = 3;
enum OidnError { kOidnNoError = 0, kOidnOutOfMemory = 4, kOidnCancelled = 6 };
using OidnHandle = std::unique_ptr<void, void (*)(void*)>;

std::filesystem::path path_in_environment(const char* name) {
  const char* const value = std::getenv(name);
  return value == nullptr ? "" : value;
}

// Empty if it is not there.
std::filesystem::path oidn_under(const std::filesystem::path& prefix) {
  std::error_code unknown;
  for (const char* folder : {"lib", "lib64"}) {
    const std::filesystem::path file = prefix / folder / kOidnFile;
    if (!prefix.empty() && std::filesystem::exists(file, unknown)) return file;
  }
  return {};
}

std::filesystem::path oidn_file() {
  std::filesystem::path data = path_in_environment("XDG_DATA_HOME");
  if (!data.is_absolute()) data = "/" / path_in_environment("HOME") / ".local/share";
  for (const std::filesystem::path& prefix : {path_in_environment("FROND_OIDN"), data / "frond/oidn"}) {
    if (std::filesystem::path file = oidn_under(prefix); !file.empty()) return file;
  }
  return kOidnFile;
}

}  // namespace

struct OidnApi {
  SharedLibrary library{oidn_file()};

#define FROND_OIDN_FUNCTION(name, ...) \
  decltype(library.symbol<__VA_ARGS__>("")) name = library.symbol<__VA_ARGS__>(#name)
  FROND_OIDN_FUNCTION(oidnNewDevice, void*(int));
  FROND_OIDN_FUNCTION(oidnSetDeviceBool, void(void*, const char*, bool));
  FROND_OIDN_FUNCTION(oidnSetDeviceInt, void(void*, const char*, int));
  FROND_OIDN_FUNCTION(oidnCommitDevice, void(void*));
  FROND_OIDN_FUNCTION(oidnGetDeviceError, int(void*, const char**));
  FROND_OIDN_FUNCTION(oidnReleaseDevice, void(void*));
  FROND_OIDN_FUNCTION(oidnNewFilter, void*(void*, const char*));
  FROND_OIDN_FUNCTION(oidnSetFilterBool, void(void*, const char*, bool));
  FROND_OIDN_FUNCTION(oidnSetFilterFloat, void(void*, const char*, float));
  FROND_OIDN_FUNCTION(oidnSetSharedFilterImage,
                      void(void*, const char*, void*, int, size_t, size_t, size_t, size_t, size_t));
  FROND_OIDN_FUNCTION(oidnSetFilterProgressMonitorFunction, void(void*, bool (*)(void*, double), void*));
  FROND_OIDN_FUNCTION(oidnCommitFilter, void(void*));
  FROND_OIDN_FUNCTION(oidnExecuteFilter, void(void*));
  FROND_OIDN_FUNCTION(oidnReleaseFilter, void(void*));
#undef FROND_OIDN_FUNCTION

  // False if the work was cancelled.
  bool check(void* device) const {
    const char* message = nullptr;
    const int error = oidnGetDeviceError(device, &message);
    if (error == kOidnOutOfMemory) throw std::bad_alloc();
    if (error == kOidnNoError || error == kOidnCancelled) return error == kOidnNoError;
    throw std::runtime_error(std::string("Open Image Denoise failed: ") +
                             (message ? message : "no cause is given"));
  }

  OidnHandle new_device() const {
    OidnHandle device(oidnNewDevice(kOidnCpuDevice), oidnReleaseDevice);
    check(device.get());
    oidnSetDeviceInt(device.get(), "numThreads", tbb::this_task_arena::max_concurrency());
    oidnSetDeviceBool(device.get(), "setAffinity", false);  // it would pin the threads that we trace with
    oidnCommitDevice(device.get());
    check(device.get());
    return device;
  }
};

std::string check_denoiser() {
  const std::filesystem::path named = path_in_environment("FROND_OIDN");
  const std::string missed = named.empty() || !oidn_under(named).empty()
                                 ? ""
                                 : "FROND_OIDN is " + named.string() + ", which has no lib/" + kOidnFile;
  try {
    OidnApi().new_device();
  } catch (const std::runtime_error& error) {
    throw InputError(
        "denoising needs Open Image Denoise, which cannot be loaded: " + std::string(error.what()) + "\n" +
        (missed.empty() ? "" : missed + "\n") + kWayToGetOidn);
  }
  return missed.empty() ? "" : missed + "; " + oidn_file().string() + " is used";
}

struct OidnFilter::State {
  std::function<bool()> keep_going;
  OidnApi api{};
  OidnHandle device = api.new_device();
  OidnHandle filter{api.oidnNewFilter(device.get(), "RT"), api.oidnReleaseFilter};
};

OidnFilter::OidnFilter(float scale, std::function<bool()> keep_going)
    : state_(std::make_unique<State>(State{std::move(keep_going)})) {
  const OidnApi& api = state_->api;
  void* const filter = state_->filter.get();
  api.oidnSetFilterBool(filter, "hdr", true);
  api.oidnSetFilterFloat(filter, "inputScale", scale);
  api.oidnSetFilterProgressMonitorFunction(
      filter, [](void* state, double) { return static_cast<State*>(state)->keep_going(); }, state_.get());
  api.check(state_->device.get());
}

OidnFilter::~OidnFilter() = default;

bool OidnFilter::run(std::span<GuidedPixel> pixels, int width) {
  const OidnApi& api = state_->api;
  void* const filter = state_->filter.get();
  const auto columns = static_cast<size_t>(width);
  const auto share = [&](const char* name, Vec3f& first) {
    api.oidnSetSharedFilterImage(filter, name, &first, kOidnFloat3, columns, pixels.size() / columns, 0,
                                 sizeof(GuidedPixel), columns * sizeof(GuidedPixel));
  };
  share("color", pixels.front().color);
  share("albedo", pixels.front().albedo);
  share("normal", pixels.front().normal);
  share("output", pixels.front().color);
  api.oidnCommitFilter(filter);
  api.check(state_->device.get());
  api.oidnExecuteFilter(filter);
  return api.check(state_->device.get());
}

}  // namespace frond
