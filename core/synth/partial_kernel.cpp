#include "core/synth/partial_kernel.h"

#include "core/synth/cycle_oscillator.h"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/synth/partial_kernel.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace wavematch::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, kKernelPadding>;
using Doubles = hn::Vec<Tag>;

HWY_INLINE Doubles all(double value) {
  return hn::Set(Tag(), value);
}

HWY_INLINE Doubles valuesAt(const CurvePiece& piece, Doubles times) {
  const Doubles u = hn::Sub(times, all(piece.origin));
  const Doubles high = hn::MulAdd(u, all(piece.powers[3]), all(piece.powers[2]));
  return hn::MulAdd(u, hn::MulAdd(u, high, all(piece.powers[1])), all(piece.powers[0]));
}

/// cos(2π·turns), as the sine's series over a quarter turn. The error is under 1e-7.
HWY_INLINE Doubles cosineOfTurns(Doubles turns) {
  const Doubles x = hn::NegMulAdd(hn::Abs(hn::Sub(turns, hn::Round(turns))), all(kTwoPi), all(kPi / 2));
  const Doubles x2 = hn::Mul(x, x);
  Doubles series = hn::MulAdd(x2, all(-1.0 / 39916800), all(1.0 / 362880));
  series = hn::MulAdd(x2, series, all(-1.0 / 5040));
  series = hn::MulAdd(x2, series, all(1.0 / 120));
  series = hn::MulAdd(x2, series, all(-1.0 / 6));
  return hn::Mul(x, hn::MulAdd(x2, series, all(1)));
}

void addRun(const PartialRun& given, double* HWY_RESTRICT sum) {
  const Tag tag;
  const PartialRun run = given;  // A local copy cannot alias `sum`, so it stays in registers.
  constexpr double kFadeSteepness = 0.5 / (0.5 - kFadeStart);
  const Doubles fadeSlope = all(kFadeSteepness * run.ratio / run.nyquist);
  for (Index i = 0; i < run.count; i += static_cast<Index>(hn::Lanes(tag))) {
    const Doubles times = hn::LoadU(tag, run.times + i);
    const Doubles turns = hn::MulAdd(hn::LoadU(tag, run.cycles + i), all(run.ratio),
                                     hn::Mul(valuesAt(run.phase, times), all(1 / kTwoPi)));
    const Doubles room = hn::NegMulAdd(hn::LoadU(tag, run.pitches + i), fadeSlope, all(kFadeSteepness));
    const Doubles level = hn::Mul(valuesAt(run.level, times), hn::Min(all(1), hn::Max(room, all(0))));
    const Doubles wave =
        hn::IfThenElseZero(hn::FirstN(tag, run.count - i), hn::Mul(level, cosineOfTurns(turns)));
    hn::StoreU(hn::Add(hn::LoadU(tag, sum + i), wave), tag, sum + i);
  }
}

}  // namespace
}  // namespace wavematch::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace wavematch {

HWY_EXPORT(addRun);

void addPartialRun(const PartialRun& run, double* sum) {
  HWY_DYNAMIC_DISPATCH(addRun)(run, sum);
}

}  // namespace wavematch
#endif
