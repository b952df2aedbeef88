#include "scene/compile/info.h"

#include "scene/fractal/affine/cover.h"
#include "scene/fractal/affine/dimension.h"
#include "scene/graph/collage.h"

namespace frond {
namespace {

ObjectInfo describe(const Model& model, const View& view) {
  const Survey& survey = *model.survey;
  const Code& code = survey.spec.code;
  ObjectInfo info{.name = code.name,
                  .maps = static_cast<int>(code.maps.size()),
                  .dimension_is_estimate = !survey.attractor.self_similar,
                  .method = survey.method,
                  .leaves = model.graph[model.built.instance.node].leaf_count,
                  .bounds = model.built.instance.bounds,
                  .memory = bytes_of(model),
                  .error_bound = error_bound(model)};
  if (is_affine(code)) {
    info.contraction = survey.attractor.convergence.ratio;
    info.dimension = similarity_dimension(survey.attractor.system, survey.attractor.rank);
  }
  if (is_nonlinear(code) && !code.flame && survey.attractor.convergence.contracts != Contracts::kOnAverage)
    info.dimension =
        code.group ? survey.attractor.counted_dimension : count_cells(survey.attractor).dimension;
  if (info.error_bound) {
    const Hull corners = survey.spec.scatter
                             ? hull_of(Ball{info.bounds.center(), info.bounds.size().length() / 2})
                             : survey.hull;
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
