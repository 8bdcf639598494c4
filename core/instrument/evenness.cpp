#include "core/instrument/evenness.h"

#include <map>

#include "core/dsp/statistics.h"
#include "core/model/edits/retiming.h"
#include "core/model/pitch_name.h"

namespace wavematch {
namespace {

constexpr Cents kPlainMistuning = 15;
constexpr Decibels kPlainUnevenLevel = 4;
constexpr std::size_t kKeysCompared = 7;
constexpr std::size_t kFewestKeysCompared = 3;
constexpr std::size_t kFewestKeysOfSlope = 5;

/// The note itself, and on each of the nearest keys the note whose velocity is nearest to its own.
std::vector<Index> comparedWith(const Instrument& instrument, Index index) {
  const Placement own = instrument.notes[index].placement;
  const auto distanceTo = [&](Index other) {
    const Placement placement = instrument.notes[other].placement;
    return std::tuple(std::abs(placement.key - own.key), other != index,
                      std::abs(placement.velocities.centre() - own.velocities.centre()));
  };
  std::map<int, Index> ofKeys;
  for (Index i = 0; i < std::ssize(instrument.notes); ++i) {
    Index& best = ofKeys.try_emplace(instrument.notes[i].placement.key, i).first->second;
    best = distanceTo(i) < distanceTo(best) ? i : best;
  }
  std::vector<Index> compared;
  compared.reserve(ofKeys.size());
  for (const auto& [key, best] : ofKeys) {
    compared.push_back(best);
  }
  std::ranges::stable_sort(compared, {}, distanceTo);
  compared.resize(std::min(compared.size(), kKeysCompared));
  return compared;
}

/// How far the first lies from a line through all that outliers do not move (Theil 1950, Sen 1968).
template <typename Value>
double excessOfFirst(const Instrument& instrument, std::span<const Index> compared, Value valueOf) {
  const auto keyOfNote = [&](Index i) { return instrument.notes[i].placement.key; };
  std::vector<double> slopes;
  for (std::size_t i = 0; compared.size() >= kFewestKeysOfSlope && i < compared.size(); ++i) {
    for (const Index other : compared.first(i)) {
      slopes.push_back((valueOf(compared[i]) - valueOf(other)) / (keyOfNote(compared[i]) - keyOfNote(other)));
    }
  }
  const double slope = median(std::move(slopes));
  std::vector<double> expected(compared.size());
  std::ranges::transform(compared, expected.begin(), [&](Index other) {
    return valueOf(other) + slope * (keyOfNote(compared.front()) - keyOfNote(other));
  });
  return valueOf(compared.front()) - median(std::move(expected));
}

double ifBeyond(double limit, double value) {
  return std::abs(value) > limit ? value : 0;
}

}  // namespace

std::vector<Unevenness> unevennessOf(const Instrument& instrument, std::span<const NoteTraits> traits) {
  const auto centsOf = [&](Index i) {
    const PlacedNote& placed = instrument.notes[i];
    return centsBetween(pitchOfKey(placed.placement.key - placed.keyOffset), traits[i].outline.pitch);
  };
  const auto levelOf = [&](Index i) { return traits[i].level + instrument.notes[i].gain; };
  std::vector<double> offsets;
  offsets.reserve(instrument.notes.size());
  for (const PlacedNote& placed : instrument.notes) {
    offsets.push_back(placed.keyOffset);
  }
  const double usualOffset = std::trunc(median(offsets));
  std::vector<Unevenness> all(instrument.notes.size());
  for (Index i = 0; i < std::ssize(all); ++i) {
    all[i].semitones = static_cast<int>(std::remainder(usualOffset - offsets[i], 12));
    if (const std::vector<Index> compared = comparedWith(instrument, i);
        compared.size() >= kFewestKeysCompared) {
      all[i].sharp = ifBeyond(kPlainMistuning, excessOfFirst(instrument, compared, centsOf));
      all[i].loud = ifBeyond(kPlainUnevenLevel, excessOfFirst(instrument, compared, levelOf));
    }
  }
  return all;
}

Instrument evenedOut(Instrument instrument, std::span<const Unevenness> unevenness) {
  for (std::size_t i = 0; i < instrument.notes.size(); ++i) {
    PlacedNote& placed = instrument.notes[i];
    const auto [sharp, semitones, loud] = unevenness[i];
    placed.gain = std::clamp(placed.gain - loud, -kLargestNoteGain, kLargestNoteGain);
    if (unevenness[i].outOfTune()) {
      const Hertz pitch = placed.note->cycle.frequency / ratioOfCents(sharp + 100 * semitones);
      placed.note = std::make_shared<const Note>(withPitch(*placed.note, pitch));
      placed.keyOffset += semitones;
    }
  }
  return instrument;
}

}  // namespace wavematch
