#include "renderer/image/transfer.h"

#define CMS_NO_REGISTER_KEYWORD
#include <lcms2.h>

#include <cmath>

#include "scene/base/number.h"
#include "scene/base/srgb.h"
#include "scene/base/text.h"

namespace frond {
namespace {

using Transfer = std::function<Color(const Color&)>;

// Empty unless the profile has a curve for each channel.
Transfer transfer_of_profile(const std::string& bytes) {
  if (bytes.empty()) return {};
  void* const opened = cmsOpenProfileFromMem(bytes.data(), static_cast<cmsUInt32Number>(bytes.size()));
  if (opened == nullptr) return {};
  const std::shared_ptr<void> profile(opened, cmsCloseProfile);
  std::vector<const cmsToneCurve*> curves;
  for (const cmsTagSignature tag : {cmsSigRedTRCTag, cmsSigGreenTRCTag, cmsSigBlueTRCTag}) {
    const void* curve = cmsReadTag(opened, cmsIsTag(opened, tag) != 0 ? tag : cmsSigGrayTRCTag);
    if (curve == nullptr) return {};
    curves.push_back(static_cast<const cmsToneCurve*>(curve));
  }
  return [profile, curves](const Color& color) {  // the profile owns the curves
    return Color(cmsEvalToneCurveFloat(curves[0], color.x), cmsEvalToneCurveFloat(curves[1], color.y),
                 cmsEvalToneCurveFloat(curves[2], color.z));
  };
}

// OpenImageIO says "linear", "lin_srgb", "Gamma1.8" or "GammaCorrected1.8", by its version.
std::optional<double> stated_gamma(const ImageHeader& header) {
  const auto attribute = header.attributes.find("oiio:ColorSpace");
  if (attribute == header.attributes.end()) return std::nullopt;
  const std::string space = lowercase(attribute->second);
  if (space.starts_with("lin") || space == "scene_linear") return 1;
  if (!space.starts_with("gamma")) return std::nullopt;
  const std::optional<double> gamma =
      parse_number(space.substr(std::min(space.find_first_of("0123456789"), space.size())));
  // Many programs write 2.2 where they mean sRGB.
  return gamma && *gamma > 0 && std::abs(*gamma - 2.2) > 0.01 ? gamma : std::nullopt;
}

}  // namespace

Transfer transfer_to_linear(const ImageHeader& header) {
  if (header.linear) return [](const Color& color) { return color; };
  if (Transfer transfer = transfer_of_profile(header.profile)) return transfer;
  if (const std::optional<double> gamma = stated_gamma(header)) {
    return [power = static_cast<float>(*gamma)](const Color& color) {
      return Color(std::pow(color.x, power), std::pow(color.y, power), std::pow(color.z, power));
    };
  }
  return [](const Color& color) {
    return Color(linear_from_srgb(color.x), linear_from_srgb(color.y), linear_from_srgb(color.z));
  };
}

}  // namespace frond
