// Wavefront queues, filled without branches and never zeroed. A path's next step cannot be predicted, so each
// stage first collects the paths that need it, and then runs as a plain loop.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>

namespace frond {

template <class T>
class Queue {
 public:
  // Empties it, with room for that many.
  void reset(size_t room) {
    if (room >= capacity_) {
      capacity_ = 2 * room + 1;
      items_ = std::make_unique_for_overwrite<T[]>(capacity_);
    }
    end_ = items_.get();
  }

  // Keeps the items, with room for that many more.
  void make_room(size_t more) {
    if (size() + more < capacity_) return;
    Queue larger;
    larger.reset(size() + more);
    larger.end_ = std::copy(begin(), end(), larger.begin());
    *this = std::move(larger);
  }

  // An item is written here first, and then kept or not.
  T& next() { return *end_; }
  void keep_if(bool kept) { end_ += std::ptrdiff_t{kept}; }

  void push_if(bool kept, const T& item) {
    next() = item;
    keep_if(kept);
  }
  void push(const T& item) { push_if(true, item); }

  T* begin() const { return items_.get(); }
  T* end() const { return end_; }
  T& operator[](size_t index) const { return items_[index]; }
  size_t size() const { return static_cast<size_t>(end() - begin()); }
  bool empty() const { return begin() == end(); }

 private:
  std::unique_ptr<T[]> items_;
  T* end_ = nullptr;
  size_t capacity_ = 0;
};

using IndexQueue = Queue<std::uint32_t>;

// Fills the queue with the numbers under `count` that pass the test.
template <class Test>
IndexQueue& select(IndexQueue& queue, size_t count, Test test) {
  queue.reset(count);
  for (std::uint32_t i = 0; i < count; ++i) queue.push_if(test(i), i);
  return queue;
}

// Keeps the items at those indices, which must be in rising order.
template <class T>
void keep_only(const IndexQueue& numbers, Queue<T>& items) {
  if (numbers.size() == items.size()) return;
  items.reset(items.size());
  for (const std::uint32_t i : numbers) items.push(items[i]);
}

}  // namespace frond
