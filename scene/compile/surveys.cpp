#include "scene/compile/surveys.h"

#include "scene/graph/strategy.h"
#include "scene/graph/surveying.h"

namespace frond {

namespace {

constexpr int kRampShades = 64;

Color ramp(double t) {
  const std::array<Color, 4> stops{Color(0.01f, 0.17f, 0.2f), Color(0.04f, 0.3f, 0.09f),
                                   Color(0.36f, 0.42f, 0.03f), Color(0.8f, 0.3f, 0.03f)};
  const double at = t * 3;
  const size_t low = std::min(static_cast<size_t>(at), size_t{2});
  return stops[low] + (stops[low + 1] - stops[low]) * static_cast<float>(at - static_cast<double>(low));
}

std::vector<Color> default_palette(const Fractal& fractal) {
  std::vector<Color> palette = fractal.traits().palette;
  if (!palette.empty()) return palette;
  for (int shade = 0; shade < kRampShades; ++shade) palette.push_back(ramp(shade / (kRampShades - 1.0)));
  return palette;
}

Coloring default_coloring(const Survey& survey) {
  if (const auto& derivation = survey.attractor->derivation)
    return gradient_coloring(ColorBy::kIndex, derivation->palette.size());
  const Traits traits = survey.fractal->traits();
  if (!traits.palette.empty()) return gradient_coloring(ColorBy::kIndex, traits.palette.size());
  if (traits.spheres > 0) return gradient_coloring(ColorBy::kSize, kRampShades);
  // Each address takes a stretch of the ramp as long as its share of the attractor. Stored beads can afford
  // long addresses; in tiers each one is a child of the root.
  const std::vector<double> chances = cumulative_chances(survey.fractal->code());
  const size_t most = choose_strategy(survey).exact
                          ? std::max<size_t>(survey.spec.is_grown() ? 16 : 64, chances.size())
                          : size_t{1} << 18;
  std::vector<Vec2> stretches{{0, 1}};
  Coloring coloring{.entries = {}};
  for (; chances.size() > 1 && stretches.size() * chances.size() <= most; ++coloring.length) {
    std::vector<Vec2> finer;
    for (const Vec2& stretch : stretches) {
      double start = 0;
      for (const double end : chances) {
        finer.emplace_back(std::lerp(stretch.x, stretch.y, start), std::lerp(stretch.x, stretch.y, end));
        start = end;
      }
    }
    stretches = std::move(finer);
  }
  for (const Vec2& stretch : stretches) {
    coloring.entries.push_back(
        static_cast<std::uint16_t>(std::lround((stretch.x + stretch.y) / 2 * (kRampShades - 1))));
  }
  return coloring;
}

// Null if none of the others is alike. One that has the same transform too is shared as it is.
std::shared_ptr<const Survey> survey_if_alike(const Object& object, std::span<const Object> others,
                                              Surveys surveys) {
  std::shared_ptr<const Survey> alike;
  for (size_t i = 0; i < surveys.size(); ++i) {
    const bool same_place = others[i].spec.transform == object.spec.transform;
    if ((!alike || same_place) && are_alike(others[i], object)) alike = surveys[i];
  }
  if (!alike || alike->spec.transform == object.spec.transform) return alike;
  return std::make_shared<const Survey>(moved(*alike, object.spec.transform));
}

}  // namespace

std::vector<std::shared_ptr<const Survey>> survey_objects(std::span<Object> objects,
                                                          std::span<const Object> known,
                                                          Surveys known_surveys) {
  std::vector<std::shared_ptr<const Survey>> surveys;
  for (Object& object : objects) {
    // Glass closes the gaps between leaves that are under a share of their tier. A glow is sampled by aiming
    // at whole tiers, and the small ones at the top are mostly empty.
    object.options.large_tiers = object.spec.depth && (has_glass(object) || glows(object));
    object.default_colors = object.default_colors || object.palette.empty();
    if (object.default_colors) object.palette = default_palette(object.fractal);
    std::shared_ptr<const Survey> survey = survey_if_alike(object, known, known_surveys);
    if (!survey) survey = survey_if_alike(object, objects, surveys);
    if (!survey) {
      Survey fresh = at_place_of(object, [&] { return survey_of(object); });
      if (object.default_colors) fresh.coloring = std::make_shared<const Coloring>(default_coloring(fresh));
      survey = std::make_shared<const Survey>(std::move(fresh));
    }
    if (object.default_colors && survey->attractor->derivation)
      object.palette = survey->attractor->derivation->palette;
    if (survey->sway != object.sway) {
      Survey swaying = *survey;
      swaying.sway = object.sway;
      survey = std::make_shared<const Survey>(std::move(swaying));
    }
    surveys.push_back(survey);
  }
  return surveys;
}

}  // namespace frond
