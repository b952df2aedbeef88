#include "renderer/geometry/precision.h"

#include "scene/base/stretch.h"

namespace frond {

namespace {

// The most that a surface may be out of place: a part of a pixel, and little beside the smallest object.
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

}  // namespace

Precisions precisions_for(const CompiledScene& compiled, const Graph& graph) {
  const double tolerance = tolerance_of(compiled);
  std::vector<double> scales(graph.size(), 0);  // the largest at which each node appears
  double largest_cut = 0;
  for (const auto& model : compiled.models) {
    if (model->graph.get() != &graph) continue;
    const Instance& root = model->root.instance;
    scales[root.node] = std::max(scales[root.node], norm(root.map.linear));
    if (!model->survey->spec.cuts.empty())
      largest_cut = std::max(largest_cut, max_component(box_around(model->survey->hull).size()));
  }
  std::vector<Precision> precisions(graph.size(), Precision::kFloat);
  for (size_t index = graph.size(); index-- > 0;) {
    const double half = scales[index] * max_component(graph[index].bounds.size()) / 2;
    if (!(kFloatRounding * half > tolerance)) continue;  // and its children are smaller still
    precisions[index] = Precision::kDouble;
    for (const Instance& instance : graph[index].instances)
      scales[instance.node] = std::max(scales[instance.node], scales[index] * norm(instance.map.linear));
  }
  if (largest_cut == 0) return {precisions};
  return {precisions,
          std::exp2(std::logb(std::clamp(0.1 * tolerance / largest_cut, 1e-13, 2 * kFloatRounding)))};
}

}  // namespace frond
