#pragma once

/// A hot function whose loops the compiler vectorises gets a second version, for processors with AVX2. Put
/// `WAVEMATCH_WIDE` before it, and call it as `vectorised<function>(...)`.
///
/// On Linux the version is chosen as the program loads, which is too early for the thread sanitizer.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && __GNUC__ >= 12 && \
    !defined(__SANITIZE_THREAD__)
#define WAVEMATCH_WIDE [[gnu::target_clones("arch=x86-64-v3", "default"), gnu::flatten]]
#else
#define WAVEMATCH_WIDE
#endif

namespace wavematch {

#if defined(__x86_64__) && defined(_WIN32) && !defined(__clang__)

/// Windows' loader cannot choose, so each call does.
template <auto function>
struct WideVersions;

template <typename Result, typename... Arguments, Result (*function)(Arguments...)>
struct WideVersions<function> {
  [[gnu::target("arch=x86-64-v3"), gnu::flatten]] static Result withAvx2(Arguments... arguments) {
    return function(arguments...);
  }
  static Result best(Arguments... arguments) {
    return __builtin_cpu_supports("x86-64-v3") ? withAvx2(arguments...) : function(arguments...);
  }
};

template <auto function>
inline constexpr auto vectorised = WideVersions<function>::best;

#else

template <auto function>
inline constexpr auto vectorised = function;

#endif

}  // namespace wavematch
