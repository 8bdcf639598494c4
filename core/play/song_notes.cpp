#include "core/play/song_notes.h"

#include <set>

#include "core/model/stereo.h"

namespace wavematch {
namespace {

/// The keys of the zones between which the song's keys are blended.
std::set<int> zoneKeysOfSong(const std::vector<Zone>& zones, const Song& song) {
  std::set<int> keys;
  for (const MidiEvent& event : song.events) {
    if (event.message.isPress()) {
      const auto above = std::ranges::lower_bound(zones, event.message.first, {}, &Zone::key);
      keys.insert(above == zones.end() ? zones.back().key : above->key);
      keys.insert(above == zones.begin() ? above->key : std::prev(above)->key);
    }
  }
  return keys;
}

/// It keeps the rate and the channels, which those of the song's sound follow.
Note silentStandInFor(const Note& note) {
  Note silent;
  silent.sampleRate = note.sampleRate;
  silent.frames = 1;
  return isStereo(note) ? stereoOf(silent, silent) : silent;
}

}  // namespace

Instrument withNotesOfSongOnly(Instrument instrument, const Song& song) {
  if (instrument.notes.empty()) {
    return instrument;
  }
  // No note is removed, since which key borrows from which depends on them all.
  const std::vector<Zone> zones = zonesOf(placementsOf(instrument));
  const std::set<int> keys = zoneKeysOfSong(zones, song);
  std::set<Index> played;
  for (const Zone& zone : zones) {
    if (keys.contains(zone.key)) {
      played.insert(zone.takes.begin(), zone.takes.end());
    }
  }
  for (Index i = 0; i < std::ssize(instrument.notes); ++i) {
    if (!played.contains(i)) {
      instrument.notes[i].note = std::make_shared<const Note>(silentStandInFor(*instrument.notes[i].note));
    }
  }
  return instrument;
}

}  // namespace wavematch
