#include "core/synth/kernels.h"

#include "core/dsp/spline.h"
#include "core/synth/harmonic_kernels.h"

// Highway compiles this file once for each instruction set.
#define HWY_DISABLED_TARGETS (HWY_AVX3 | HWY_AVX3_DL | HWY_SSSE3)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/synth/kernels.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include <hwy/contrib/math/math-inl.h>

HWY_BEFORE_NAMESPACE();
namespace wavematch::kernels::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, 8>;
using Doubles = hn::Vec<Tag>;

HWY_INLINE Doubles all(double value) {
  return hn::Set(Tag(), value);
}

HWY_INLINE Doubles valuesAt(const CurvePiece& piece, Doubles times) {
  const Doubles u = hn::Sub(times, all(piece.origin));
  const Doubles high = hn::MulAdd(u, all(piece.powers[3]), all(piece.powers[2]));
  return hn::MulAdd(u, hn::MulAdd(u, high, all(piece.powers[1])), all(piece.powers[0]));
}

/// cos(2π·turns) for turns from −½ to ½, as the sine's series over a quarter turn. The error is under 2e-7.
template <typename FloatTag, typename Floats>
HWY_INLINE Floats cosineOfTurns(FloatTag tag, Floats turns) {
  const auto set = [tag](double value) { return hn::Set(tag, static_cast<float>(value)); };
  const Floats x = hn::NegMulAdd(hn::Abs(turns), set(kTwoPi), set(kPi / 2));
  const Floats x2 = hn::Mul(x, x);
  Floats series = hn::MulAdd(x2, set(-1.0 / 39916800), set(1.0 / 362880));
  series = hn::MulAdd(x2, series, set(-1.0 / 5040));
  series = hn::MulAdd(x2, series, set(1.0 / 120));
  series = hn::MulAdd(x2, series, set(-1.0 / 6));
  return hn::Mul(x, hn::MulAdd(x2, series, set(1)));
}

template <typename FloatTag, typename Floats>
HWY_INLINE Floats cubicAt(FloatTag tag, const std::array<float, 4>& powers, Floats u) {
  const Floats high = hn::MulAdd(u, hn::Set(tag, powers[3]), hn::Set(tag, powers[2]));
  return hn::MulAdd(u, hn::MulAdd(u, high, hn::Set(tag, powers[1])), hn::Set(tag, powers[0]));
}

void fillTimes(Frames first, Seconds step, Index count, Seconds* times) {
  const Tag tag;
  const auto lanes = static_cast<Index>(hn::Lanes(tag));
  Doubles frames = hn::Iota(tag, static_cast<double>(first));
  for (Index i = 0; i < count; i += lanes) {
    hn::StoreU(hn::Mul(frames, all(step)), tag, times + i);
    frames = hn::Add(frames, all(lanes));
  }
}

void sampleFall(CurvePiece piece, const Seconds* times, Index count, double* values) {
  const Tag tag;
  const double height = piece.powers[1] / piece.rate;
  for (Index i = 0; i < count; i += static_cast<Index>(hn::Lanes(tag))) {
    const Doubles nepers = hn::Mul(hn::Sub(hn::LoadU(tag, times + i), all(piece.origin)), all(piece.rate));
    const Doubles fall = hn::Sub(hn::Exp(tag, hn::Min(nepers, all(0))), all(1));
    hn::StoreU(hn::Max(hn::MulAdd(fall, all(height), all(piece.powers[0])), all(0)), tag, values + i);
  }
}

