#include "core/match/cycle/pitch_targets.h"

#include <numeric>

#include "core/analysis/measures/pitch_gap.h"
#include "core/analysis/pitch/fine_pitch.h"
#include "core/analysis/pitch/glide.h"
#include "core/analysis/pitch/partial_offsets.h"
#include "core/dsp/smoothing.h"
#include "core/dsp/statistics.h"
#include "core/match/cycle/ridge_targets.h"
#include "core/match/cycle/waveform_targets.h"

namespace wavematch {
namespace {

// Straying so far from the pitch, all through the note, costs as much as losing the whole alignment.
constexpr Cents kStrayOfRidge = 1.5;
constexpr Cents kStrayOfCurve = 4;
constexpr Cents kWidestOffset = 8;
constexpr double kLeastHeardGain = 0.072;  // Squared cents times seconds.
// A short note can afford closer targets.
constexpr Index kUsualPitchTargets = 400;
constexpr Seconds kClosestPitchTargets = 0.005;
constexpr Seconds kWidestPitchTargets = 0.01;
constexpr Cents kWideVibrato = 100;  // Between sparse targets, its curve would hide cusps.
constexpr int kHoldingRounds = 6;
constexpr double kMinWeight = 1e-3;
constexpr double kMinSmoothness = 0.03;  // Even where the pitch is unclear, the ridge does not leap.
constexpr double kSharpening = 0.2;
// Until a note is this loud, and once it is this faint, a step that is less clear than usual is only noise.
constexpr Decibels kFormedLevel = -15;
constexpr Decibels kFadedLevel = -40;
constexpr double kUsualClarity = 0.95;  // Of the typical one.
constexpr Decibels kCalmedLevel = -21;  // Calming sets in at twice this level.
constexpr Seconds kCalmingReach = 0.045;
constexpr Cycles kCalmingPeriods = 24;  // At most: a high note lies far from what disturbs it.

void bridgeNoisyEnds(PitchCourse& course, Hertz typical) {
  std::vector<Weighted> clarities;
  clarities.reserve(course.size());
  for (Index i = 0; i < course.size(); ++i) {
    clarities.push_back({course.clarities[i], course.levels[i]});
  }
  const double usual = kUsualClarity * weightedMedian(std::move(clarities));
  const double loudest = std::ranges::max(course.levels);
  const double formed = loudest * gainOfDecibels(kFormedLevel);
  const double faded = loudest * gainOfDecibels(kFadedLevel);
  bool begun = false;
  for (Index i = 0; i < course.size(); ++i) {
    begun = begun || course.levels[i] >= formed;
    if (course.clarities[i] < usual && (!begun || course.levels[i] < faded)) {
      course.clarities[i] = 0;
    }
  }
  bridgeUnclearSteps(course, typical);
}

/// In a quiet tail, the room and the body's resonances make the period flutter. A vibrato is slower, and
/// stays.
void calmTail(PitchCourse& course, Hertz typical) {
  const Index reach =
      std::max<Index>(1, nearestWhole(std::min(kCalmingReach, kCalmingPeriods / typical) / course.step));
  std::vector<float> window = hannWindow(2 * reach);
  window.push_back(0);
  amplify(window, 1.0 / reach);
  std::vector<float> offsets(course.size());
  std::ranges::transform(course.pitches, offsets.begin(),
                         [typical](Hertz pitch) { return static_cast<float>(pitch - typical); });
  // Twicing (Tukey 1977) gives back what the first smoothing takes from a vibrato.
  const std::vector<float> once = convolved(offsets, window);
  const std::vector<float> twice = convolved(once, window);
  const auto loudest = std::ranges::max_element(course.levels);
  const double calmed = *loudest * gainOfDecibels(kCalmedLevel);
  for (Index i = loudest - course.levels.begin(); i < course.size() && calmed > 0; ++i) {
    const double share = std::clamp(2 - course.levels[i] / calmed, 0.0, 1.0);
    course.pitches[i] = std::lerp(course.pitches[i], typical + 2 * once[i] - twice[i], share);
  }
}

/// The course with its own smoothing undone, which would make a vibrato shallower.
PitchCourse sharpCourseOf(const Recording& recording) {
  const PitchCourse& smooth = recording.course;
  const Seconds reach = pitchReachOf(recording.course, recording.pitch);
  PitchCourse sharp = smooth;
  for (Index i = 0; i < sharp.size(); ++i) {
    const Seconds time = i * sharp.step;
    sharp.pitches[i] -=
        kSharpening * (smooth.pitchAt(time - reach) + smooth.pitchAt(time + reach) - 2 * smooth.pitches[i]);
  }
  bridgeNoisyEnds(sharp, recording.pitch);
  if (!sharp.gliding) {
    calmTail(sharp, recording.pitch);
  }
  return sharp;
}

/// How much the pitch matters at each time: fully in the top 30 dB, less below, and little where it is
/// unclear.
std::vector<double> pitchWeightsAt(std::span<const Seconds> times, const PitchCourse& course) {
  const double quiet = std::ranges::max(course.levels) * gainOfDecibels(-kPitchRange) + 1e-100;
  std::vector<double> weights;
  weights.reserve(times.size());
  for (const Seconds time : times) {
    const Index step = std::clamp<Index>(nearestWhole(time / course.step), 0, course.size() - 1);
    const double loudness = std::min(1.0, square(course.levels[step] / quiet));
    weights.push_back(kMinWeight +
                      (course.isClear(step) ? loudness * square(square(course.clarities[step])) : 0));
  }
  return weights;
}

/// The ratio of the pitch along `cycles` to that along `guide` that is typical of the loud stretches. It
/// stays among the pitches of the strong partials, or an attack could put a whole decay out of tune.
double steadyRatioOf(std::span<const Cycles> cycles, std::span<const Cycles> guide,
                     std::span<const double> weights, const Recording& recording) {
  const Index stride = std::max<Index>(1, std::ssize(cycles) / 32);
  std::vector<Weighted> ratios;
  for (Index i = stride; i < std::ssize(cycles); i += 1 + stride / 4) {
    ratios.push_back({(cycles[i] - cycles[i - stride]) / (guide[i] - guide[i - stride]),
                      std::min(weights[i], weights[i - stride]) + 1e-100});
  }
  const auto [low, high] = partialOffsetsOf(recording);
  const auto bound = [](Cents offset) {
    return ratioOfCents(std::clamp(offset, -kWidestOffset, kWidestOffset));
  };
  return ratios.empty() ? 1
                        : std::clamp(weightedMedian(std::move(ratios)), bound(low - kTuningSlack),
                                     bound(high + kTuningSlack));
}

double energyPerSecond(const Recording& recording) {
  const HarmonicFrames& frames = recording.frames;
  return std::reduce(frames.powers.begin(), frames.powers.end(), 1e-100) / frames.size() *
         recording.signal.sampleRate;
}

}  // namespace

void holdToPitch(Ridge& ridge, const Recording& recording) {
  const HarmonicFrames& frames = recording.frames;
  const Index count = frames.size();
  if (count < 2) {
    return;
  }
  std::vector<Cycles> guide = sharpCourseOf(recording).cycles().sampled(frames.times, recording.pitch);
  const double ratio = steadyRatioOf(ridge.cycles, guide, ridge.stiffnesses, recording);
  std::ranges::transform(guide, guide.begin(), [ratio](Cycles cycles) { return ratio * cycles; });

  const double meanPower = energyPerSecond(recording) / recording.signal.sampleRate;
  const double smoothness = meanPower / square((ratioOfCents(kStrayOfRidge) - 1) * frames.cyclesPerFrame);
  std::vector<double> couplings = pitchWeightsAt(std::span(frames.times).first(count - 1), recording.course);
  std::ranges::transform(couplings, couplings.begin(),
                         [=](double weight) { return -smoothness * std::max(weight, kMinSmoothness); });

  // Least squares, weighted anew each round so that a frame which is out of step lets go.
  std::vector<Cycles> leads(count);
  for (int round = 0; round < kHoldingRounds; ++round) {
    std::vector<double> diagonal(count);
    std::vector<double> right(count);
    for (Index i = 0; i < count; ++i) {
      const Cycles miss = round == 0 ? 0 : wrapped(ridge.cycles[i] - guide[i] - leads[i]);
      const double lost = ridge.stiffnesses[i] * square(miss) / (frames.powers[i] + 1e-30);
      const double pull = ridge.stiffnesses[i] / square(1 + lost) + 1e-9 * meanPower;
      diagonal[i] = pull - (i > 0 ? couplings[i - 1] : 0) - (i + 1 < count ? couplings[i] : 0);
      right[i] = pull * (round == 0 ? ridge.cycles[i] - guide[i] : leads[i] + miss);
    }
    leads = solveTridiagonal(std::move(diagonal), couplings, std::move(right));
  }
  std::ranges::transform(guide, leads, ridge.cycles.begin(), std::plus());
}

CurveTargets withPitchAsSlope(CurveTargets targets, const Recording& recording) {
  const PitchCourse course = sharpCourseOf(recording);
  const std::vector<Cycles> guide = course.cycles().sampled(targets.times, recording.pitch);
  const double ratio = steadyRatioOf(targets.values, guide, targets.weights, recording);
  const double weight = energyPerSecond(recording) * recording.signal.duration() / targets.size() /
                        square((ratioOfCents(kStrayOfCurve) - 1) * recording.pitch);
  targets.slopeWeights = pitchWeightsAt(targets.times, recording.course);
  targets.slopes.resize(targets.times.size());
  for (Index i = 0; i < targets.size(); ++i) {
    targets.slopes[i] = ratio * course.pitchAt(targets.times[i]);
    targets.slopeWeights[i] *= weight;
  }
  return targets;
}

CurveTargets pitchTargets(const Ridge& ridge, const Recording& recording, const Note& note) {
  const Seconds widest =
      pitchSpanOf(recording.course) > kWideVibrato ? kClosestPitchTargets : kWidestPitchTargets;
  const Seconds spacing = std::clamp(note.duration() / kUsualPitchTargets, kClosestPitchTargets, widest);
  const CurveTargets all = ridgeTargets(ridge, recording, note, Aim::Sound);
  const Index stride =
      std::max<Index>(1, nearestWhole(spacing * recording.pitch / recording.frames.cyclesPerFrame));
  CurveTargets targets = emptyTargets(note, CurveId::Frequency);
  for (Index i = 0; i < all.size(); i += stride) {
    targets.add(all.times[i], all.values[i], stride * all.weights[i]);
  }
  return withPitchAsSlope(std::move(targets), recording);
}

double leastHeardPitchGain(const Recording& recording) {
  return energyPerSecond(recording) * kLeastHeardGain / square(kStrayOfCurve);
}

}  // namespace wavematch
