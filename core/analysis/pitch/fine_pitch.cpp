#include "core/analysis/pitch/fine_pitch.h"

#include <array>

#include "core/dsp/wide.h"

namespace wavematch {
namespace {

constexpr Seconds kLeastPitchReach = 0.008;

constexpr Index kPitchHarmonics = 32;
constexpr Index kLowHarmonics = 12;
constexpr Cents kLeastSharpness = 2;
constexpr Cycles kLargestShift = 0.45;
constexpr int kMostClimbingSteps = 6;
constexpr float kLeastAgreement = 0.5F;  // A step is kept short where the harmonics disagree more than this.
constexpr float kSettledTurn = 0.03F;    // Radians, of a typical harmonic.

/// How each harmonic has turned from one frame to the next, times its power.
WAVEMATCH_WIDE void findTurns(std::span<const Complex> from, std::span<const Complex> to,
                              std::span<Complex> turns) {
  for (Index i = 0; i < std::ssize(turns); ++i) {
    turns[i] = to[i] * std::conj(from[i]);
  }
}

/// The shift at the nearest top of the correlation that has these turns, by Newton's method. It uses them up.
WAVEMATCH_WIDE Cycles climb(std::span<Complex> turns) {
  const auto* parts = reinterpret_cast<const float*>(turns.data());
  const int count = static_cast<int>(turns.size());
  float shift = 0;
  for (int round = 0; round < kMostClimbingSteps; ++round) {
    float slope = 0;
    float curvature = 0;
    float greatestCurvature = 0;
    float power = 0;
#pragma omp simd reduction(+ : slope, curvature, greatestCurvature, power)
    for (int i = 0; i < count; ++i) {
      const auto k = static_cast<float>(i + 1);
      const float real = parts[2 * Index{i}];
      const float imaginary = parts[2 * Index{i} + 1];
      const float size = std::sqrt(real * real + imaginary * imaginary);
      slope += k * imaginary;
      curvature += k * k * real;
      greatestCurvature += k * k * size;
      power += size;
    }
    if (!std::isnormal(greatestCurvature)) {
      break;
    }
    const float step = slope / std::max(curvature, kLeastAgreement * greatestCurvature);
    shift += step;
    if (step * step * greatestCurvature < kSettledTurn * kSettledTurn * power) {
      break;
    }
    const Complex back = std::polar(1.0F, -step);
    Complex turn = back;
    for (Index i = 0; i < count; ++i, turn *= back) {
      turns[i] *= turn;
    }
  }
  return shift / kTwoPi;
}

/// How far the wave's period lies, over the whole note, from the pitch of its strong low partials. Stretched
/// overtones make it sharp, by 10 cents in a piano's bass.
class Sharpness {
 public:
  /// `turns` are a frame's, `shift` is that of its whole wave, and `weight` its level.
  void add(std::span<const Complex> turns, Cycles shift, double weight) {
    // Only what a partial turns beside the wave counts, so that an error of the clock does not.
    const std::complex<double> step = std::polar(1.0, -kTwoPi * shift);
    std::complex<double> back = step / (weight + 1e-30);
    for (Index k = 0; k < std::min(std::ssize(turns), kLowHarmonics); ++k, back *= step) {
      sums_.at(k) += std::complex<double>(turns[k]) * back;
    }
  }

  /// In cycles a frame.
  Cycles perFrame() const {
    double turns = 0;
    double sizes = 0;
    for (Index k = 0; k < kLowHarmonics; ++k) {
      turns += std::abs(sums_.at(k)) * std::arg(sums_.at(k)) / (k + 1);
      sizes += std::abs(sums_.at(k));
    }
    return sizes > 0 ? -turns / sizes / kTwoPi : 0;
  }

 private:
  std::array<std::complex<double>, kLowHarmonics> sums_{};
};

std::vector<Point> lockedPointsOf(const HarmonicFrames& frames, Index harmonics, Sharpness& sharpness) {
  std::vector<Complex> turns(std::min(harmonics, frames.harmonics));
  std::vector<Complex> climbed;
  std::vector<Point> points{{frames.times[1], frames.cyclesAt(1)}};
  Cycles ahead = 0;
  for (Index i = 2; i + 1 < frames.size(); ++i) {
    // Of the harmonics alone, since a knock may go on when they have died.
    const auto parts = std::span(reinterpret_cast<const float*>(frames.values(i).data()), 2 * turns.size());
    const double level = std::sqrt(dot(parts, parts.data()));
    vectorised<findTurns>(frames.values(i - 1), frames.values(i), turns);
    climbed = turns;
    const Cycles shift = std::clamp(vectorised<climb>(climbed), -kLargestShift, kLargestShift);
    sharpness.add(turns, shift, level);
    ahead += shift;
    points.push_back({frames.times[i], frames.cyclesAt(i) + ahead});
  }
  return points;
}

/// As `lockedCyclesOf`, at the pitch of the strong low partials.
Curve trueCyclesOf(const HarmonicFrames& frames) {
  Sharpness sharpness;
  std::vector<Point> points = lockedPointsOf(frames, kPitchHarmonics, sharpness);
  if (const Cycles excess = sharpness.perFrame();
      excess > (ratioOfCents(kLeastSharpness) - 1) * frames.cyclesPerFrame) {
    for (Index i = 0; i < std::ssize(points); ++i) {
      points[i].value -= i * excess;
    }
  }
  return Curve(std::move(points));
}

}  // namespace

Seconds pitchReachOf(const PitchCourse& course, Hertz pitch) {
  return course.gliding ? course.step / 2 : std::max(kLeastPitchReach, 1 / pitch);
}

Curve lockedCyclesOf(const HarmonicFrames& frames, Index harmonics) {
  Sharpness unused;
  return Curve(lockedPointsOf(frames, harmonics, unused), CurveShape::Smooth);
}

void refineCourse(PitchCourse& course, const HarmonicFrames& frames) {
  if (frames.size() < kFewestFramesToRefine) {
    return;
  }
  const Curve cycles = trueCyclesOf(frames);
  const TimeRange known{cycles.points().front().time, cycles.points().back().time};
  for (Index i = 0; i < course.size(); ++i) {
    const Seconds reach = std::min(known.length() / 2, pitchReachOf(course, course.pitches[i]));
    const Seconds from = std::max(known.start, std::min(i * course.step - reach, known.end - 2 * reach));
    if (course.isClear(i)) {
      course.pitches[i] = (cycles.valueAt(from + 2 * reach) - cycles.valueAt(from)) / (2 * reach);
    }
  }
  bridgeUnclearSteps(course, course.pitches.front());
}

}  // namespace wavematch
