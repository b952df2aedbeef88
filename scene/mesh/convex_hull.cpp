#include "scene/mesh/convex_hull.h"

#include <Imath/ImathMatrixAlgo.h>
#include <libqhull_r/libqhull_r.h>

#include <cstdio>
#include <memory>
#include <stdexcept>
#include <string>

#include "scene/base/stretch.h"

namespace frond {
namespace {

std::vector<Vec3> with_volume(std::vector<Vec3> points) {
  const Mat3 axes = principal_axes(points, points[0]).u;
  Box box;
  for (const Vec3& point : points) box.extendBy(transpose_times(axes, point));
  const double thickness = 1e-3 * max_component(box.size());
  for (int axis = 0; axis < 3; ++axis) {
    if (box.size()[axis] >= thickness) continue;
    const Vec3 shift = column(axes, axis) * (thickness / 2);
    std::vector<Vec3> both;
    for (const Vec3& point : points) both.insert(both.end(), {point - shift, point + shift});
    points = std::move(both);
  }
  return points;
}

struct FreeQhull {
  void operator()(qhT* qh) const {
    int blocks = 0, bytes = 0;
    qh_freeqhull(qh, 0);
    qh_memfreeshort(qh, &blocks, &bytes);
    delete qh;
  }
};

}  // namespace

Mesh convex_hull(std::span<const Vec3> points) {
  TriangleSoup soup{with_volume({points.begin(), points.end()})};
  // Qhull's tolerances follow the largest coordinate.
  std::vector<Vec3> centred = soup.vertices;
  for (Vec3& point : centred) point -= soup.vertices[0];

  // Its warnings about narrow hulls are not for users.
  const auto close = [](FILE* file) { std::fclose(file); };
  const std::unique_ptr<FILE, decltype(close)> log(std::fopen("/dev/null", "w"));
  const std::unique_ptr<qhT, FreeQhull> qh(new qhT);
  qh_zero(qh.get(), log.get());
  std::string options = "qhull Qt Q12";  // triangles, and no fuss over wide facets
  if (qh_new_qhull(qh.get(), 3, static_cast<int>(centred.size()), centred[0].getValue(), 0, options.data(),
                   nullptr, log.get()) != 0)
    throw std::runtime_error("Qhull could not find a convex hull");

  for (const facetT* facet = qh->facet_list; facet->next != nullptr; facet = facet->next) {
    Triangle& triangle = soup.triangles.emplace_back();
    for (size_t i = 0; i < 3; ++i) {
      // NOLINTNEXTLINE(clang-analyzer-security.ArrayBound): a set of Qhull's runs on past its struct
      const auto* vertex = static_cast<const vertexT*>((facet->vertices->e + i)->p);
      triangle[i] = static_cast<std::uint32_t>(qh_pointid(qh.get(), vertex->point));
    }
    if (facet->toporient != 0) std::swap(triangle[0], triangle[1]);
  }
  return mesh_of(std::move(soup));
}

}  // namespace frond
