// The shape of an object that varies, without expanding it: a V-variable fractal (Barnsley, Hutchinson and
// Stenflo, "V-variable fractals: fractals with partial self similarity").
//
// A fork is one application of the code's maps, each with its own random turn and size. A sprig is a tree of
// a few forks, whose last shoots lead to the first forks of other sprigs. Each copy of a scatter starts with
// a sprig of its own, and all copies share the few dozen below that. Nothing here knows of the camera.
#pragma once

#include <deque>
#include <map>

#include "scene/fractal/plant/wood.h"
#include "scene/fractal/survey.h"

namespace frond {

using ForkId = std::uint32_t;

struct Fork {
  size_t state = 0;
  std::uint64_t key = 0;  // seeds all of its choices
  Vec3 up{0, 1, 0};       // in its own frame. A sprig is shared only by pieces that lean about the same way
  bool starts_sprig = false;
  bool is_root = false;
  std::vector<Shoot> shoots;
  std::vector<ForkId> children;  // one for each shoot
  std::vector<Leaf> wood;
  std::vector<Leaf> twig_wood;  // the same, with stubs for joints
  double thickest_joint = 0;    // its radius
};

class Growth {
 public:
  // Copies whose numbers differ by this have one shape.
  static constexpr size_t kVariants = 1024;

  // The survey must outlive it, and needs only its spec and its attractor.
  explicit Growth(const Survey& survey);

  ForkId root(size_t copy);

  // Grows the fork's sprig, if that is still to do. Throws InputError, with no place, if it never ends.
  const Fork& open(ForkId id);
  const Fork& peek(ForkId id) const { return forks_[id]; }

  // The diameter of the fork's piece, including its foot, before any variation.
  double length_of(ForkId id) const { return lengths_[forks_[id].state]; }

  // The normal of a flat code's plane, which nothing turns it out of.
  const std::optional<Vec3>& plane() const { return plane_; }

 private:
  ForkId add_fork(Fork fork);
  std::vector<size_t> add_shoots(Fork& fork) const;
  Shoot varied(const Fork& fork, size_t letter, Random& random) const;
  void swing_shoots(Fork& fork, const Mat3& linear, ForkId sprig) const;
  void grow_sprig(ForkId first);
  ForkId shared_sprig(const Fork& parent, Shoot& shoot, size_t state);

  const Survey& survey_;
  Vary vary_;
  Wood wood_;
  std::vector<Affine> maps_;
  std::optional<Vec3> plane_;
  std::vector<double> lengths_;  // for each state
  std::vector<bool> droops_;     // for each state: whether some map below it does
  std::deque<Fork> forks_;
  std::vector<bool> is_grown_;
  std::map<std::uint64_t, ForkId> sprigs_;  // by key
  size_t parts_ = 0;
};

}  // namespace frond