void samplePiece(const CurvePiece& given, const Seconds* times, Index count, double* values, double* slopes) {
  if (given.rate != 0) {
    sampleFall(given, times, count, values);
    return;
  }
  const Tag tag;
  const CurvePiece piece = given;  // A local copy cannot alias the output, so it stays in registers.
  const CurvePiece slope{
      piece.origin, piece.end, {piece.powers[1], 2 * piece.powers[2], 3 * piece.powers[3], 0}};
  for (Index i = 0; i < count; i += static_cast<Index>(hn::Lanes(tag))) {
    const Doubles at = hn::LoadU(tag, times + i);
    hn::StoreU(valuesAt(piece, at), tag, values + i);
    if (slopes != nullptr) {
      hn::StoreU(valuesAt(slope, at), tag, slopes + i);
    }
  }
}

void readTable(TableView table, const Cycles* cycles, Index count, float* out) {
  const Tag tag;
  const hn::Rebind<std::int32_t, Tag> intTag;
  const hn::Rebind<float, Tag> floatTag;
  Block<std::int32_t> pieces;
  Block<float> fractions;
  for (Index i = 0; i < count + 3; i += static_cast<Index>(hn::Lanes(tag))) {
    const Doubles elapsed = hn::LoadU(tag, cycles + i);
    const Doubles position = hn::Mul(hn::Sub(elapsed, hn::Floor(elapsed)), all(table.pieces));
    const Doubles whole = hn::Floor(position);
    hn::StoreU(hn::And(hn::DemoteTo(intTag, whole), hn::Set(intTag, static_cast<int>(table.pieces - 1))),
               intTag, &pieces[i]);
    hn::StoreU(hn::DemoteTo(floatTag, hn::Sub(position, whole)), floatTag, &fractions[i]);
  }
  const bool knots = table.kind == TableKind::Knots;
  const auto powersAt = [&, stride = Index{knots ? 1 : 4}](Index i) {
    return table.values + stride * pieces[i];
  };
#if HWY_TARGET == HWY_SCALAR
  for (Index i = 0; i < count; ++i) {
    const float* v = powersAt(i);
    const std::array<float, 4> c =
        knots ? bSplinePowers(v[0], v[1], v[2], v[3]) : std::array{v[0], v[1], v[2], v[3]};
    out[i] = c[0] + fractions[i] * (c[1] + fractions[i] * (c[2] + fractions[i] * c[3]));
  }
#else
  // Four loads and a transpose are quicker than four gathers.
  const hn::FixedTag<float, 4> four;
  for (Index i = 0; i < count; i += 4) {
    const auto a = hn::LoadU(four, powersAt(i));
    const auto b = hn::LoadU(four, powersAt(i + 1));
    const auto c = hn::LoadU(four, powersAt(i + 2));
    const auto d = hn::LoadU(four, powersAt(i + 3));
    const auto lowAc = hn::InterleaveLower(four, a, c);
    const auto lowBd = hn::InterleaveLower(four, b, d);
    const auto highAc = hn::InterleaveUpper(four, a, c);
    const auto highBd = hn::InterleaveUpper(four, b, d);
    auto c0 = hn::InterleaveLower(four, lowAc, lowBd);
    auto c1 = hn::InterleaveUpper(four, lowAc, lowBd);
    auto c2 = hn::InterleaveLower(four, highAc, highBd);
    auto c3 = hn::InterleaveUpper(four, highAc, highBd);
    if (knots) {
      const auto half = hn::Set(four, 0.5F);
      const auto curve = hn::MulSub(half, hn::Add(c0, c2), c1);
      const auto slope = hn::Mul(half, hn::Sub(c2, c0));
      c3 = hn::MulAdd(hn::Set(four, 1.0F / 6), hn::Sub(c3, c0), hn::Mul(half, hn::Sub(c1, c2)));
      c0 = hn::MulAdd(hn::Set(four, 1.0F / 3), curve, c1);
      c1 = slope;
      c2 = curve;
    }
    const auto u = hn::LoadU(four, &fractions[i]);
    hn::StoreU(hn::MulAdd(u, hn::MulAdd(u, hn::MulAdd(u, c3, c2), c1), c0), four, out + i);
  }
#endif
}

