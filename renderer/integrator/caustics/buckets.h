// Items grouped by a key, in the order in which they came.
#pragma once

#include <bit>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

namespace frond {

// An item has a 32-bit `key`, whose low bits must be well spread. A bucket may hold several keys.
template <class Item>
class Buckets {
 public:
  Buckets() = default;

  // `items_of(part)` gives a vector, which this empties.
  template <class Part, class ItemsOf>
  Buckets(std::vector<Part>& parts, ItemsOf items_of) {
    size_t count = 0;
    for (Part& part : parts) count += items_of(part).size();
    mask_ = static_cast<std::uint32_t>(std::bit_ceil(count / 2 + 1) - 1);
    starts_.assign(size_t{mask_} + 3, 0);
    for (Part& part : parts) {
      for (const Item& item : items_of(part)) ++starts_[(item.key & mask_) + 2];
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    items_.resize(count);
    for (Part& part : parts) {
      for (const Item& item : items_of(part)) items_[starts_[(item.key & mask_) + 1]++] = item;
      items_of(part) = std::vector<Item>();
    }
  }

  std::span<const Item> with(std::uint32_t key) const {
    return {items_.data() + starts_[key & mask_], items_.data() + starts_[(key & mask_) + 1]};
  }
  bool empty() const { return items_.empty(); }
  size_t bytes() const { return items_.size() * sizeof(Item) + starts_.size() * sizeof(std::uint32_t); }

 private:
  std::uint32_t mask_ = 0;
  std::vector<std::uint32_t> starts_{0, 0};
  std::vector<Item> items_;
};

}  // namespace frond
