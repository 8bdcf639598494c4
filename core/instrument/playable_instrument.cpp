#include "core/instrument/playable_instrument.h"

#include <utility>

#include "core/dsp/cancellation.h"
#include "core/dsp/parallel.h"
#include "core/instrument/traits.h"
#include "core/model/borrowed_zones.h"
#include "core/model/pitch_name.h"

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

}  // namespace

PlayableInstrument::PlayableInstrument(const Instrument& instrument, int sampleRate,
                                       const PlayableInstrument* earlier)
    : sampleRate_(sampleRate),
      style_(instrument.style),
      blends_(true),
      entries_(instrument.notes.size()),
      zones_(zonesOf(placementsOf(instrument))) {
  const std::span<const Entry> known =
      earlier != nullptr && earlier->sampleRate_ == sampleRate ? earlier->entries_ : std::span<const Entry>();
  forEachInParallel(std::ssize(entries_), [&](Index i) {
    throwIfCancelled();
    const PlacedNote& placed = instrument.notes[i];
    const auto found = std::ranges::find(known, placed.note, &Entry::source);
    entries_[i] = {placed.note,
                   found != known.end() ? found->prepared
                                        : std::make_shared<const PreparedNote>(PlayableNote(
                                              outlineOf(*placed.note), withAllHarmonicsListed(*placed.note),
                                              sampleRate, NoiseLoops::Brief)),
                   placed.gain, placed.keyOffset};
  });
  levelBorrowedNotes();
}

void PlayableInstrument::levelBorrowedNotes() {
  const auto levelOf = [this](Index i) { return loudestLevelOf(*entries_[i].source) + entries_[i].gain; };
  for (Zone& zone : zones_) {
    if (!zone.borrowed) {
      continue;
    }
    const Decibels rise = riseOfBorrowedZone(zone, zones_, levelOf);
    for (Index& take : zone.takes) {
      Entry entry = entries_[std::exchange(take, std::ssize(entries_))];
      entry.gain = std::clamp(entry.gain + rise, -kLargestNoteGain, kLargestNoteGain);
      entries_.push_back(std::move(entry));
    }
  }
}

PlayableInstrument::PlayableInstrument(const Note& note, int sampleRate, Formants formants,
                                       PlayingStyle style)
    : sampleRate_(sampleRate),
      style_(style),
      blends_(false),
      entries_{{nullptr, std::make_shared<const PreparedNote>(PlayableNote(note, sampleRate, formants))}},
      zones_(zonesOf(std::array{Placement()})) {}

bool PlayableInstrument::isStereo() const {
  return std::ranges::any_of(
      entries_, [](const Entry& entry) { return entry.prepared->playable.rightSynth().has_value(); });
}

std::array<NearNote, 2> PlayableInstrument::layersAround(int key, Hertz pitch, double velocity,
                                                         Index take) const {
  const auto layers = std::ranges::equal_range(zones_, key, {}, &Zone::key);
  const auto above = std::ranges::lower_bound(layers, velocity, {}, &Zone::velocity);
  const Zone& louder = above == layers.end() ? layers.back() : *above;
  const Zone& softer = above == layers.begin() ? layers.front() : *std::prev(above);
  // The timbre keeps step with the level in decibels.
  const double share =
      &louder == &softer ? 1
                         : std::log(velocity / softer.velocity) / std::log(louder.velocity / softer.velocity);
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

NearNotes PlayableInstrument::neighboursOf(Hertz pitch, double velocity, Index take) const {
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
  const auto [first, second] = layersAround(near, pitch, velocity, take);
  const auto [third, fourth] = layersAround(far, pitch, velocity, take);
  NearNotes neighbours{first, second, third, fourth};
  for (std::size_t i = 0; i < neighbours.size(); ++i) {
    neighbours.at(i).weight *= i < 2 ? 1 - share : share;
  }
  return neighbours;
}

}  // namespace wavematch