void addPartialRun(const PartialRun& given, float* HWY_RESTRICT sum) {
  const Tag tag;
  const hn::Rebind<float, Tag> narrow;
  const hn::CappedTag<float, kKernelPadding> wide;
  const auto lanes = static_cast<Index>(hn::Lanes(tag));
  const auto wideLanes = static_cast<Index>(hn::Lanes(wide));
  PartialRun run = given;
  for (double& power : run.phase.powers) {
    power *= 1 / kTwoPi;
  }
  // Short loops, so that each keeps its constants in registers. Only the phase needs double precision.
  alignas(64) Block<float> turns;
  alignas(64) Block<float> levels;
  const Index padded = (run.count + wideLanes - 1) / wideLanes * wideLanes;
  for (Index i = 0; i < padded; i += lanes) {
    const Doubles elapsed = hn::MulAdd(hn::LoadU(tag, run.cycles + i), all(run.ratio),
                                       valuesAt(run.phase, hn::LoadU(tag, run.times + i)));
    hn::Store(hn::DemoteTo(narrow, hn::Sub(elapsed, hn::Round(elapsed))), narrow, &turns[i]);
  }
  constexpr double kFadeSteepness = 0.5 / (0.5 - kFadeStart);
  const bool fades = run.fades();
  for (Index i = 0; i < padded; i += lanes) {
    Doubles level = valuesAt(run.level, hn::LoadU(tag, run.times + i));
    if (fades) {
      const Doubles room = hn::NegMulAdd(hn::LoadU(tag, run.pitches + i),
                                         all(kFadeSteepness * run.ratio / run.nyquist), all(kFadeSteepness));
      level = hn::Mul(level, hn::Min(all(1), hn::Max(room, all(0))));
    }
    hn::Store(hn::DemoteTo(narrow, level), narrow, &levels[i]);
  }
  std::fill(levels.begin() + run.count, levels.begin() + padded, 0.0F);
  for (Index i = 0; i < padded; i += wideLanes) {
    const auto wave = cosineOfTurns(wide, hn::Load(wide, &turns[i]));
    hn::StoreU(hn::MulAdd(hn::Load(wide, &levels[i]), wave, hn::LoadU(wide, sum + i)), wide, sum + i);
  }
}

void addQuickRun(const QuickRun& given, float* HWY_RESTRICT sum) {
  const hn::CappedTag<float, kKernelPadding> tag;
  const auto lanes = static_cast<Index>(hn::Lanes(tag));
  const QuickRun run = given;
  const auto step = hn::Set(tag, static_cast<float>(lanes));
  alignas(64) Block<float> turns;
  auto place = hn::Iota(tag, 0);
  for (Index i = 0; i < run.count; i += lanes, place = hn::Add(place, step)) {
    const auto elapsed =
        hn::MulAdd(hn::LoadU(tag, run.cycles + i), hn::Set(tag, run.ratio), cubicAt(tag, run.turns, place));
    hn::Store(hn::Sub(elapsed, hn::Round(elapsed)), tag, &turns[i]);
  }
  place = hn::Iota(tag, 0);
  for (Index i = 0; i < run.count; i += lanes, place = hn::Add(place, step)) {
    auto level = cubicAt(tag, run.level, place);
    if (HWY_UNLIKELY(i + lanes > run.count)) {
      level = hn::IfThenElseZero(hn::FirstN(tag, run.count - i), level);
    }
    hn::StoreU(hn::MulAdd(level, cosineOfTurns(tag, hn::Load(tag, &turns[i])), hn::LoadU(tag, sum + i)), tag,
               sum + i);
  }
}

template <typename FloatTag, typename Floats>
HWY_INLINE Floats sineOfTurns(FloatTag tag, Floats turns) {
  const Floats earlier = hn::Sub(turns, hn::Set(tag, 0.25F));
  return cosineOfTurns(tag, hn::Sub(earlier, hn::Round(earlier)));
}

