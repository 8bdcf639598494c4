#pragma once

#include "core/model/curve.h"

/// The renderer's inner loops, in the widest SIMD instructions that the processor has. They work on
/// whole vectors, so every array needs `kKernelPadding` spare elements, and an output's are overwritten.
/// But for a `QuickRun`, a sample's value does not depend on where in a run it lies.
namespace wavematch::kernels {

inline constexpr Index kBlock = 256;
inline constexpr Index kKernelPadding = 16;

template <typename T>
using Block = std::array<T, kBlock + kKernelPadding>;

/// A partial is at full level up to this share of the sample rate, and silent from a half.
inline constexpr double kFadeStart = 0.45;

void fillTimes(Frames first, Seconds step, Index count, Seconds* times);

/// `slopes` may be null, and must be for an exponential piece.
void samplePiece(const CurvePiece& piece, const Seconds* times, Index count, double* values, double* slopes);

/// `times` lie in a block.
inline void sampleBlock(const Curve& curve, std::span<const Seconds> times, Block<double>& values,
                        double outerSlope = 0) {
  curve.forEachPiece(times, outerSlope, [&](const CurvePiece& piece, Index begin, Index end) {
    samplePiece(piece, &times[begin], end - begin, &values[begin], nullptr);
  });
}

enum class TableKind : std::uint8_t {
  Powers,  ///< Four for each piece: quicker.
  Knots,   ///< Of a B-spline, from the one before the first piece: a quarter of the size.
};

/// One period as a power of two of cubic pieces.
struct TableView {
  const float* values;
  Index pieces;
  TableKind kind = TableKind::Powers;
};

/// At most a block.
void readTable(TableView table, const Cycles* cycles, Index count, float* out);

/// A run of samples over which a partial's level and phase each follow one polynomial.
struct PartialRun {
  CurvePiece level;
  CurvePiece phase;  ///< Radians.
  double ratio;      ///< The partial's cycles for each of `cycles`.
  Hertz nyquist;     ///< The partial fades out as it nears this.
  const Seconds* times;
  const Cycles* cycles;
  const Hertz* pitches;  ///< The rate of `cycles`.
  Hertz highestPitch;    ///< No lower than any of them.
  Index count;

  bool fades() const { return ratio * highestPitch > 1.99 * kFadeStart * nyquist; }
};

/// At most a block. Leaves the padding of `sum` as it is.
void addPartialRun(const PartialRun& run, float* sum);

/// A piece times `scale`, as powers of the number of steps from `time`.
inline std::array<float, 4> inSteps(const CurvePiece& piece, Seconds time, Seconds step, double scale) {
  const double bend = piece.powers[2] + 3 * piece.powers[3] * (time - piece.origin);
  return {static_cast<float>(scale * piece.valueAt(time)),
          static_cast<float>(scale * piece.slopeAt(time) * step),
          static_cast<float>(scale * bend * square(step)),
          static_cast<float>(scale * piece.powers[3] * square(step) * step)};
}

/// The same in single precision, for a partial that does not fade. Powers are of the place in the run.
struct QuickRun {
  std::array<float, 4> level;
  std::array<float, 4> turns;  ///< The phase.
  float ratio;
  const float* cycles;  ///< Few, so that they keep their fraction.
  Index count;
};

void addQuickRun(const QuickRun& run, float* sum);

}  // namespace wavematch::kernels
