#include "renderer/image/color_layer.h"

#include <algorithm>

#include "scene/base/text.h"

namespace frond {
namespace {

// The best first.
enum class LayerClaim { kUnnamed, kComposite, kBeauty, kFirstPart, kOtherColor, kOtherGrey, kData };

struct LayerCandidate {
  ColorLayer layer;
  LayerClaim claim;
  int part;
};

bool is_one_of(const std::string& word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

// By the names that renderers and compositors give their passes.
LayerClaim claim_of(const ColorLayer& layer) {
  const std::string name = lowercase(layer.name);
  const std::string pass = name.substr(name.rfind('.') + 1);
  if (name.empty()) return LayerClaim::kUnnamed;
  if (name == "composite.combined") return LayerClaim::kComposite;
  if (is_one_of(pass,
                {"combined", "beauty", "rgba", "rgb", "color", "colour", "image", "c", "ci", "finalimage"})) {
    return LayerClaim::kBeauty;
  }
  if (is_one_of(pass,
                {"albedo", "normal", "n", "depth", "z", "position", "p", "uv", "mist", "ao", "alpha"})) {
    return LayerClaim::kData;
  }
  return layer.rgb[0] == layer.rgb[1] ? LayerClaim::kOtherGrey : LayerClaim::kOtherColor;
}

// `channels` gives each one's place in the file, by the last word of its name in lower case.
LayerCandidate candidate_from(const std::string& name, const std::map<std::string, int>& channels, int part) {
  const auto find = [&](std::initializer_list<const char*> names) -> std::optional<int> {
    for (const char* known : names) {
      if (channels.contains(known)) return channels.at(known);
    }
    return std::nullopt;
  };
  ColorLayer layer{.name = name, .alpha = find({"a", "alpha"})};
  const auto red = find({"r", "red"}), green = find({"g", "green"}), blue = find({"b", "blue"});
  if (red && green && blue) {
    layer.rgb = {*red, *green, *blue};
    return {layer, claim_of(layer), part};
  }
  std::vector<int> rest;
  for (const auto& [channel, place] : channels) {
    if (place != layer.alpha && (channel != "z" || channels.contains("x"))) rest.push_back(place);
  }
  std::ranges::sort(rest);
  if (rest.empty()) {
    layer.rgb.fill(channels.rbegin()->second);
    return {layer, LayerClaim::kData, part};
  }
  if (rest.size() >= 3 &&
      (channels.contains("x") || !channels.contains("y"))) {  // a vector, or unnamed channels
    layer.rgb = {rest[0], rest[1], rest[2]};
    return {layer, LayerClaim::kData, part};
  }
  layer.rgb.fill(find({"y"}).value_or(rest[0]));
  const bool is_stray = name.empty() && !channels.contains("y");  // such as an object's number
  return {layer, is_stray ? LayerClaim::kOtherGrey : claim_of(layer), part};
}

void add_candidates(const ImageHeader& header, int part, std::vector<LayerCandidate>& candidates) {
  // In a file of several parts, a layer's name may stand in the part's name alone.
  const auto part_name = header.attributes.find("oiio:subimagename");
  std::map<std::string, std::map<std::string, int>> layers;
  for (size_t i = 0; i < header.channels.size(); ++i) {
    const std::string& channel = header.channels[i];
    const size_t dot = channel.rfind('.');
    layers[dot == std::string::npos ? "" : channel.substr(0, dot)].emplace(lowercase(channel.substr(dot + 1)),
                                                                           static_cast<int>(i));
  }
  for (const auto& [name, channels] : layers) {
    const bool takes_part_name = name.empty() && part_name != header.attributes.end();
    LayerCandidate candidate = candidate_from(takes_part_name ? part_name->second : name, channels, part);
    // The first part's own channels are the picture by custom, unless its name says otherwise.
    if (takes_part_name && part == 0 && candidate.claim == LayerClaim::kOtherColor)
      candidate.claim = LayerClaim::kFirstPart;
    candidates.push_back(std::move(candidate));
  }
}

}  // namespace

ColorLayer choose_color_layer(ImageDecoder& decoder) {
  std::vector<LayerCandidate> candidates;
  for (int part = 0; decoder.choose_part(part); ++part) add_candidates(decoder.header(), part, candidates);
  LayerCandidate best = *std::ranges::min_element(candidates, {}, &LayerCandidate::claim);
  best.layer.guessed = std::ranges::count(candidates, best.claim, &LayerCandidate::claim) > 1;
  decoder.choose_part(best.part);
  return best.layer;
}

}  // namespace frond
