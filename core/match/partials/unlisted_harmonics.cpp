#include "core/match/partials/unlisted_harmonics.h"

#include "core/analysis/stereo_recording.h"
#include "core/dsp/statistics.h"
#include "core/model/curve_points.h"
#include "core/model/cycle_course.h"
#include "core/model/stereo.h"

namespace wavematch {
namespace {

constexpr Index kLoudProbes = 32;
constexpr Index kQuantileOfLevel = 8;       // Of those probes, counted from the faintest.
constexpr double kQuietShare = 0.35;        // Of the amplitude in the loud frames.
constexpr double kLeastShareOfHiss = 0.45;  // In power.

/// Frames that divide the note's energy evenly.
std::vector<Index> loudFramesOf(const HarmonicFrames& frames, const Note& note) {
  std::vector<double> energies = note.amplitude.sampled(frames.times);
  std::ranges::transform(energies, energies.begin(), square);
  const bool sounds = std::ranges::any_of(energies, [](double energy) { return energy > 0; });
  return sounds ? probesByWeight(std::move(energies), kLoudProbes) : std::vector<Index>();
}

/// The median power of each harmonic over some frames.
std::vector<double> medianPowersOver(std::span<const Index> chosen, const HarmonicFrames& frames) {
  std::vector<double> medians(frames.harmonics);
  std::vector<double> powers(chosen.size());
  for (Index k = 0; k < frames.harmonics; ++k) {
    std::ranges::transform(chosen, powers.begin(),
                           [&](Index frame) { return powerOf(frames.values(frame)[k]); });
    medians[k] = median(powers);
  }
  return medians;
}

/// A harmonic that is no fainter where the note is quiet is only the background's hiss.
void silenceHiss(std::vector<double>& gains, std::span<const Index> loud, const HarmonicFrames& frames,
                 const Note& note) {
  const std::vector<double> levels = note.amplitude.sampled(frames.times);
  std::vector<double> loudLevels(loud.size());
  std::ranges::transform(loud, loudLevels.begin(), [&](Index frame) { return levels[frame]; });
  const double most = kQuietShare * median(std::move(loudLevels));
  std::vector<Index> all;
  for (Index i = 0; i < frames.size(); ++i) {
    if (levels[i] < most) {
      all.push_back(i);
    }
  }
  if (std::ssize(all) < kLoudProbes) {
    return;
  }
  std::vector<Index> quiet(kLoudProbes);
  for (Index i = 0; i < kLoudProbes; ++i) {
    quiet[i] = all[i * std::ssize(all) / kLoudProbes];
  }
  const std::vector<double> whileLoud = medianPowersOver(loud, frames);
  const std::vector<double> whileQuiet = medianPowersOver(quiet, frames);
  for (std::size_t k = 0; k < gains.size(); ++k) {
    gains[k] = whileQuiet[k] > kLeastShareOfHiss * whileLoud[k] ? 0 : gains[k];
  }
}

Note trimmedChannel(const HarmonicFrames& frames, Note note) {
  const std::vector<Index> loud = loudFramesOf(frames, note);
  std::vector<double> gains(loud.empty() ? 0 : frames.harmonics, 1);
  std::vector<std::array<double, kLoudProbes>> shares(gains.size());
  for (std::size_t probe = 0; probe < loud.size(); ++probe) {
    const Seconds time = frames.times[loud[probe]];
    const Harmonics cycle = soundingCycleAt(note, time);
    const double gain = note.meanGainAt(time);
    for (Index k = 0; k < std::ssize(shares); ++k) {
      shares[k].at(probe) =
          powerOf(frames.values(loud[probe])[k]) / square(gain * flooredHarmonic(cycle, k).level + 1e-100);
    }
  }
  for (std::size_t k = 0; k < gains.size(); ++k) {
    std::ranges::nth_element(shares[k], shares[k].begin() + kQuantileOfLevel);
    gains[k] = std::min(1.0, std::sqrt(shares[k][kQuantileOfLevel]));
  }
  if (!gains.empty()) {
    silenceHiss(gains, loud, frames, note);
  }
  for (const Overtone& overtone : note.overtones) {
    if (overtone.harmonic <= std::ssize(gains)) {
      gains[overtone.harmonic - 1] = 1;
    }
  }
  const auto trim = [&](Harmonics& harmonics) {
    for (std::size_t k = 0; k < std::min(harmonics.size(), gains.size()); ++k) {
      harmonics[k].level *= gains[k];
    }
  };
  trim(note.cycle.harmonics);
  note.cyclePoints = withEachPoint(note.cyclePoints, [&](CyclePoint& point) { trim(point.harmonics); });
  return note;
}

}  // namespace

Note withUnlistedHarmonicsTrimmed(const Recording& recording, Note note) {
  return withEachSide(std::move(note), [&](Note channel, Side side) {
    return trimmedChannel(recordedOn(recording, side).frames, std::move(channel));
  });
}

}  // namespace wavematch
