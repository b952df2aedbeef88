// A large array that starts as zeros, in huge pages where the system has them. Random access is then
// much quicker.
#pragma once

#include <sys/mman.h>

#include <memory>
#include <new>

namespace frond {

template <class T>
class Zeroed {
 public:
  explicit Zeroed(size_t count) : items_(nullptr, Unmap{count * sizeof(T)}) {
    void* pages =
        mmap(nullptr, count * sizeof(T), PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (pages == MAP_FAILED) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
    madvise(pages, count * sizeof(T), MADV_HUGEPAGE);
#endif
    items_.reset(static_cast<T*>(pages));
  }

  T* data() const { return items_.get(); }

 private:
  struct Unmap {
    size_t bytes;
    void operator()(T* items) const { munmap(items, bytes); }
  };

  std::unique_ptr<T, Unmap> items_;
};

}  // namespace frond
