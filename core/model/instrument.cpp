#include "core/model/instrument.h"

#include <fmt/format.h>

#include <atomic>
#include <stdexcept>
#include <tuple>
#include <utility>

#include "core/model/pitch_name.h"
#include "core/model/release_samples.h"

namespace wavematch {
namespace {

int keyWithinMap(double key) {
  return static_cast<int>(std::lround(std::clamp<double>(key, 0, kHighestKey)));
}

/// The user has chosen that key, which settles any doubt of the pitch.
void putOnKey(PlacedNote& placed, int key) {
  if (std::exchange(placed.placement.key, key) != key) {
    placed.doubtfulPitch = false;
  }
}

void requireBetween(double value, double low, double high, std::string_view what) {
  if (std::isnan(value) || value < low || value > high) {
    throw std::invalid_argument(fmt::format("{} must be from {} to {}", what, low, high));
  }
}

void validatePlace(const PlacedNote& placed) {
  const auto& [key, velocities] = placed.placement;
  requireBetween(key, 0, kHighestKey, "a key");
  requireBetween(velocities.low, 1, kHighestVelocity, "a note's lowest velocity");
  requireBetween(velocities.high, velocities.low, kHighestVelocity, "a note's highest velocity");
  requireBetween(placed.gain, -kLargestNoteGain, kLargestNoteGain, "a note's gain");
  requireBetween(placed.keyOffset, -kHighestKey, kHighestKey, "a key's offset");
  if (placed.note->frames == 0) {
    throw std::invalid_argument("a note has no length");
  }
}

}  // namespace

NoteId newNoteId() {
  static std::atomic<std::uint64_t> last = 0;
  return NoteId{++last};
}

bool PlacedNote::operator==(const PlacedNote& other) const {
  const auto valueOf = [](const PlacedNote& placed) {
    return std::tie(placed.note, placed.name, placed.placement, placed.gain, placed.keyOffset,
                    placed.recording, placed.doubtfulPitch);
  };
  return valueOf(*this) == valueOf(other);
}

std::optional<Index> indexOfNote(const Instrument& instrument, NoteId id) {
  const auto found = std::ranges::find(instrument.notes, id, &PlacedNote::id);
  return found == instrument.notes.end() ? std::nullopt : std::optional(found - instrument.notes.begin());
}

void validate(const Instrument& instrument) {
  requireBetween(std::ssize(instrument.notes), 0, kMostInstrumentNotes, "the number of notes");
  requireBetween(instrument.tuning, kLowestTuning, kHighestTuning, "the tuning");
  requireBetween(instrument.style.bendRange, 0, kWidestBendRange, "the bend range");
  requireBetween(instrument.style.release, kShortestRelease, kLongestRelease, "the release");
  requireBetween(instrument.style.glide, kQuickestSlur, kSlowestSlur, "the glide");
  requireBetween(instrument.style.variety, 0, 1, "the variety");
  requireBetween(std::ssize(instrument.releaseSamples), 0, kMostInstrumentNotes,
                 "the number of release samples");
  std::ranges::for_each(instrument.notes, validatePlace);
  std::ranges::for_each(instrument.releaseSamples, validatePlace);
}

std::vector<Placement> placementsOf(const Instrument& instrument) {
  std::vector<Placement> placements(instrument.notes.size());
  std::ranges::transform(instrument.notes, placements.begin(), &PlacedNote::placement);
  return placements;
}

Instrument withNoteMoved(Instrument instrument, Index index, Placement placement) {
  PlacedNote& placed = instrument.notes.at(index);
  placed.keyOffset =
      std::clamp(placed.keyOffset + placement.key - placed.placement.key, -kHighestKey, kHighestKey);
  putOnKey(placed, placement.key);
  placed.placement.velocities = placement.velocities;
  return instrument;
}

Instrument withNoteReplaced(Instrument instrument, Index index, Note note) {
  PlacedNote& placed = instrument.notes.at(index);
  const double steps = keyOfPitch(note.cycle.frequency) - keyOfPitch(placed.note->cycle.frequency);
  putOnKey(placed, keyWithinMap(placed.placement.key + steps));
  placed.note = std::make_shared<const Note>(std::move(note));
  return instrument;
}

Instrument withSustain(Instrument instrument, Index index, Sustain sustain) {
  Note note = *instrument.notes.at(index).note;
  if (std::exchange(note.sustain, sustain) == sustain) {
    return instrument;
  }
  return withNoteReplaced(std::move(instrument), index, std::move(note));
}

Instrument withTuning(Instrument instrument, Hertz tuning) {
  instrument.tuning = tuning;
  const std::vector<PlacedNote> before = instrument.notes;
  for (PlacedNote& placed : instrument.notes) {
    const double heard =
        keyOfPitch(placed.note->cycle.frequency * kStandardTuning / tuning) + placed.keyOffset;
    if (std::abs(heard - placed.placement.key) > kFarthestMistuning) {
      placed.placement.key = keyWithinMap(heard);
    }
  }
  if (before.empty()) {
    return instrument;
  }
  // A release sample may have no pitch to go by, so it follows its note.
  for (PlacedNote& sample : instrument.releaseSamples) {
    const Index own = noteEndedAt(sample.placement, before);
    sample.placement.key =
        keyWithinMap(sample.placement.key + instrument.notes[own].placement.key - before[own].placement.key);
  }
  return instrument;
}

std::vector<std::filesystem::path> recordingsOf(const Instrument& instrument) {
  std::vector<std::filesystem::path> paths;
  for (const PlacedNote* placed : notesAndReleaseSamplesOf(instrument)) {
    if (placed->recording) {
      paths.push_back(placed->recording->path);
    }
  }
  return paths;
}

}  // namespace wavematch
