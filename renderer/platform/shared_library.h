// Libraries that are loaded while the program runs.
#pragma once

#include <filesystem>

namespace frond {

// It stays loaded, since it may have started threads. Failures throw std::runtime_error.
class SharedLibrary {
 public:
  // A bare name is looked for where the system's loader looks.
  explicit SharedLibrary(const std::filesystem::path& file);

  template <class T>
  T* symbol(const char* name) const {
    return reinterpret_cast<T*>(address_of(name));
  }

 private:
  void* address_of(const char* name) const;

  void* handle_;
};

}  // namespace frond