float toRectangular(Phasors& phasors, const float* gains) {
  const hn::CappedTag<float, kKernelPadding> tag;
  auto power = hn::Zero(tag);
  for (Index k = 0; k < kHarmonicsAtOnce; k += static_cast<Index>(hn::Lanes(tag))) {
    const auto level = hn::Exp(tag, hn::Load(tag, &phasors.real[k]));
    const auto turns = hn::Load(tag, &phasors.imaginary[k]);
    const auto heard = hn::Mul(level, hn::LoadU(tag, gains + k));
    power = hn::MulAdd(level, level, power);
    hn::Store(hn::Mul(heard, cosineOfTurns(tag, turns)), tag, &phasors.real[k]);
    hn::Store(hn::Mul(heard, sineOfTurns(tag, turns)), tag, &phasors.imaginary[k]);
  }
  return hn::GetLane(hn::SumOfLanes(tag, power));
}

/// The fractions of `ratio` times the cycles, from −½ to ½.
void findTurns(const Cycles* cycles, double ratio, Index count, float* turns) {
  const Tag tag;
  const hn::Rebind<float, Tag> narrow;
  for (Index i = 0; i < count; i += static_cast<Index>(hn::Lanes(tag))) {
    const Doubles elapsed = hn::Mul(hn::LoadU(tag, cycles + i), all(ratio));
    hn::Store(hn::DemoteTo(narrow, hn::Sub(elapsed, hn::Round(elapsed))), narrow, turns + i);
  }
}

void addHarmonicRun(const HarmonicRun& given, float* HWY_RESTRICT sum) {
  const hn::CappedTag<float, kKernelPadding> tag;
  const auto lanes = static_cast<Index>(hn::Lanes(tag));
  const HarmonicRun run = given;
  const Index padded = (run.count + lanes - 1) / lanes * lanes;
  alignas(64) Block<float> turns;
  alignas(64) Block<float> cosines;
  alignas(64) Block<float> sines;
  alignas(64) Block<float> real;
  alignas(64) Block<float> imaginary;
  findTurns(run.cycles, 1, padded, turns.data());
  for (Index i = 0; i < padded; i += lanes) {
    hn::Store(cosineOfTurns(tag, hn::Load(tag, &turns[i])), tag, &cosines[i]);
    hn::Store(sineOfTurns(tag, hn::Load(tag, &turns[i])), tag, &sines[i]);
    hn::Store(hn::Zero(tag), tag, &real[i]);
    hn::Store(hn::Zero(tag), tag, &imaginary[i]);
  }
  const auto addHarmonic = [&](Index k, auto faded) HWY_ATTR {
    const auto firstReal = hn::Set(tag, run.from->real[k]);
    const auto firstImaginary = hn::Set(tag, run.from->imaginary[k]);
    const auto riseReal = hn::Set(tag, run.to->real[k] - run.from->real[k]);
    const auto riseImaginary = hn::Set(tag, run.to->imaginary[k] - run.from->imaginary[k]);
    for (Index i = 0; i < padded; i += lanes) {
      const auto share = hn::LoadU(tag, run.shares + i);
      const auto a = hn::Load(tag, real.data() + i);
      const auto b = hn::Load(tag, imaginary.data() + i);
      const auto cosine = hn::Load(tag, cosines.data() + i);
      const auto sine = hn::Load(tag, sines.data() + i);
      const auto ownReal = faded(hn::MulAdd(share, riseReal, firstReal), i);
      const auto ownImaginary = faded(hn::MulAdd(share, riseImaginary, firstImaginary), i);
      hn::Store(hn::MulAdd(a, cosine, hn::NegMulAdd(b, sine, ownReal)), tag, real.data() + i);
      hn::Store(hn::MulAdd(a, sine, hn::MulAdd(b, cosine, ownImaginary)), tag, imaginary.data() + i);
    }
  };
  for (Index k = run.harmonics - 1; k >= 0; --k) {
    const Hertz silentAbove = run.nyquist / static_cast<double>(run.lowest + k);
    if (run.highestPitch <= (1 - kFadeWidth) * silentAbove) {
      addHarmonic(k, [](auto value, Index) HWY_ATTR { return value; });
      continue;
    }
    Block<float>& fades = turns;
    for (Index i = 0; i < padded; ++i) {
      fades[i] = static_cast<float>(std::clamp((1 - run.pitches[i] / silentAbove) / kFadeWidth, 0.0, 1.0));
    }
    addHarmonic(k, [&](auto value, Index i) HWY_ATTR { return hn::Mul(value, hn::Load(tag, &fades[i])); });
  }
  findTurns(run.cycles, static_cast<double>(run.lowest), padded, turns.data());
  for (Index i = 0; i < padded; i += lanes) {
    const auto first = hn::Load(tag, &turns[i]);
    const auto wave = hn::MulAdd(hn::Load(tag, &real[i]), cosineOfTurns(tag, first), hn::LoadU(tag, sum + i));
    hn::StoreU(hn::NegMulAdd(hn::Load(tag, &imaginary[i]), sineOfTurns(tag, first), wave), tag, sum + i);
  }
}

}  // namespace
}  // namespace wavematch::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace wavematch::kernels {

