// All that Frond knows about particular processors.
#pragma once

#include <cstdint>

#if defined(__x86_64__)
#include <pmmintrin.h>
// Compiles a function for each width of vector, and picks one at run time.
#define FROND_FOR_EACH_VECTOR_WIDTH __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define FROND_FOR_EACH_VECTOR_WIDTH
#endif

// The same for AVX2 alone, where there are many functions to compile. Clang cannot do it for a template.
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_ADDRESS__)
#define FROND_ALSO_FOR_AVX2 __attribute__((target_clones("avx2", "default")))
#else
#define FROND_ALSO_FOR_AVX2
#endif

// Highway's targets that are not built. SSSE3 and the variants of AVX-512 are not worth their time to
// compile, and vectors whose width is unknown until run time cannot be members of a struct.
#define FROND_UNUSED_TARGETS \
  (HWY_SSSE3 | (HWY_AVX3 - 1) | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#define FROND_TARGETS_UNUSED_IF_SANITIZED (HWY_SSE4 | HWY_AVX3)
// Whether a comparison gives a bit for each lane, as in AVX-512, and not a vector.
#define FROND_MASKS_ARE_BITS (HWY_TARGET <= HWY_AVX3)

namespace frond {

// Embree wants denormal numbers flushed to zero. Hold one of these on a thread while it traces.
class FlushDenormals {
 public:
  FlushDenormals() : saved_(mode()) { set_mode(saved_ | kFlush); }
  ~FlushDenormals() { set_mode(saved_); }
  FlushDenormals(const FlushDenormals&) = delete;
  FlushDenormals& operator=(const FlushDenormals&) = delete;

 private:
#if defined(__x86_64__)
  static constexpr std::uint64_t kFlush = _MM_FLUSH_ZERO_ON | _MM_DENORMALS_ZERO_ON;
  static std::uint64_t mode() { return _mm_getcsr(); }
  static void set_mode(std::uint64_t bits) { _mm_setcsr(static_cast<unsigned>(bits)); }
#elif defined(__aarch64__)
  static constexpr std::uint64_t kFlush = 1 << 24;  // FPCR.FZ
  static std::uint64_t mode() {
    std::uint64_t bits = 0;
    asm volatile("mrs %0, fpcr" : "=r"(bits));
    return bits;
  }
  static void set_mode(std::uint64_t bits) { asm volatile("msr fpcr, %0" : : "r"(bits)); }
#else
  static constexpr std::uint64_t kFlush = 0;
  static std::uint64_t mode() { return 0; }
  static void set_mode(std::uint64_t /*bits*/) {}
#endif

  std::uint64_t saved_;
};

}  // namespace frond
