#include "scene/stage/info.h"

#include "scene/ifs/cover.h"
#include "scene/ifs/dimension.h"
#include "scene/pieces/collage.h"

namespace frond {
namespace {

ObjectInfo describe(const Model& model, const View& view) {
  const Plan& plan = *model.plan;
  const Code& code = plan.form.code;
  ObjectInfo info{.name = code.name,
                  .maps = static_cast<int>(code.maps.size()),
                  .dimension_is_estimate = !plan.attractor.self_similar,
                  .method = plan.method,
                  .leaves = model.graph[model.built.instance.node].leaf_count,
                  .bounds = model.built.instance.bounds,
                  .memory = bytes_of(model),
                  .error_bound = error_bound(model)};
  if (is_affine(code)) {
    info.contraction = plan.attractor.convergence.ratio;
    info.dimension = similarity_dimension(plan.attractor.system, plan.attractor.rank);
  }
  if (is_bent(code) && !code.flame && plan.attractor.convergence.contracts != Contracts::kOnAverage)
    info.dimension = code.group ? plan.attractor.counted_dimension : count_cells(plan.attractor).dimension;
  if (info.error_bound) {
    const Hull corners =
        plan.form.scatter ? hull_of(Ball{info.bounds.center(), info.bounds.size().length() / 2}) : plan.hull;
    info.error_pixels = *info.error_bound / resolution_over(view, corners).finest;
  }
  return info;
}

}  // namespace

std::vector<ObjectInfo> describe(const Stage& stage) {
  std::vector<ObjectInfo> objects;
  objects.reserve(stage.models.size());
  for (const auto& model : stage.models) objects.push_back(describe(*model, stage.view));
  return objects;
}

}  // namespace frond
