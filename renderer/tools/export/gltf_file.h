// A binary glTF file in the making. This is all that sees TinyGLTF.
#pragma once

#include <memory>

#include "renderer/platform/atomic_file.h"
#include "renderer/tools/export/shapes.h"

namespace frond {

class GltfFile {
 public:
  GltfFile();
  ~GltfFile();

  // Each returns the index of what it added.
  int add_material(const Material& material, bool two_sided);
  int add_geometry(const ShapeMesh& shape);
  int add_mesh(std::span<const std::pair<int, int>> geometries_and_materials);
  int add_group(const std::string& name);

  // glTF has no shear, so a map that has some takes two nodes.
  void add_instance(int group, int mesh, const Affine& map);

  Box bounds() const;  // of the vertices of all instances

  // Turns and scales all that has been added, about the origin.
  void transform(const Affine& similarity);

  void write(AtomicFile& file);

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace frond
