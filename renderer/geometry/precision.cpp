#include "renderer/geometry/precision.h"

#include "scene/base/stretch.h"

namespace frond {

double tolerance_of(const CompiledScene& compiled) {
  const View& view = compiled.view;
  const double distance = (*compiled.scene.camera.look_at - view.eye).length();
  double tolerance = 0.25 * view.pixel * (view.perspective ? distance : 1);
  for (const auto& model : compiled.models) {
    const double size = max_component(box_around(model->survey->hull).size());
    if (size > 0) tolerance = std::min(tolerance, 1e-3 * size);
  }
  return tolerance;
}

Precisions precisions_for(const Model& model, double tolerance) {
  const Graph& graph = model.graph;
  std::vector<double> scales(graph.size(), 0);  // the largest at which each node appears
  scales[model.built.instance.node] = norm(model.built.instance.map.linear);
  std::vector<Precision> precisions(graph.size(), Precision::kFloat);
  for (size_t index = graph.size(); index-- > 0;) {
    const double half = scales[index] * max_component(graph[index].bounds.size()) / 2;
    if (!(kFloatRounding * half > tolerance)) continue;  // and its children are smaller still
    precisions[index] = Precision::kDouble;
    for (const Instance& instance : graph[index].instances)
      scales[instance.node] = std::max(scales[instance.node], scales[index] * norm(instance.map.linear));
  }
  if (model.survey->spec.cuts.empty()) return {precisions};
  const double size = max_component(box_around(model.survey->hull).size());
  return {precisions, std::exp2(std::logb(std::clamp(0.1 * tolerance / size, 1e-13, 2 * kFloatRounding)))};
}

}  // namespace frond
