#include "core/analysis/recording.h"

#include "core/analysis/hum.h"
#include "core/analysis/pitch_finder.h"
#include "core/dsp/infrasound.h"
#include "core/dsp/parallel.h"
#include "core/dsp/statistics.h"

namespace wavematch {
namespace {

constexpr Index kPitchHarmonics = 16;

/// How far the harmonics have run ahead of the clock from one frame to the next.
Cycles advanceBetween(std::span<const Complex> from, std::span<const Complex> to, float power) {
  double sum = 0;
  double weights = 0;
  for (Index k = 1; k <= std::min(kPitchHarmonics, std::ssize(from)); ++k) {
    const Complex turn = to[k - 1] * std::conj(from[k - 1]);
    const float weight = std::sqrt(powerOf(turn));
    if (weight > 0.01F * power) {
      sum += weight * std::arg(turn) / k;
      weights += weight;
    }
  }
  return weights > 0 ? sum / (kTwoPi * weights) : 0;
}

/// Corrects the clear steps of the course by the turning of the harmonics' phases.
void refine(PitchCourse& course, const HarmonicFrames& frames) {
  if (frames.size() < 5) {
    return;
  }
  // The first and last frames hang over the recording's ends.
  std::vector<Point> points;
  Cycles ahead = 0;
  for (Index i = 1; i + 1 < frames.size(); ++i) {
    points.push_back({frames.times[i], frames.cyclesAt(i) + ahead});
    ahead += advanceBetween(frames.values(i), frames.values(i + 1), frames.powers[i]);
  }
  points.pop_back();
  const TimeRange known{points.front().time, points.back().time};
  const Curve cycles(std::move(points));
  for (Index i = 0; i < course.size(); ++i) {
    const Seconds reach = std::min(known.length() / 2, std::max(0.008, 1 / course.pitches[i]));
    const Seconds from = std::max(known.start, std::min(i * course.step - reach, known.end - 2 * reach));
    if (course.isClear(i)) {
      course.pitches[i] = (cycles.valueAt(from + 2 * reach) - cycles.valueAt(from)) / (2 * reach);
    }
  }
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

void analysePitch(Recording& recording, std::optional<Hertz> roughPitch) {
  if (!roughPitch) {
    roughPitch = findRoughPitch(recording.signal);
  }
  recording.pitched = roughPitch.has_value();
  const Hertz rough = roughPitch.value_or(recording.pitch);
  recording.course = followPitch(recording.signal, rough);
  recording.frames =
      harmonicFrames(recording.signal, recording.course, typicalPitchOf(recording.course, rough));
  refine(recording.course, recording.frames);
  recording.pitch = typicalPitchOf(recording.course, rough);
}

}  // namespace

Recording analyseRecording(Signal signal, std::optional<Hertz> roughPitch) {
  Recording recording;
  recording.signal = withoutInfrasound(std::move(signal));
  recording.hum = removeHum(recording.signal);
  bothInParallel([&] { analysePitch(recording, roughPitch); },
                 [&] { recording.mel = melPowers(recording.signal); });
  return recording;
}

Recording reanalysed(const Recording& recording, Hertz roughPitch) {
  Recording result{
      .signal = recording.signal, .course = {}, .frames = {}, .mel = recording.mel, .hum = recording.hum};
  analysePitch(result, roughPitch);
  return result;
}

bool isUsablePitch(Hertz pitch, int sampleRate) {
  return pitch >= 10 && pitch <= std::min(20000.0, 0.45 * sampleRate);
}

}  // namespace wavematch
