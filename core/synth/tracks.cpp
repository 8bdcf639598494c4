#include "core/synth/tracks.h"

#include <set>
#include <stdexcept>

#include "core/model/cycle_course.h"
#include "core/model/folding.h"

namespace wavematch {
namespace {

constexpr double kMostTrackPoints = 2e7;

/// Every partial in the form of an overtone; a resonance has harmonic 0 and its frequency as the ratio.
std::vector<Overtone> audiblePartialsOf(const Note& note) {
  std::vector<Overtone> partials = note.overtones;
  std::set<int> replaced;
  for (const Overtone& overtone : note.overtones) {
    replaced.insert(overtone.harmonic);
  }
  const double faintest = gainOfDecibels(-90) * rmsOf(note.cycle.harmonics);
  const std::vector<double> peaks = peakLevelsOf(note);
  std::vector<int> plain;
  for (int k = 1; k <= std::ssize(peaks); ++k) {
    if (!replaced.contains(k) && peaks[k - 1] > faintest) {
      plain.push_back(k);
    }
  }
  std::ranges::move(harmonicsAsOvertones(note, plain), std::back_inserter(partials));
  for (const Resonance& resonance : note.resonances) {
    partials.push_back({0, resonance.frequency, resonance.level, resonance.phase});
  }
  const auto frequency = [&](const Overtone& partial) {
    return partial.ratio * (partial.harmonic > 0 ? note.cycle.frequency : 1);
  };
  std::erase_if(partials, [&](const Overtone& partial) { return 2 * frequency(partial) >= note.sampleRate; });
  std::ranges::stable_sort(partials, {}, frequency);
  return partials;
}

}  // namespace

Tracks tracksOf(const Note& note, Seconds step) {
  const std::vector<Overtone> partials = audiblePartialsOf(foldedNote(note));
  const auto steps = static_cast<Index>(std::ceil(note.duration() / step - 1e-9));
  if (static_cast<double>(steps) * std::ssize(partials) > kMostTrackPoints) {
    throw std::invalid_argument("its partials would take more than 20 million points; choose a longer step");
  }
  Tracks tracks;
  for (Index i = 0; i <= steps; ++i) {
    tracks.times.push_back(std::min(i * step, note.duration()));
  }
  for (const Overtone& partial : partials) {
    const auto turnsAt = [&](Seconds time) {
      return partial.ratio * (partial.harmonic > 0 ? note.cyclesAt(time) : time) +
             partial.phase.valueAt(time) / kTwoPi;
    };
    std::vector<TrackPoint>& track = tracks.partials.emplace_back();
    for (const Seconds time : tracks.times) {
      const Hertz frequency = std::max(0.0, (turnsAt(time + step / 2) - turnsAt(time - step / 2)) / step);
      const double level =
          2 * frequency < note.sampleRate ? note.meanGainAt(time) * partial.level.valueAt(time) : 0;
      track.push_back({frequency, std::abs(level), kTwoPi * wrapped(turnsAt(time) + (level < 0 ? 0.5 : 0))});
    }
  }
  return tracks;
}

}  // namespace wavematch
