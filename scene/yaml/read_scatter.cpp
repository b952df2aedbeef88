#include "scene/yaml/sections.h"

namespace frond::yaml {
namespace {

void read_region(const Node& node, Scatter& scatter) {
  Fields fields(node, "'region'", {"min", "max"});
  scatter.min = read_vec2(fields.need("min"));
  scatter.max = read_vec2(fields.need("max"));
  if (scatter.max.x < scatter.min.x || scatter.max.y < scatter.min.y) {
    throw InputError(fields.need("max").place, "'max' lies below 'min', so the region has a negative size");
  }
}

Vec2 read_scale_range(const Node& node) {
  if (node.kind != Kind::kList) return Vec2(read_positive(node));
  const Vec2 range = read_vec2(node);
  if (read_positive(*node.items[0]) > read_positive(*node.items[1])) {
    throw InputError(node.place, "expected [low, high], with the lower scale first");
  }
  return range;
}

Disc read_clearing(const Node& node) {
  Fields fields(node, "'clearing'", {"center", "radius"});
  Disc disc{.radius = read_non_negative(fields.need("radius"))};
  fields.read("center", disc.center, read_vec2);
  return disc;
}

Vec2 read_heights(const Node& node) {
  const Vec2 range = read_vec2(node);
  if (range.x > range.y) throw InputError(node.place, "expected [low, high], with the lower height first");
  return range;
}

Route read_avoided(const Node& node) {
  Fields fields(node, "a place to avoid", {"path", "width", "center", "radius"});
  Route route{{Vec2(0)}};
  if (fields.has("path") || fields.has("width")) {
    route = read_route(fields);
    fields.refuse_unread("beside 'path'");
  } else {
    fields.read("center", route.points[0], read_vec2);
    route.width = 2 * read_non_negative(fields.need("radius"));
  }
  return route;
}

void read_density(const Node& node, Inputs& inputs, Scatter& scatter) {
  Fields fields(node, "'density'", {"image", "clumps"});
  fields.read("image", scatter.density, [&](const Node& value) { return inputs.named_image(value); });
  fields.read("clumps", scatter.clumps, read_positive);
  if (node.members.empty()) throw InputError(node.place, "'density' needs 'image' or 'clumps'");
}

}  // namespace

Route read_route(Fields& fields) {
  const Node& path = fields.need("path");
  Route route;
  for (const NodePtr& point : read_list(path, "a list of [x, z] points", limits::kPathPoints)) {
    const std::vector<double> at = read_numbers(*point, {2}, "a point of the path, as [x, z]");
    route.points.emplace_back(at[0], at[1]);
  }
  if (route.points.size() < 2) expected(path, "at least two [x, z] points");
  route.width = read_non_negative(fields.need("width"));
  return route;
}

Scatter read_scatter(const Node& node, Inputs& inputs, bool on_terrain) {
  Fields fields(node, "'scatter'",
                {"count", "region", "seed", "scale", "spacing", "tint", "clearing", "max_slope", "heights",
                 "avoid", "density"});
  Scatter scatter{.count = read_count(fields.need("count"), 1, limits::kCopies)};
  read_region(fields.need("region"), scatter);
  fields.read("seed", scatter.seed, read_seed);
  fields.read("scale", scatter.scale, read_scale_range);
  fields.read("spacing", scatter.spacing, read_non_negative);
  fields.read("tint", scatter.tint, read_fraction);
  fields.read("clearing", scatter.clearing, read_clearing);
  if (const Node* avoid = fields.take("avoid")) {
    for (const Node* item : one_or_list(*avoid, limits::kPaths)) scatter.avoid.push_back(read_avoided(*item));
  }
  if (const Node* density = fields.take("density")) read_density(*density, inputs, scatter);
  if (!on_terrain) fields.refuse_unread("without 'ground.terrain'");
  fields.read("max_slope", scatter.max_slope, [](const Node& value) { return read_between(value, 0, 90); });
  fields.read("heights", scatter.heights, read_heights);
  return scatter;
}

}  // namespace frond::yaml
