#pragma once

#include <cstddef>

// The program picks the wide version when it starts, so one build runs on every node of a cluster.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define TERTIUM_VECTORIZED __attribute__((target_clones("fma", "default")))
#else
#define TERTIUM_VECTORIZED
#endif

// The same for a function whose work is in those that it calls. None of them may throw.
#define TERTIUM_VECTORIZED_WHOLE TERTIUM_VECTORIZED __attribute__((flatten))

namespace tertium {

// deal.II's VectorizedArray has a single lane in Debian's build.
using Pack __attribute__((vector_size(32), aligned(8), may_alias)) = double;
constexpr std::size_t lanes = 4;

inline Pack &pack_at(double *values) {
  return *reinterpret_cast<Pack *>(values);
}
inline const Pack &pack_at(const double *values) {
  return *reinterpret_cast<const Pack *>(values);
}

/// Adds four floats to @p sum, times a number or lane by lane times a pack.
template <typename Factor>
__attribute__((always_inline)) inline void add_scaled(Pack &sum, const Factor &factor,
                                                      const float *values) {
  sum += factor * Pack{values[0], values[1], values[2], values[3]};
}

} // namespace tertium
