#pragma once

namespace wavematch {

/// An exponential piece falls toward a level this far under zero, as a share of where it starts. So it can
/// reach silence.
inline constexpr double kDecayFloor = 1e-4;

}  // namespace wavematch
