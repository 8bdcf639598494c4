#include "core/workflow/instruments/instrument_export.h"

#include <set>

#include "core/dsp/cancellation.h"
#include "core/dsp/parallel.h"
#include "core/instrument/steering.h"
#include "core/instrument/traits.h"
#include "core/io/exports/synth_formats.h"
#include "core/model/folding.h"
#include "core/model/pitch_name.h"
#include "core/model/release_samples.h"
#include "core/workflow/instruments/playing.h"

namespace wavematch {
namespace {

/// A sample that is yet to be rendered. Its note is `source`, or is steered from that one.
struct SamplePlan {
  Placement placement;
  Index source = 0;
  Index take = 0;
};

std::vector<SamplePlan> plansForEveryKey(const Instrument& instrument) {
  const std::vector<Zone> zones = zonesOf(placementsOf(instrument));
  std::vector<SamplePlan> plans;
  for (const Zone& zone : zones) {
    for (int key = std::max(zone.lowKey, zones.front().key); key <= std::min(zone.highKey, zones.back().key);
         ++key) {
      for (Index take = 0; take < std::ssize(zone.takes); ++take) {
        const Index source = zone.takes[take];
        plans.push_back({{key, instrument.notes[source].placement.velocities}, source, take});
      }
    }
  }
  return plans;
}

}  // namespace

std::vector<OutputFile> sfzOf(const Instrument& instrument, const Path& path, const SfzOptions& options,
                              Progress& progress) {
  const CancellationScope scope(&progress);
  std::vector<SamplePlan> plans;
  std::optional<PlayableInstrument> playable;
  if (options.everyKey && !instrument.notes.empty()) {
    plans = plansForEveryKey(instrument);
    playable.emplace(instrument, sampleRateOf(instrument));
  } else {
    for (const PlacedNote& placed : instrument.notes) {
      plans.push_back({placed.placement, std::ssize(plans)});
    }
  }
  std::vector<SfzSample> samples(plans.size());
  std::atomic<Index> done = 0;
  forEachInParallel(std::ssize(plans), [&](Index i) {
    const auto& [placement, source, take] = plans[i];
    const PlacedNote& placed = instrument.notes[source];
    if (playable && placement != placed.placement) {
      const NearNotes near =
          playable->neighboursOf(pitchOfKey(placement.key), placement.velocities.centre(), take);
      samples[i] = {loopedChannelsOf(steeredNoteOf(near)), placement, near.front().gain, placed.keyOffset};
    } else {
      samples[i] = {loopedChannelsOf(*placed.note), placement, placed.gain, placed.keyOffset,
                    loudestLevelOf(*placed.note)};
    }
    progress.report(static_cast<double>(++done) / std::ssize(plans));
  });
  if (instrument.style.ending == Ending::Recorded) {
    samples.resize(plans.size() + instrument.releaseSamples.size());
    forEachInParallel(std::ssize(instrument.releaseSamples), [&](Index i) {
      progress.check();
      const PlacedNote& placed = instrument.releaseSamples[i];
      Note note = *placed.note;
      note.sustain = {.held = false};
      samples[plans.size() + i] = {loopedChannelsOf(note), placed.placement, placed.gain,
                                   placed.keyOffset,       std::nullopt,     true};
    });
  }
  return sfzFilesOfMap(samples, instrument.style, path, options.format);
}

Instrument notesAround(Instrument instrument, Hertz pitch) {
  const double key = keyOfPitch(pitch);
  int below = -1;
  int above = kHighestKey + 1;
  for (const PlacedNote& placed : instrument.notes) {
    const int own = placed.placement.key;
    below = own <= key ? std::max(below, own) : below;
    above = own >= key ? std::min(above, own) : above;
  }
  std::set<int> wanted;
  for (const Zone& zone : zonesOf(placementsOf(instrument))) {
    if (zone.key == below || zone.key == above) {
      wanted.insert(instrument.notes[zone.takes.front()].placement.key);
    }
  }
  std::erase_if(instrument.notes,
                [&](const PlacedNote& placed) { return !wanted.contains(placed.placement.key); });
  std::erase_if(instrument.releaseSamples, [key](const PlacedNote& placed) {
    return std::abs(placed.placement.key - std::round(key)) > kReachOfReleaseSample;
  });
  return instrument;
}

Instrument withLayersOnly(Instrument instrument, Layers layers, bool mono) {
  for (PlacedNote* placed : notesAndReleaseSamplesOf(instrument)) {
    placed->note =
        std::make_shared<const Note>(upToLayer(mono ? foldedNote(*placed->note) : *placed->note, layers));
  }
  return instrument;
}

}  // namespace wavematch
