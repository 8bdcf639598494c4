#include "core/play/song_notes.h"

#include <set>

#include "core/model/stereo.h"

namespace wavematch {
namespace {

/// The lowest and the highest key of the zones between which the song's keys are blended. A glide may pass
/// all that lie between.
std::pair<int, int> zoneKeysOfSong(const std::vector<Zone>& zones, const Song& song) {
  int lowest = kHighestKey + 1;
  int highest = -1;
  for (const MidiEvent& event : song.events) {
    if (event.message.isPress()) {
      const auto above = std::ranges::lower_bound(zones, event.message.first, {}, &Zone::key);
      highest = std::max(highest, above == zones.end() ? zones.back().key : above->key);
      lowest = std::min(lowest, above == zones.begin() ? above->key : std::prev(above)->key);
    }
  }
  return {lowest, highest};
}

/// It keeps the rate and the channels, which those of the song's sound follow.
Note silentStandInFor(const Note& note) {
  Note silent;
  silent.sampleRate = note.sampleRate;
  silent.frames = 1;
  return isStereo(note) ? stereoOf(silent, silent) : silent;
}

void keepNotesOfSong(std::vector<PlacedNote>& notes, const Song& song) {
  if (notes.empty()) {
    return;
  }
  // No note is removed, since which key borrows from which depends on them all.
  const std::vector<Zone> zones = zonesOf(placementsOf({notes}));
  const auto [lowest, highest] = zoneKeysOfSong(zones, song);
  std::set<Index> played;
  for (const Zone& zone : zones) {
    if (zone.key >= lowest && zone.key <= highest) {
      played.insert(zone.takes.begin(), zone.takes.end());
    }
  }
  for (Index i = 0; i < std::ssize(notes); ++i) {
    if (!played.contains(i)) {
      notes[i].note = std::make_shared<const Note>(silentStandInFor(*notes[i].note));
    }
  }
}

}  // namespace

Instrument withNotesOfSongOnly(Instrument instrument, const Song& song) {
  keepNotesOfSong(instrument.notes, song);
  keepNotesOfSong(instrument.releaseSamples, song);
  return instrument;
}

}  // namespace wavematch
