#pragma once

/// Before a hot function whose loops the compiler vectorises: adds a version for processors with AVX2,
/// chosen as the program loads. That is too early for the thread sanitizer.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && __GNUC__ >= 12 && \
    !defined(__SANITIZE_THREAD__)
#define WAVEMATCH_WIDE [[gnu::target_clones("arch=x86-64-v3", "default"), gnu::flatten]]
#else
#define WAVEMATCH_WIDE
#endif
