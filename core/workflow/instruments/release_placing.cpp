#include "core/workflow/instruments/release_placing.h"

#include <set>

#include "core/model/pitch_name.h"
#include "core/model/release_samples.h"

namespace wavematch {
namespace {

/// A sample at the pitch of its key is the note's own tail, and takes over from it. A noise only joins the
/// usual fade.
constexpr Seconds kFadeUnderTail = 0.1;

/// A note of the instrument, with what its name said.
struct NamedNote {
  const PlacedNote* placed = nullptr;
  const NoteSource* source = nullptr;
};

/// A placed release sample, and the keys that it may serve at its own speed.
struct ServingRelease {
  UnplacedNote note;
  IntegerRange keys{};
};

/// The name of a scale tells nothing of each of its notes.
std::vector<NamedNote> namedNotesOf(const BuiltInstrument& built, std::span<const NoteSource> sources) {
  std::vector<NamedNote> named;
  for (const NoteSource& source : sources) {
    if (!source.mapped && std::ranges::count(built.files, source.path) == 1) {
      const Index index = std::ranges::find(built.files, source.path) - built.files.begin();
      named.push_back({&built.instrument.notes[index], &source});
    }
  }
  return named;
}

/// All names of a library may be out by one interval, so the note of the nearest name decides.
std::optional<int> keyByName(const NoteSource& release, std::span<const NamedNote> notes) {
  if (!release.key) {
    return std::nullopt;
  }
  const int named = *release.key;
  std::optional<int> key = release.namesNote ? release.key : std::nullopt;
  int least = std::numeric_limits<int>::max();
  for (const NamedNote& note : notes) {
    const std::optional<int> own = note.source->key;
    if (own && note.source->namesNote == release.namesNote && std::abs(named - *own) < least) {
      least = std::abs(named - *own);
      key = note.placed->placement.key + named - *own;
    }
  }
  return key && *key >= 0 && *key <= kHighestKey ? key : std::nullopt;
}

std::optional<int> keyByEar(const UnplacedNote& note, Hertz tuning) {
  const auto key =
      static_cast<int>(std::lround(keyOfPitch(note.traits.outline.pitch * kStandardTuning / tuning)));
  return note.placed.note->pitched ? std::optional(std::clamp(key, 0, kHighestKey)) : std::nullopt;
}

ServingRelease mappedRelease(UnplacedNote note, const SfzNote& mapped, Hertz tuning) {
  const std::optional<int> heard = keyByEar(note, tuning);
  // Where the file only gives it a range of keys, its pitch tells which of them it was recorded on.
  if ((!mapped.followsKeys || !mapped.root) && heard && mapped.keys.contains(*heard)) {
    note.placed.placement.key = *heard;
    note.root.reset();
  }
  note.root = note.root.value_or(note.placed.placement.key);
  // A note's own tail would be out of tune on any other key.
  const int key = note.placed.placement.key;
  const bool isTail = mapped.followsKeys && heard && (*heard - key) % 12 == 0;
  return {std::move(note), isTail ? IntegerRange{key, key} : mapped.keys};
}

/// Those of the nearest note with the same dynamic in its name. Failing that, the releases' own dynamics
/// share them.
VelocityRange velocitiesByName(const NoteSource& release, int key, std::span<const NamedNote> notes,
                               const std::set<int>& dynamics) {
  if (!release.dynamic || dynamics.size() < 2) {
    return {};
  }
  const auto distanceTo = [&](const NamedNote& note) {
    return std::pair(note.source->dynamic != release.dynamic, std::abs(note.placed->placement.key - key));
  };
  const auto like = std::ranges::min_element(notes, {}, distanceTo);
  return like != notes.end() && like->source->dynamic == release.dynamic
             ? like->placed->placement.velocities
             : evenLayer(std::distance(dynamics.begin(), dynamics.find(*release.dynamic)),
                         std::ssize(dynamics));
}

/// The mean of the takes that it was recorded with: those that its name tells, or else the loudest that it
/// ends.
Decibels gainBesideNotes(const NoteSource& release, Placement place, std::span<const NamedNote> named,
                         std::span<const PlacedNote> notes) {
  place.velocities.low = place.velocities.high;
  Placement own = notes[noteEndedAt(place, notes)].placement;
  for (const auto& [placed, source] : named) {
    if (release.dynamic && source->dynamic == release.dynamic && placed->placement.key == own.key) {
      own = placed->placement;
    }
  }
  Decibels sum = 0;
  for (const PlacedNote& note : notes) {
    sum += note.placement == own ? note.gain : 0;
  }
  return sum / static_cast<double>(std::ranges::count(notes, own, &PlacedNote::placement));
}

ServingRelease namedRelease(const HeardRelease& release, const Instrument& instrument,
                            std::span<const NamedNote> named, const std::set<int>& dynamics) {
  std::vector<Placement> places = placementsOf(instrument);
  std::ranges::sort(places, {}, &Placement::key);
  std::optional<int> key = keyByName(*release.source, named);
  if (const std::optional<int> heard = keyByEar(release.note, instrument.tuning);
      !key && heard && std::ranges::binary_search(places, *heard, {}, &Placement::key)) {
    key = heard;
  }
  // One of no key is a noise that all keys make.
  ServingRelease serving{release.note, key ? IntegerRange{*key, *key} : IntegerRange()};
  PlacedNote& placed = serving.note.placed;
  placed.placement.key = key.value_or(places[places.size() / 2].key);
  placed.placement.velocities = velocitiesByName(*release.source, placed.placement.key, named, dynamics);
  placed.gain = gainBesideNotes(*release.source, placed.placement, named, instrument.notes);
  serving.note.root = placed.placement.key;
  return serving;
}

/// With a copy on each key of a note that a sample is meant for, where none is within reach.
std::vector<UnplacedNote> spreadOverKeys(std::span<const ServingRelease> releases,
                                         const Instrument& instrument) {
  std::vector<UnplacedNote> all(releases.size());
  std::ranges::transform(releases, all.begin(), &ServingRelease::note);
  std::set<int> keys;
  for (const PlacedNote& note : instrument.notes) {
    keys.insert(note.placement.key);
  }
  for (const int key : keys) {
    const bool reached = std::ranges::any_of(all, [key](const UnplacedNote& note) {
      return std::abs(note.placed.placement.key - key) <= kReachOfReleaseSample;
    });
    for (const ServingRelease& release : releases) {
      if (!reached && release.keys.contains(key)) {
        UnplacedNote& copy = all.emplace_back(release.note);
        copy.root = key;
        copy.placed.placement.key = key;
        copy.placed.id = newNoteId();
      }
    }
  }
  return all;
}

}  // namespace

std::vector<UnplacedNote> placeReleases(std::span<const HeardRelease> releases, const BuiltInstrument& built,
                                        std::span<const NoteSource> sources) {
  const std::vector<NamedNote> named = namedNotesOf(built, sources);
  std::set<int> dynamics;
  for (const HeardRelease& release : releases) {
    if (const std::optional<int> dynamic = release.source->dynamic; dynamic && !release.source->mapped) {
      dynamics.insert(*dynamic);
    }
  }
  std::vector<ServingRelease> serving(releases.size());
  std::ranges::transform(releases, serving.begin(), [&](const HeardRelease& release) {
    const std::optional<SfzNote>& mapped = release.source->mapped;
    return mapped ? mappedRelease(release.note, *mapped, built.instrument.tuning)
                  : namedRelease(release, built.instrument, named, dynamics);
  });
  return spreadOverKeys(serving, built.instrument);
}

Seconds fadeUnder(std::span<const PlacedNote> releaseSamples) {
  const auto tails = std::ranges::count_if(releaseSamples, [](const PlacedNote& placed) {
    return placed.note->pitched && placed.keyOffset % 12 == 0;
  });
  return 2 * tails > std::ssize(releaseSamples) ? kFadeUnderTail : PlayingStyle().release;
}

}  // namespace wavematch
