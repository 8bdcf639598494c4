#include "core/analysis/recording.h"

#include "core/analysis/hum.h"
#include "core/analysis/pitch/fine_pitch.h"
#include "core/analysis/pitch/glide.h"
#include "core/analysis/pitch/mode_course.h"
#include "core/analysis/pitch/period_finder.h"
#include "core/analysis/stereo_recording.h"
#include "core/dsp/infrasound.h"
#include "core/dsp/parallel.h"
#include "core/dsp/statistics.h"

namespace wavematch {
namespace {

constexpr Cents kInTune = 45;
constexpr Cents kAsGiven = 3;
constexpr Cents kExactMultiple = 5;
constexpr Cents kBesideGlide = 300;
constexpr double kLeastShareNear = 0.5;
constexpr double kClearThroughout = 0.85;
constexpr double kTrulyRepeating = 0.95;
constexpr double kLeastShareOfSwing = 0.1;
constexpr double kShareOfLastingMode = 0.9;

/// The mean of `valueAt(step)`, with each step weighted by its level.
template <typename Value>
double loudMeanOf(const PitchCourse& course, Value valueAt) {
  double total = 0;
  double sum = 0;
  for (Index i = 0; i < course.size(); ++i) {
    total += course.levels[i];
    sum += course.levels[i] * valueAt(i);
  }
  return total > 0 ? sum / total : 0;
}

Hertz typicalPitchOf(const PitchCourse& course, Hertz rough) {
  std::vector<Weighted> pitches;
  for (Index i = 0; i < course.size(); ++i) {
    // A recording that is cut off rings at its ends once the infrasound is gone.
    const double inside = std::min(1.0, (1 + std::min(i, course.size() - 1 - i)) * course.step / 0.25);
    if (course.isClear(i) && course.levels[i] > 0) {
      pitches.push_back({course.pitches[i], inside * course.levels[i]});
    }
  }
  if (pitches.empty()) {
    return rough;
  }
  // The median ignores a scoop or a slip; the mean of what lies near it averages out a ripple.
  const Hertz middle = weightedMedian(pitches);
  double sum = 0;
  double weights = 0;
  for (const auto [pitch, weight] : pitches) {
    if (std::abs(pitch - middle) < 0.015 * middle) {
      sum += weight * pitch;
      weights += weight;
    }
  }
  return sum / weights;
}

/// The course of one partial, if the wave does not repeat at `rough`, or repeats at a false period beside it.
std::optional<PitchCourse> modeInsteadOf(const PitchCourse& course, const Signal& signal, Hertz rough) {
  const auto clarityOf = [](const PitchCourse& some) {
    return loudMeanOf(some, [&](Index i) { return some.clarities[i]; });
  };
  const double near = loudMeanOf(course, [&](Index i) {
    return course.isClear(i) && std::abs(centsBetween(rough, course.pitches[i])) < kSamePitch ? 1 : 0;
  });
  const bool clear = clarityOf(course) >= kClearThroughout;
  if (std::abs(centsBetween(rough, typicalPitchOf(course, rough))) < kInTune &&
      (clear || near >= kLeastShareNear)) {
    return std::nullopt;
  }
  // A wide vibrato lingers beside its middle, but swings through it.
  if (clarityOf(course) >= kTrulyRepeating && near >= kLeastShareOfSwing) {
    return std::nullopt;
  }
  // A clear wave that is off the rough pitch may be a glide or a slur, and then no partial lasts.
  std::optional<PitchCourse> ofMode = followMode(signal, rough, course);
  return ofMode && clear && clarityOf(*ofMode) < kShareOfLastingMode ? std::nullopt : ofMode;
}

/// A bell nearly repeats, but at a period that depends on which of its modes the stroke brought out. Its
/// takes must agree, so only one partial may count.
bool ringsInModes(const Recording& recording, const PitchVerdict& verdict, std::optional<Hertz> given) {
  if (!given) {
    return verdict.ofModes;
  }
  if (std::abs(centsBetween(*given, typicalPitchOf(recording.course, *given))) < kAsGiven) {
    return false;
  }
  const PitchVerdict own = judgePitch(recording.signal, {.root = given});
  return own.ofModes && own.pitch && std::abs(centsBetween(*given, *own.pitch)) < kSamePitch;
}

/// A glide is found without the given pitch. Only a pitch that is just so many times its own corrects it.
std::optional<PitchCourse> glideFor(std::optional<Hertz> given, PitchCourse glide) {
  if (!given) {
    return glide;
  }
  const Hertz own = restingPitchOf(glide);
  for (const double ratio : {1.0 / 4, 1.0 / 3, 1.0 / 2, 2.0, 3.0, 4.0}) {
    if (std::abs(centsBetween(ratio * own, *given)) < kExactMultiple) {
      return withPitchesScaled(std::move(glide), ratio);
    }
  }
  const auto [low, high] = std::ranges::minmax(glide.pitches);
  const bool passes = centsBetween(low, *given) > -kBesideGlide && centsBetween(high, *given) < kBesideGlide;
  return passes ? std::optional(std::move(glide)) : std::nullopt;
}

enum class Followed : std::uint8_t { Period, Mode, Glide };

/// Leaves a course that is right to about ten cents. The verdict's pitch is `given`, or else was found.
Followed followRoughly(Recording& recording, const PitchVerdict& verdict, std::optional<Hertz> given) {
  recording.pitched = verdict.pitch.has_value();
  const Hertz rough = verdict.pitch.value_or(recording.pitch);
  recording.course = followPitch(recording.signal, rough);
  std::optional<PitchCourse> glide = glideInsteadOf(recording.course, recording.signal);
  glide = glide ? glideFor(given, std::move(*glide)) : std::nullopt;
  if (glide) {
    recording.course = std::move(*glide);
    recording.pitched = true;
    recording.pitch = restingPitchOf(recording.course);
    recording.otherPitches.clear();
    recording.cancelled.reset();
    return Followed::Glide;
  }
  std::optional<PitchCourse> ofMode =
      recording.pitched ? modeInsteadOf(recording.course, recording.signal, rough) : std::nullopt;
  if (!ofMode && ringsInModes(recording, verdict, given)) {
    ofMode = followMode(recording.signal, rough, recording.course);
  }
  recording.course = ofMode.value_or(recording.course);
  recording.pitch = typicalPitchOf(recording.course, rough);
  return ofMode ? Followed::Mode : Followed::Period;
}

void followClosely(Recording& recording, Followed followed) {
  recording.frames = harmonicFrames(recording.signal, recording.course, recording.pitch);
  if (followed == Followed::Period) {
    refineCourse(recording.course, recording.frames);
    recording.pitch = typicalPitchOf(recording.course, recording.pitch);
  }
}

/// The pitch that is given, or else the one that is found. The recording keeps the rest of the verdict.
PitchVerdict settlePitch(Recording& recording, std::optional<Hertz> given, const PitchClues& clues) {
  if (given && clues.side.empty()) {
    return {given};
  }
  PitchVerdict verdict = judgePitch(recording.signal, clues);
  recording.cancelled = verdict.cancelled;
  if (given) {
    return {given};
  }
  recording.otherPitches = verdict.others;
  return verdict;
}

}  // namespace

Recording analyseRecording(Signal signal, std::optional<Hertz> roughPitch) {
  return analyseRecording(std::move(signal), roughPitch, {});
}

Recording analyseRecording(Signal signal, std::optional<Hertz> roughPitch, const PitchClues& clues) {
  Recording recording;
  recording.signal = withoutInfrasound(std::move(signal));
  recording.hum = removeHum(recording.signal);
  Followed followed{};
  bothInParallel(
      [&] { followed = followRoughly(recording, settlePitch(recording, roughPitch, clues), roughPitch); },
      [&] { recording.mel = melPowers(recording.signal); });
  followClosely(recording, followed);
  return recording;
}

Recording reanalysed(const Recording& recording, Hertz roughPitch) {
  const auto unfollowed = [&](Side side) {
    const Recording& channel = recordedOn(recording, side);
    return Recording{
        .signal = channel.signal, .course = {}, .frames = {}, .mel = channel.mel, .hum = channel.hum};
  };
  const Side lead = leadingSideOf(recording);
  Recording result = unfollowed(lead);
  followClosely(result, followRoughly(result, {roughPitch}, roughPitch));
  return recording.right ? joinedRecordings(std::move(result), lead, unfollowed(otherSide(lead))) : result;
}

PitchCourse courseNear(Signal signal, Hertz roughPitch) {
  Recording recording;
  recording.signal = withoutInfrasound(std::move(signal));
  followClosely(recording, followRoughly(recording, {roughPitch}, roughPitch));
  return std::move(recording.course);
}

bool isUsablePitch(Hertz pitch, int sampleRate) {
  return pitch >= 10 && pitch <= std::min(20000.0, 0.45 * sampleRate);
}

}  // namespace wavematch
