#include "core/instrument/playable_instrument.h"

#include <numeric>
#include <utility>

#include "core/dsp/cancellation.h"
#include "core/dsp/parallel.h"
#include "core/instrument/traits.h"
#include "core/model/borrowed_zones.h"
#include "core/model/pitch_name.h"
#include "core/model/release_samples.h"
#include "core/model/stereo.h"

namespace wavematch {
namespace {

constexpr Index kMostSteeredOvertones = 384;

/// The same sound, with each harmonic that can be heard as an overtone, and no cycle beside them.
Note withAllHarmonicsListed(const Note& note) {
  return withEachSide(withHarmonicsListed(note, kMostSteeredOvertones), [](Note channel, Side) {
    channel.cycle.harmonics.assign(1, {});
    channel.cyclePoints = {};
    return channel;
  });
}

bool hasStereoNote(std::span<const PlacedNote> notes) {
  return std::ranges::any_of(notes, [](const PlacedNote& placed) { return isStereo(*placed.note); });
}

/// It is tuned as a note is, unless it has no pitch that fits its key. Then it only moves with the tuning.
Hertz pitchOfReleaseSample(const PlacedNote& placed, Hertz heard, Hertz tuning) {
  const int key = placed.placement.key - placed.keyOffset;
  const Hertz retuned = heard * kStandardTuning / tuning;
  return placed.note->pitched && std::abs(keyOfPitch(retuned) - key) < kFarthestMistuning ? pitchOfKey(key)
                                                                                          : retuned;
}

}  // namespace

PlayableInstrument::PlayableInstrument(Instrument instrument, int sampleRate,
                                       const PlayableInstrument* earlier)
    : sampleRate_(sampleRate),
      style_(instrument.style),
      blends_(true),
      entries_(instrument.notes.size()),
      zones_(zonesOf(placementsOf(instrument))),
      ownStereo_(hasStereoNote(instrument.notes) || hasStereoNote(instrument.releaseSamples)),
      stereo_(ownStereo_) {
  const std::span<const Entry> known =
      earlier != nullptr && earlier->sampleRate_ == sampleRate ? earlier->entries_ : std::span<const Entry>();
  std::ranges::transform(instrument.notes, entries_.begin(), [](const PlacedNote& placed) {
    return Entry{placed.note, nullptr, placed.gain, placed.keyOffset};
  });
  const std::vector<Index> noteOfEntry = levelBorrowedNotes(instrument.notes);
  forEachInParallel(std::ssize(instrument.notes), [&](Index i) {
    throwIfCancelled();
    const std::shared_ptr<const Note> note = std::move(instrument.notes[i].note);
    const auto found = std::ranges::find(known, note, [](const Entry& entry) { return entry.source.lock(); });
    entries_[i].prepared =
        found != known.end()
            ? found->prepared
            : std::make_shared<const PreparedNote>(PlayableNote(
                  outlineOf(*note), withAllHarmonicsListed(*note), sampleRate, NoiseLoops::Brief));
  });
  for (std::size_t i = instrument.notes.size(); i < entries_.size(); ++i) {
    entries_[i].prepared = entries_[noteOfEntry[i]].prepared;
  }
  if (!instrument.releaseSamples.empty()) {
    prepareReleaseSamples(instrument, known.empty() ? nullptr : earlier);
  }
}

void PlayableInstrument::prepareReleaseSamples(const Instrument& instrument,
                                               const PlayableInstrument* earlier) {
  releaseZones_ = zonesOf(placementsOf({instrument.releaseSamples}));
  releaseSamples_.resize(instrument.releaseSamples.size());
  const auto known = earlier != nullptr ? earlier->releaseSamples_ : std::span<const ReleaseSample>();
  const auto prepare = [&](const std::shared_ptr<const Note>& source) {
    const auto found =
        std::ranges::find(known, source, [](const ReleaseSample& one) { return one.entry.source.lock(); });
    if (found != known.end()) {
      return found->entry.prepared;
    }
    Note note = *source;
    note.sustain = {.held = false};
    return std::make_shared<const PreparedNote>(
        PlayableNote(outlineOf(note), note, sampleRate_, NoiseLoops::Brief));
  };
  forEachInParallel(std::ssize(releaseSamples_), [&](Index i) {
    throwIfCancelled();
    const PlacedNote& placed = instrument.releaseSamples[i];
    const Entry entry{placed.note, prepare(placed.note), placed.gain};
    releaseSamples_[i] = {
        entry, placed.placement.key,
        pitchOfReleaseSample(placed, entry.prepared->playable.outline().pitch, instrument.tuning)};
  });
}

std::vector<Index> PlayableInstrument::levelBorrowedNotes(std::span<const PlacedNote> notes) {
  std::vector<Index> noteOfEntry(notes.size());
  std::iota(noteOfEntry.begin(), noteOfEntry.end(), 0);
  const auto levelOf = [&](Index i) {
    return loudestLevelOf(*notes[noteOfEntry[i]].note) + entries_[i].gain;
  };
  for (Zone& zone : zones_) {
    if (!zone.borrowed) {
      continue;
    }
    const Decibels rise = riseOfBorrowedZone(zone, zones_, levelOf);
    for (Index& take : zone.takes) {
      noteOfEntry.push_back(noteOfEntry[take]);
      Entry entry = entries_[std::exchange(take, std::ssize(entries_))];
      entry.gain = std::clamp(entry.gain + rise, -kLargestNoteGain, kLargestNoteGain);
      entries_.push_back(std::move(entry));
    }
  }
  return noteOfEntry;
}

PlayableInstrument::PlayableInstrument(const Note& note, int sampleRate, Formants formants,
                                       PlayingStyle style)
    : sampleRate_(sampleRate),
      style_(style),
      blends_(false),
      entries_(1),
      zones_(zonesOf(std::array{Placement()})),
      ownStereo_(wavematch::isStereo(note)),
      stereo_(ownStereo_) {
  const PlayableNote plain(note, sampleRate, formants);
  throwIfCancelled();
  // A controller may ask for legato at any time, and the audio thread cannot prepare a note.
  bothInParallel([&] { entries_.front().prepared = std::make_shared<const PreparedNote>(plain); },
                 [&] {
                   harmonicsApart_ = std::make_shared<const PreparedNote>(
                       PlayableNote(plain, note, withAllHarmonicsListed));
                 });
}

PlayableInstrument PlayableInstrument::toward(std::shared_ptr<const PlayableInstrument> second) const {
  PlayableInstrument both = *this;
  both.stereo_ = ownStereo_ || (second && second->ownStereo_);
  both.second_ = std::move(second);
  return both;
}

NearNote PlayableInstrument::withHarmonicsApart(NearNote note) const {
  note.note = harmonicsApart_ ? harmonicsApart_.get() : note.note;
  return note;
}

std::optional<NearNote> PlayableInstrument::releaseSampleOf(Hertz pitch, double velocity, Index take) const {
  const auto key = std::lround(keyOfPitch(pitch));
  const auto zone = std::ranges::find_if(releaseZones_, [&](const Zone& one) {
    return key >= one.lowKey && key <= one.highKey && std::lround(velocity) <= one.velocities.high;
  });
  if (zone == releaseZones_.end() || std::abs(key - zone->key) > kReachOfReleaseSample) {
    return std::nullopt;
  }
  const ReleaseSample& sample = releaseSamples_[zone->takes[take % std::ssize(zone->takes)]];
  return NearNote{sample.entry.prepared.get(), sample.pitch * pitch / pitchOfKey(sample.key),
                  sample.entry.gain, 1};
}

std::array<NearNote, 2> PlayableInstrument::layersAround(int key, Hertz pitch, double velocity, Index take,
                                                         LayerBlend blend) const {
  const auto layers = std::ranges::equal_range(zones_, key, {}, &Zone::key);
  const auto above = std::ranges::lower_bound(layers, velocity, {}, &Zone::velocity);
  const Zone& louder = above == layers.end() ? layers.back() : *above;
  const Zone& softer = above == layers.begin() ? layers.front() : *std::prev(above);
  const auto fromSofter = [&](double to) {
    return blend == LayerBlend::Even ? to - softer.velocity : std::log(to / softer.velocity);
  };
  const double share = &louder == &softer ? 1 : fromSofter(velocity) / fromSofter(louder.velocity);
  const auto neighbourIn = [&](const Zone& zone, double weight) {
    const Entry& entry = entries_[zone.takes[take % std::ssize(zone.takes)]];
    return NearNote{entry.prepared.get(), pitch / ratioOfCents(100.0 * entry.keyOffset), entry.gain, weight};
  };
  std::array both{neighbourIn(softer, 1 - share), neighbourIn(louder, share)};
  if (&louder == &softer || std::lround(velocity) >= louder.velocities.low) {
    std::swap(both[0], both[1]);
  }
  return both;
}

NearNotes PlayableInstrument::neighboursOf(Hertz pitch, double velocity, Index take, LayerBlend blend) const {
  // A key's pitch must not fall a hair beside the key.
  constexpr double kPartsOfKey = 1e6;
  const double key = std::round(kPartsOfKey * keyOfPitch(pitch)) / kPartsOfKey;
  const auto above = std::ranges::lower_bound(zones_, key, {}, &Zone::key);
  int far = above == zones_.end() ? zones_.back().key : above->key;
  int near = above == zones_.begin() ? far : std::prev(above)->key;
  if (far - key < key - near) {
    std::swap(near, far);
  }
  const double share = near == far ? 0 : (key - near) / (far - near);
  const auto [first, second] = layersAround(near, pitch, velocity, take, blend);
  const auto [third, fourth] = layersAround(far, pitch, velocity, take, blend);
  NearNotes neighbours{first, second, third, fourth};
  for (std::size_t i = 0; i < neighbours.size(); ++i) {
    neighbours.at(i).weight *= i < 2 ? 1 - share : share;
  }
  return neighbours;
}

}  // namespace wavematch
