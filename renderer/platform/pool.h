// Working space that is costly to make, lent to one thread at a time.
#pragma once

#include <memory>
#include <mutex>
#include <vector>

namespace frond {

template <class T>
class Pool {
  struct Shelf {
    std::mutex mutex;
    std::vector<std::shared_ptr<T>> idle;
  };

 public:
  // As its last user left it, or new. It goes back when the loan ends.
  class Loan {
   public:
    explicit Loan(const Pool& pool) : shelf_(*pool.shelf_) {
      const std::lock_guard lock(shelf_.mutex);
      if (shelf_.idle.empty()) shelf_.idle.push_back(std::make_shared<T>());
      item_ = std::move(shelf_.idle.back());
      shelf_.idle.pop_back();
    }
    ~Loan() {
      const std::lock_guard lock(shelf_.mutex);
      shelf_.idle.push_back(std::move(item_));
    }
    Loan(const Loan&) = delete;
    Loan& operator=(const Loan&) = delete;

    T& operator*() const { return *item_; }

   private:
    Shelf& shelf_;
    std::shared_ptr<T> item_;
  };

 private:
  std::unique_ptr<Shelf> shelf_ = std::make_unique<Shelf>();
};

}  // namespace frond
