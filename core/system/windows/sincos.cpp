#include <cmath>

// GCC joins a sine and a cosine into one call of these. MinGW's own are slow, and Windows has none. The
// pointers are volatile, or the two calls here would be joined again.

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
extern "C" void sincos(double angle, double* sine, double* cosine) {
  static double (*const volatile sineOf)(double) = ::sin;
  *sine = sineOf(angle);
  *cosine = std::cos(angle);
}

extern "C" void sincosf(float angle, float* sine, float* cosine) {
  static float (*const volatile sineOf)(float) = ::sinf;
  *sine = sineOf(angle);
  *cosine = std::cos(angle);
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
