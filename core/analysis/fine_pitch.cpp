#include "core/analysis/fine_pitch.h"

#include "core/dsp/wide.h"

namespace wavematch {
namespace {

constexpr Seconds kLeastPitchReach = 0.008;

constexpr Index kPitchHarmonics = 64;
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
    if (!(greatestCurvature > 0 && std::isfinite(greatestCurvature))) {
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

/// The cycles elapsed at each frame but the first and the last, which hang over the recording's ends.
Curve trueCyclesOf(const HarmonicFrames& frames) {
  const Index harmonics = std::min(kPitchHarmonics, frames.harmonics);
  std::vector<Complex> turns(harmonics);
  std::vector<Point> points{{frames.times[1], frames.cyclesAt(1)}};
  Cycles ahead = 0;
  for (Index i = 2; i + 1 < frames.size(); ++i) {
    findTurns(frames.values(i - 1), frames.values(i), turns);
    ahead += climb(turns);
    points.push_back({frames.times[i], frames.cyclesAt(i) + ahead});
  }
  return Curve(std::move(points));
}

}  // namespace

Seconds pitchReachAt(Hertz pitch) {
  return std::max(kLeastPitchReach, 1 / pitch);
}

void refineCourse(PitchCourse& course, const HarmonicFrames& frames) {
  if (frames.size() < 6) {
    return;
  }
  const Curve cycles = trueCyclesOf(frames);
  const TimeRange known{cycles.points().front().time, cycles.points().back().time};
  for (Index i = 0; i < course.size(); ++i) {
    const Seconds reach = std::min(known.length() / 2, pitchReachAt(course.pitches[i]));
    const Seconds from = std::max(known.start, std::min(i * course.step - reach, known.end - 2 * reach));
    if (course.isClear(i)) {
      course.pitches[i] = (cycles.valueAt(from + 2 * reach) - cycles.valueAt(from)) / (2 * reach);
    }
  }
  bridgeUnclearSteps(course, course.pitches.front());
}

}  // namespace wavematch
