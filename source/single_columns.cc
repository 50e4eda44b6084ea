// MUMPS substitutes with BLAS 3 even for one right-hand side, and Debian's OpenBLAS then
// repacks all the factors each time. The program passes such calls on to BLAS 2. The library leaves
// BLAS alone, since that is its caller's.

#include <dlfcn.h>

#include <cstddef>
#include <cstdio>
#include <cstdlib>

// NOLINTBEGIN(readability-identifier-naming): The names are those of BLAS.
namespace {

/// A static BLAS has none, since the linker takes ours in its place.
template <typename Function>
Function *next_definition(const char *name) {
  void *definition = dlsym(RTLD_NEXT, name);
  if (definition == nullptr) {
    // An exception could not pass through the caller's Fortran.
    std::fprintf(stderr,
                 "Error: No shared library has the BLAS routine %s. With a static BLAS, build "
                 "Tertium with -DTERTIUM_SINGLE_COLUMNS=OFF.\n",
                 name);
    std::_Exit(1);
  }
  return reinterpret_cast<Function *>(definition);
}

bool is_option(const char *option, char capital) {
  return *option == capital || *option == capital - 'A' + 'a';
}

template <typename Real>
struct Blas {
  using Text = const char *;
  using Size = const int *;
  using Length = std::size_t; // of a text, as Fortran passes it
  using In = const Real *;

  static Text name(Text single, Text twice) {
    return sizeof(Real) == sizeof(float) ? single : twice;
  }

  static void gemm(Text op_a, Text op_b, Size m, Size n, Size k, In alpha, In a, Size lda, In b,
                   Size ldb, In beta, Real *c, Size ldc) {
    static auto *const matrices =
        next_definition<void(Text, Text, Size, Size, Size, In, In, Size, In, Size, In, Real *, Size,
                             Length, Length)>(name("sgemm_", "dgemm_"));
    static auto *const column =
        next_definition<void(Text, Size, Size, In, In, Size, In, Size, In, Real *, Size, Length)>(
            name("sgemv_", "dgemv_"));
    const int one = 1;
    const bool is_plain = is_option(op_a, 'N');
    if (*n == 1 && *k > 0)
      column(op_a, is_plain ? m : k, is_plain ? k : m, alpha, a, lda, b,
             is_option(op_b, 'N') ? &one : ldb, beta, c, &one, 1);
    else
      matrices(op_a, op_b, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc, 1, 1);
  }

  static void trsm(Text side, Text half, Text op, Text diagonal, Size m, Size n, In alpha, In a,
                   Size lda, Real *b, Size ldb) {
    static auto *const matrices =
        next_definition<void(Text, Text, Text, Text, Size, Size, In, In, Size, Real *, Size, Length,
                             Length, Length, Length)>(name("strsm_", "dtrsm_"));
    static auto *const column =
        next_definition<void(Text, Text, Text, Size, In, Size, Real *, Size, Length, Length,
                             Length)>(name("strsv_", "dtrsv_"));
    const int one = 1;
    if (*n == 1 && *alpha == 1 && is_option(side, 'L'))
      column(half, op, diagonal, m, a, lda, b, &one, 1, 1, 1);
    else
      matrices(side, half, op, diagonal, m, n, alpha, a, lda, b, ldb, 1, 1, 1, 1);
  }
};

} // namespace

#define TERTIUM_PASS_ON(prefix, Real)                                                              \
  extern "C" void prefix##gemm_(const char *op_a, const char *op_b, const int *m, const int *n,    \
                                const int *k, const Real *alpha, const Real *a, const int *lda,    \
                                const Real *b, const int *ldb, const Real *beta, Real c[],         \
                                const int *ldc) {                                                  \
    Blas<Real>::gemm(op_a, op_b, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc);                    \
  }                                                                                                \
  extern "C" void prefix##trsm_(                                                                   \
      const char *side, const char *half, const char *op, const char *diagonal, const int *m,      \
      const int *n, const Real *alpha, const Real *a, const int *lda, Real b[], const int *ldb) {  \
    Blas<Real>::trsm(side, half, op, diagonal, m, n, alpha, a, lda, b, ldb);                       \
  }

TERTIUM_PASS_ON(s, float)
TERTIUM_PASS_ON(d, double)
// NOLINTEND(readability-identifier-naming)