namespace {

struct Kernels {
  decltype(&kernels::fillTimes) fillTimes;
  decltype(&kernels::samplePiece) samplePiece;
  decltype(&kernels::readTable) readTable;
  decltype(&kernels::addPartialRun) addPartialRun;
  decltype(&kernels::addQuickRun) addQuickRun;
  decltype(&kernels::toRectangular) toRectangular;
  decltype(&kernels::addHarmonicRun) addHarmonicRun;
};

#define WAVEMATCH_KERNELS(CHOOSE)                                                                          \
  Kernels {                                                                                                \
    CHOOSE(fillTimes), CHOOSE(samplePiece), CHOOSE(readTable), CHOOSE(addPartialRun), CHOOSE(addQuickRun), \
        CHOOSE(toRectangular), CHOOSE(addHarmonicRun)                                                      \
  }

// Highway's own dispatch needs its shared library, which spends 4 ms on calibrating a timer as it loads.
Kernels bestKernels() {
#if HWY_ARCH_X86 && (HWY_TARGETS & HWY_AVX2) && (HWY_TARGETS & HWY_SSE4)
  __builtin_cpu_init();
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi2")) {
    return WAVEMATCH_KERNELS(HWY_CHOOSE_AVX2);
  }
  if (__builtin_cpu_supports("sse4.2")) {
    return WAVEMATCH_KERNELS(HWY_CHOOSE_SSE4);
  }
#endif
  return WAVEMATCH_KERNELS(HWY_STATIC_DISPATCH);
}

const Kernels& chosen() {
  static const Kernels best = bestKernels();
  return best;
}

}  // namespace

void fillTimes(Frames first, Seconds step, Index count, Seconds* times) {
  chosen().fillTimes(first, step, count, times);
}

void samplePiece(const CurvePiece& piece, const Seconds* times, Index count, double* values, double* slopes) {
  chosen().samplePiece(piece, times, count, values, slopes);
}

void readTable(TableView table, const Cycles* cycles, Index count, float* out) {
  chosen().readTable(table, cycles, count, out);
}

void addPartialRun(const PartialRun& run, float* sum) {
  chosen().addPartialRun(run, sum);
}

void addQuickRun(const QuickRun& run, float* sum) {
  chosen().addQuickRun(run, sum);
}

float toRectangular(Phasors& phasors, const float* gains) {
  return chosen().toRectangular(phasors, gains);
}

void addHarmonicRun(const HarmonicRun& run, float* sum) {
  chosen().addHarmonicRun(run, sum);
}

}  // namespace wavematch::kernels
#endif
