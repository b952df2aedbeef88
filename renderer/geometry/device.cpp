#include "renderer/geometry/device.h"

#include <fmt/core.h>

#include <stdexcept>

#include "renderer/geometry/embree.h"

namespace frond {

void ReleaseScene::operator()(RTCSceneTy* scene) const { rtcReleaseScene(scene); }

Device open_device() {
  RTCDevice device = rtcNewDevice(nullptr);
  if (device == nullptr) {
    check_device(nullptr);
    throw std::runtime_error("Embree could not start");
  }
  return {device, rtcReleaseDevice};
}

void check_device(RTCDeviceTy* device) {
  const RTCError error = rtcGetDeviceError(device);
  if (error == RTC_ERROR_OUT_OF_MEMORY) throw std::bad_alloc();
  if (error != RTC_ERROR_NONE)
    throw std::runtime_error(fmt::format("Embree failed with error {}", int{error}));
}

}  // namespace frond
