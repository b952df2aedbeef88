#include "scene/compile/info.h"

#include "scene/graph/collage.h"

namespace frond {
namespace {

ObjectInfo describe(const Model& model, const View& view) {
  const Survey& survey = *model.survey;
  const Code& code = survey.fractal->code();
  ObjectInfo info{.name = code.name,
                  .maps = static_cast<int>(code.maps.size()),
                  .dimension = survey.fractal->dimension(*survey.attractor),
                  .dimension_is_estimate = !survey.attractor->self_similar,
                  .strategy = model.strategy,
                  .leaves = model.leaf_count(),
                  .bounds = model.root.instance.bounds,
                  .memory = model.bytes,
                  .error_bound = error_bound(model)};
  if (is_affine(code) && !code.maps.empty()) info.contraction = survey.attractor->convergence.ratio;
  if (info.error_bound) {
    const Hull corners = survey.spec.scatter ? hull_of(ball_around(info.bounds)) : survey.hull;
    info.error_pixels = *info.error_bound / resolution_over(view, corners).finest;
  }
  return info;
}

}  // namespace

std::vector<ObjectInfo> describe(const CompiledScene& compiled) {
  std::vector<ObjectInfo> objects;
  objects.reserve(compiled.models.size());
  for (const auto& model : compiled.models) objects.push_back(describe(*model, compiled.view));
  return objects;
}

}  // namespace frond
