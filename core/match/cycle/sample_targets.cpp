#include "core/match/cycle/sample_targets.h"

#include "core/analysis/stereo_recording.h"
#include "core/dsp/high_pass.h"
#include "core/dsp/smoothing.h"
#include "core/dsp/spline.h"
#include "core/dsp/statistics.h"
#include "core/model/curve_peak.h"

namespace wavematch {
namespace {

// Straying by this share from the course, or from a period's gain, costs as much as the rest there.
constexpr double kPitchLeeway = 0.05;
constexpr double kGainLeeway = 0.1;
constexpr double kWaveformLeeway = 5;
constexpr double kFaintestGain = 1e-4;         // Of the highest.
constexpr double kFaintestEmphasised = 0.003;  // Of the loudest level.
constexpr double kSilentPitch = 0.005;         // Of the highest gain. Under it, the pitch is worth no points.
constexpr double kLeastPitchSay = 1e-6;
// So faint a gain, with so small a share of the rest, has only followed hiss or rumble.
constexpr double kBuriedGain = 0.02;
constexpr double kBuriedShare = 0.3;
constexpr Seconds kShortestLoudness = 0.02;
constexpr TransitionBand kAboveRinging{25, 65};
constexpr double kGainHeadroom = 2.5;

/// The mean square around each step of the course, summed over the channels.
std::vector<double> powersAlong(const PitchCourse& course, const Sound& sound) {
  std::vector<double> powers(course.size());
  for (const Signal& channel : sound.channels) {
    const RunningSum energy(channel.samples, square);
    for (Index i = 0; i < course.size(); ++i) {
      const double length = std::max(kShortestLoudness, 1 / course.pitches[i]) * channel.sampleRate;
      const double centre = i * course.step * channel.sampleRate;
      powers[i] += std::max(0.0, energy.between(centre - length / 2, centre + length / 2)) / length;
    }
  }
  return powers;
}

/// The most power that the note can have at each step. Where a loud low note stops dead, the filter for
/// infrasound rings on, and least squares would give that too.
std::vector<double> mostPowersOf(const Recording& recording) {
  const PitchCourse& course = recording.course;
  std::vector<double> powers = powersAlong(
      course, withEachChannel(recordedSoundOf(recording),
                              [](const Signal& channel) { return highPassed(channel, kAboveRinging); }));
  for (Index i = 0; i < course.size(); ++i) {
    powers[i] *= square(kGainHeadroom / (kAboveRinging.gainAt(course.pitches[i]) + 1e-9));
  }
  return powers;
}

/// The ear minds a quiet tail more than least squares does. The sum of the weighted energy stays.
std::vector<double> emphasisOf(const PitchCourse& course) {
  const double faintest = kFaintestEmphasised * std::ranges::max(course.levels) + 1e-100;
  std::vector<double> emphasis;
  double plain = 1e-100;
  double weighted = 1e-100;
  for (const double level : course.levels) {
    emphasis.push_back(1 / (level + faintest));
    plain += square(level);
    weighted += emphasis.back() * square(level);
  }
  for (double& factor : emphasis) {
    factor *= plain / weighted;
  }
  return emphasis;
}

}  // namespace

SampleTargets::SampleTargets(const Recording& recording, const Note& dense, const Sound& rest, Aim aim)
    : course_(&recording.course),
      gains_(dense.amplitude),
      highest_(peakValueOf(gains_)),
      frames_(dense.frames),
      byEar_(aim == Aim::Sound),
      leeway_(byEar_ ? 1 : kWaveformLeeway),
      cyclePower_(std::ssize(sidesOf(dense)) * square(cycleLevelOf(dense)) + 1e-100),
      emphasis_(byEar_ ? emphasisOf(recording.course) : std::vector<double>(recording.course.size(), 1)),
      restPowers_(powersAlong(recording.course, rest)),
      mostPowers_(mostPowersOf(recording)) {}

double SampleTargets::valueAtTime(const std::vector<double>& values, Seconds time) const {
  return valueBetween(values, time / course_->step);
}

CurveTargets SampleTargets::tempered(CurveId id, CurveTargets targets) const {
  id == CurveId::Frequency ? holdToCourse(targets) : holdToLevels(targets);
  for (Index i = 0; i < targets.size(); ++i) {
    targets.weights[i] *= valueAtTime(emphasis_, targets.times[i]);
  }
  return targets;
}

void SampleTargets::holdToCourse(CurveTargets& targets) const {
  const double framesEach = static_cast<double>(frames_) / targets.size();
  const double silent = kSilentPitch * highest_ + 1e-100;
  for (Index i = 0; i < targets.size(); ++i) {
    const Seconds time = targets.times[i];
    const double heard = std::clamp(square(square(gains_.valueAt(time) / silent)), kLeastPitchSay, 1.0);
    targets.weights[i] *= heard;
    targets.slopes.push_back(course_->pitchAt(time));
    const double rest = heard * valueAtTime(emphasis_, time) * valueAtTime(restPowers_, time);
    // A silence keeps the course's pitch, in case the user turns it up.
    const double silence = (1 - heard) * cyclePower_ * square(silent);
    targets.slopeWeights.push_back(framesEach * (rest + silence) /
                                   square(leeway_ * kPitchLeeway * targets.slopes.back()));
  }
}

void SampleTargets::holdToLevels(CurveTargets& targets) const {
  const double framesEach = static_cast<double>(frames_) / targets.size();
  const double faintest = kFaintestGain * std::ranges::max(course_->levels) / std::sqrt(cyclePower_) + 1e-30;
  for (Index i = 0; i < targets.size(); ++i) {
    const Seconds time = targets.times[i];
    const double restPower = valueAtTime(restPowers_, time);
    const double most = std::sqrt(valueAtTime(mostPowers_, time) / cyclePower_);
    const double gain = std::min(most, gains_.valueAt(time));
    const double loud = std::min(most, std::sqrt(square(gain) + restPower / cyclePower_));
    const double pull = framesEach * restPower / square(leeway_ * kGainLeeway * (loud + faintest));
    targets.weights[i] += pull;
    targets.values[i] = std::lerp(targets.values[i], gain, pull / (targets.weights[i] + 1e-100));
    // Where the cycle has no part in the sound, it does not stand in for the noise.
    targets.values[i] += byEar_ ? std::min(gain, loud - gain) : 0;
    if (gain < kBuriedGain * highest_ && square(gain) * cyclePower_ < kBuriedShare * restPower) {
      targets.values[i] = 0;
    }
  }
}

}  // namespace wavematch
