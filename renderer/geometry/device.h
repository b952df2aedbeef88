// Owners for Embree's handles.
#pragma once

#include <memory>

struct RTCDeviceTy;
struct RTCSceneTy;

namespace frond {

using Device = std::shared_ptr<RTCDeviceTy>;

struct ReleaseScene {
  void operator()(RTCSceneTy* scene) const;
};
using EmbreeScene = std::unique_ptr<RTCSceneTy, ReleaseScene>;

Device open_device();

// Throws if an Embree call on this thread has failed since the last check.
void check_device(RTCDeviceTy* device);

}  // namespace frond
