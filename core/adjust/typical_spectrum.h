#pragma once

#include <functional>

#include "core/adjust/region.h"
#include "core/model/stereo.h"

namespace wavematch {

inline constexpr Index kUsualListedHarmonics = 128;

/// A value for each harmonic of a note from the fundamental up, each resonance and each band of noise.
struct PartValues {
  std::vector<double> harmonics{};
  std::vector<double> resonances{};
  std::vector<double> bands{};
};

/// The mean square of each, over the note's channels and over the region. An overtone stands for its
/// harmonic.
PartValues typicalPowersOf(const Note& note, const Region& region);

/// The same of a note's one or two channels, at these rising times.
PartValues meanPowersOf(std::span<const Note* const> channels, std::span<const Seconds> times);

/// Where a band of noise lies, at the note's pitch.
struct FrequencyRange {
  Hertz low = 0;
  Hertz high = 0;
};

FrequencyRange frequenciesOf(const NoiseBand& band, const Note& note);

/// Gains for all parts. `gainAt` takes a frequency as a multiple of the pitch.
PartValues gainsAlong(const Note& note, const PartValues& powers,
                      const std::function<double(double)>& gainAt);

/// The factor that undoes what the gains do to the loudness.
double makeUpFor(const PartValues& gains, const PartValues& powers);

/// The same sound, in which each harmonic that can be heard is an overtone, so that it can change with time.
Note withHarmonicsListed(Note note, Index mostOvertones = kUsualListedHarmonics);

/// The note with each part multiplied by its gain and by `makeUp`, within the region.
Note withPartGains(Note note, const PartValues& gains, double makeUp, const Region& region);

/// The same as a change of colour alone: the level keeps its course, and the note does not turn into a spike
/// or into hiss.
Note withColourGains(const Note& note, PartValues gains, const PartValues& powers, const Region& region);

/// The values of the note's parts in the order of `PartLayout`, as shares of `whole`.
std::vector<float> inPartLayout(const PartValues& values, const Note& note, double whole = 1);

}  // namespace wavematch
