// The readers of a scene's parts, by the file that defines them. Each throws InputError.
#pragma once

#include <optional>
#include <vector>

#include "scene/scene.h"
#include "scene/yaml/fields.h"
#include "scene/yaml/inputs.h"
#include "scene/yaml/values.h"

namespace frond::yaml {

// read_view.cpp
ImageSettings read_image(const Node& node);
CameraSettings read_camera(const Node& node);

// read_lights.cpp
std::vector<LightSettings> read_lights(const Node& node);

// read_setting.cpp. Those that give an optional take `true` for the defaults, and `none` or `false`.
std::optional<Sky> read_sky(const Node& node, Inputs& inputs);
std::optional<Fog> read_fog(const Node& node);
std::optional<Mist> read_mist(const Node& node);
std::optional<Ground> read_ground(const Node& node, Inputs& inputs);

// read_object.cpp
Object read_object(const Node& node, Inputs& inputs, bool on_terrain);
std::optional<int> read_depth(const Node& node, const Limit& limit);  // none for `auto`
double read_detail(const Node& node);

// read_escape.cpp
NodePtr with_named_steps(const Node& escape);  // a mapping, with the keys that its name stands for
Object read_escape_object(Fields& fields);

// read_grammar.cpp
Object read_grammar_object(Fields& fields, Inputs& inputs);
void fit_grammar_to(Object& object);  // it must have its material and its scatter
// If the scene's only object is a script, its background and camera serve where the scene has none.
void take_script_setting(const Fields& scene_fields, Scene& scene);

// read_scatter.cpp
Route read_route(Fields& fields);  // its `path` and `width`
Scatter read_scatter(const Node& node, Inputs& inputs, bool on_terrain);

// read_plant.cpp
NodePtr with_species(const Node& object);  // with the keys that its `plant` stands for, in place of that
std::optional<Vary> read_vary(const Node& node);
void read_growth(Fields& fields, Inputs& inputs,
                 Object& object);  // `vary`, `sway` and `foliage`; it must have its method

// read_code.cpp
struct PlacedCode {
  Fractal fractal;
  Place place;
  std::optional<InputError> probability_problem;  // as in IfsEntry
};
PlacedCode read_code(const Node& node, Inputs& inputs);

// read_maps.cpp
Code read_maps(const Node& node);
Code read_sets(const Node& node, const Node* show);
KleinianGroup read_group(const Node& node);
Affine read_affine(const Node& node, Fields& fields);  // the keys of one map, in 3-D
Affine read_transform(const Node& node);

// read_nonlinear.cpp
std::complex<double> read_complex(const Node& node);
Conformal read_mobius(const Node& node);
Ball read_sphere(const Node& node);  // its radius may be negative
Formulas read_formulas(const Node& node);
std::vector<Variation> read_variations(const Node& node);

// read_flame.cpp. The last needs the scene's image and background to have been read.
const FlameEntry& read_flame_entry(Fields& fields, Inputs& inputs);
void read_flat_flame(Fields& scene_fields, Inputs& inputs, Scene& scene);

// read_addresses.cpp. A plain colour is a palette of one. `rest` is for the addresses that a table leaves
// out.
struct AddressColors {
  std::vector<Color> palette;
  Coloring coloring;
};
AddressColors read_address_colors(const Node& node, const Fractal& fractal, ColorReader read,
                                  const Color& rest);

// read_material.cpp
Material read_material(const Node& node, Inputs& inputs, const Color& default_color);
void read_leaf_material(const Node& node, Inputs& inputs,
                        Object& object);  // it must have its fractal and foliage

// read_solids.cpp
std::shared_ptr<const Mesh> read_mesh_keys(const Node& node, Inputs& inputs);
PlainShape read_shape(Fields& fields, Inputs& inputs);
void read_primitive(Fields& fields, Inputs& inputs, GeometrySpec& spec);  // with the generator
std::vector<HalfSpace> read_cuts(const Node& node);
void read_condensation(const Node& node, Inputs& inputs, Object& object);

// sweep.cpp
struct Sweep {
  Member path;
  std::vector<NodePtr> values;
};
std::vector<Sweep> read_sweeps(const Node& node);
SweepPath as_text(const Sweep& sweep);

}  // namespace frond::yaml
