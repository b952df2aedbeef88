// The nodes of an object with `vary` or `foliage`: one for each sprig of its Growth and size still to go.
#pragma once

#include "scene/fractal/plant/growth.h"
#include "scene/graph/graph.h"
#include "scene/graph/thickness.h"

namespace frond {

class GrownBuilder {
 public:
  // The survey and the graph must outlive it.
  GrownBuilder(const Survey& survey, std::optional<int> depth, Graph& graph, double memory_budget);

  // That copy, in which a piece no longer than `shortest`, in the code's units, becomes a leaf. With a depth
  // it may be zero. Throws InputError, with no place, if it does not fit.
  NodeId build(size_t copy, double shortest);

 private:
  // All that decides what a node holds.
  struct Order {
    ForkId fork = 0;
    double level = 0;  // how many levels longer it is than a piece that becomes a leaf
    int letters = 0;   // the maps still to apply; negative if there is no `depth`
    Address address;

    bool operator<(const Order& other) const {
      return std::tie(fork, level, letters, address.value, address.open) <
             std::tie(other.fork, other.level, other.letters, other.address.value, other.address.open);
    }
  };
  struct Piece {
    Order order;   // with its level unrounded
    Affine map;    // to the node's frame
    Mat3 at_rest;  // that in still air. It alone decides where leaves are, so that none comes or goes in wind
    double vigor = 1;
    std::uint64_t key = 0;
    double turn = 0;  // where in the dither it divides; the same whichever node holds it
  };

  double length_of(ForkId fork) const;
  NodeId node_for(const Order& order);
  // Adds the node's wood and leaves, and returns the pieces that need nodes of their own. With `most_leaves`
  // it goes on through those too, and gives up if it finds more leaves than that.
  std::optional<std::vector<Piece>> gather(const Order& order, std::optional<size_t> most_leaves, Node& node);
  void add_wood(const Piece& piece, double shortest, Node& node);
  void add_leaf(const Order& whole, const Piece& piece, double shortest, Node& node) const;
  Solid placed(const Affine& map, const Solid& solid) const;
  MaterialId material_of(const Order& whole, const Piece& piece) const;

  const Survey& survey_;
  Growth growth_;
  std::optional<int> depth_;
  Graph& graph_;
  double memory_budget_;
  Fattening fattening_;
  double
      levels_per_octave_;  // pieces that share a node differ by up to a level in size, and so do their leaves
  double dither_;
  std::map<Order, NodeId> nodes_;
  double bytes_ = 0;
  size_t parts_ = 0;
};

}  // namespace frond
