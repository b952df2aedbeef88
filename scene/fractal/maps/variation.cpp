#include "scene/fractal/maps/variation.h"

#include <sstream>
#include <vector>

#include "scene/base/number.h"
#include "scene/base/text.h"

namespace frond {

namespace {

const VariationKind* kind_named(const std::string& lower) {
  for (const auto kinds : {flam3_variations(), apophysis_variations()}) {
    for (const VariationKind& kind : kinds) {
      if (lowercase(kind.name) == lower) return &kind;
    }
  }
  return nullptr;
}

// The name and the default of each parameter.
std::vector<std::pair<std::string, double>> parameters_of(const VariationKind& kind) {
  std::vector<std::pair<std::string, double>> parameters;
  std::istringstream words{std::string(kind.parameters)};
  for (std::string word; words >> word;) {
    const size_t mark = word.find('=');
    parameters.emplace_back(word.substr(0, mark),
                            mark == std::string::npos ? 0 : *parse_number(word.substr(mark + 1)));
  }
  return parameters;
}

}  // namespace

std::optional<Variation> find_variation(std::string_view name) {
  std::string lower = lowercase(name);
  if (lower == "pre_gaussian" || lower == "pre_gaussian_blur") lower = "pre_blur";
  if (lower == "bwraps2" || lower == "bwraps7") lower = "bwraps";
  Variation variation{kind_named(lower)};
  if (lower.starts_with("pre_")) variation.pass = VariationPass::kPre;
  if (lower.starts_with("post_") || lower == "flatten") variation.pass = VariationPass::kPost;
  if (!variation.kind && variation.pass != VariationPass::kSum)
    variation.kind = kind_named(lower.substr(lower.find('_') + 1));
  if (!variation.kind) return std::nullopt;
  variation.is_offset = lower == "pre_blur" || lower == "pre_ztranslate" || lower == "pre_blur3d";
  for (size_t i = 0; const auto& parameter : parameters_of(*variation.kind))
    variation.parameters.at(i++) = parameter.second;
  return variation;
}

double* find_parameter(Variation& variation, std::string_view name) {
  const auto parameters = parameters_of(*variation.kind);
  for (size_t i = 0; i < parameters.size(); ++i) {
    if (parameters[i].first == lowercase(name)) return &variation.parameters[i];
  }
  return nullptr;
}

std::string variation_advice(std::string_view name) {
  std::vector<std::string_view> names;
  for (const auto kinds : {flam3_variations(), apophysis_variations()}) {
    for (const VariationKind& kind : kinds) names.push_back(kind.name);
  }
  return suggestion(name, names);
}

}  // namespace frond
