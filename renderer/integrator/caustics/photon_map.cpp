#include "renderer/integrator/caustics/photon_map.h"

namespace frond {

double PhotonGrid::cell_at(double distance) const {
  const double least = cell * (widens ? distance + 1e-100 : 1) / phase;
  // The next power of two.
  return phase * std::bit_cast<double>(((std::bit_cast<std::uint64_t>(least) >> 52) + 1) << 52);
}

GridPlace place_in(const PhotonGrid& grid, const Vec3& position, double width) {
  const Vec3 at = (position - grid.eye) * (1 / width);
  GridPlace place{};
  for (int axis = 0; axis < 3; ++axis) {
    const double bounded = std::clamp(at[axis], -1e9, 1e9);
    place.cell[axis] = static_cast<int>(bounded) - int{bounded < 0};
    place.offset[axis] = static_cast<float>(bounded - place.cell[axis]);
  }
  return place;
}

void PhotonGrid::add(const Vec3& position, const Color& color, double flux, const Vec3f& incoming,
                     const Vec3f& face, std::vector<Photon>& photons) const {
  const double distance = (position - eye).length(), own = cell_at(distance);
  const auto put = [&](double width) {
    const auto [index, offset] = place_in(*this, position, width);
    const double radius = width / 2, measure = kPi * radius * radius * (in_mist ? 4 * radius / 3 : 1);
    photons.push_back({key_of(index, width), offset, color * static_cast<float>(flux / measure),
                       PackedDirection(incoming), PackedDirection(face)});
  };
  const double nearer = cell_at(std::max(distance - own, 0.0)), farther = cell_at(distance + own);
  put(nearer);
  if (farther != nearer) put(farther);
}

}  // namespace frond
