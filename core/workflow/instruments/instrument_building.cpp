#include "core/workflow/instruments/instrument_building.h"

#include <fmt/format.h>

#include <set>

#include "core/dsp/parallel.h"
#include "core/instrument/placing.h"
#include "core/io/audio/sound_file.h"
#include "core/match/advice.h"
#include "core/model/background.h"
#include "core/model/pitch_name.h"
#include "core/workflow/instruments/instrument_sources.h"
#include "core/workflow/instruments/left_out.h"
#include "core/workflow/instruments/maker_loop.h"
#include "core/workflow/matching.h"
#include "core/workflow/opening.h"

namespace wavematch {
namespace {

constexpr std::size_t kFewestKeysOfScale = 3;

/// What came of one source.
struct Harvest {
  std::vector<UnplacedNote> notes{};
  std::vector<std::string> leftOut{};
  std::vector<std::string> warnings{};
};

UnplacedNote unplacedNoteOf(Note note, std::optional<RecordingLink> link, const Path& file) {
  const NoteTraits traits = traitsOf(note);
  return {{.note = std::make_shared<const Note>(std::move(note)),
           .name = file.filename().string(),
           .recording = std::move(link)},
          traits,
          file};
}

/// One without a pitch is not matched, since it will be left out.
UnplacedNote matchedNoteOf(const NoteSource& source, const OpenNote& open, const BuildOptions& options,
                           Progress& progress) {
  Note note = open.note;
  note.pitched = note.pitched && !isSilent(*open.recording);
  if (note.pitched) {
    // It is never played.
    note = withoutBackground(matchNote(*open.recording, note,
                                       {.options = {.points = kPointsAsNeeded},
                                        .layers = options.layers,
                                        .cyclePoints = options.cyclePoints},
                                       progress)
                                 .note);
  }
  if (source.region) {
    const SfzRegion& region = *source.region;
    const double rate = note.sampleRate;
    note.sustain =
        region.loops == false
            ? Sustain{.held = false}
            : sustainOfLoop(open, {region.loopStart / rate, region.loopEnd / rate}, region.loops == true);
  }
  UnplacedNote unplaced = unplacedNoteOf(std::move(note), open.link, source.path);
  if (source.region) {
    unplaced.placed.placement = source.region->placement;
    unplaced.placed.gain = source.region->volume;
    unplaced.hasKey = unplaced.hasVelocities = true;
  }
  return unplaced;
}

/// A file that is named after one key holds that note, whatever else is heard in it, unless it is a scale.
bool givesEachNote(const NoteSource& source, const Take& take) {
  std::set<long> keys;
  for (const FoundNote& note : take.notes) {
    keys.insert(std::lrint(keyOfPitch(note.pitch)));
  }
  return !source.region && take.notes.size() > 1 && (!take.clues.named || keys.size() >= kFewestKeysOfScale);
}

OpeningOptions openingOptionsFor(const NoteSource& source, const BuildOptions& options) {
  OpeningOptions opening{.channel = options.channel, .monoIfAlike = true};
  if (source.region && (source.region->offset > 0 || source.region->end)) {
    const double rate = SoundFile(source.path).sampleRate();
    opening.times = {source.region->offset / rate,
                     source.region->end ? *source.region->end / rate : kLongestSound};
    opening.keepsTake = false;
  }
  return opening;
}

/// `advance` takes the share of this source that has just been done.
Harvest harvestRecording(const NoteSource& source, const BuildOptions& options, const Progress& whole,
                         const std::function<void(double)>& advance) {
  Progress progress(&whole);
  const Opened loudest = openRecording(source.path, openingOptionsFor(source, options), progress);
  Harvest harvest{.warnings = loudest.warnings};
  if (!givesEachNote(source, *loudest.open.take)) {
    harvest.notes.push_back(matchedNoteOf(source, loudest.open, options, progress));
    advance(1);
    return harvest;
  }
  const std::shared_ptr<const Take> take =
      readTake(source.path, openingOptionsFor(source, options), progress);
  harvest.leftOut = leftOutWarningsOn(source.path, *take);
  harvest.notes.resize(take->notes.size());
  forEachInParallel(std::ssize(take->notes), [&](Index i) {
    Progress own(&whole);
    harvest.notes[i] =
        matchedNoteOf(source, openExcerpt(take, {.times = take->notes[i].times}, own).open, options, own);
    advance(1.0 / std::ssize(take->notes));
  });
  return harvest;
}

UnplacedNote noteOfProject(const Path& path, Layers layers) {
  Project project = loadProject(path);
  if (project.note.frames == 0) {
    throw FileError(path, "the project's note has no length");
  }
  return unplacedNoteOf(upToLayer(std::move(project.note), layers), std::move(project.recording), path);
}

std::vector<Harvest> harvestAll(const std::vector<NoteSource>& sources, const BuildOptions& options,
                                Progress& progress) {
  std::vector<Harvest> harvests(sources.size());
  std::atomic<double> done = 0;
  const auto advance = [&](double share) { progress.report((done += share) / std::ssize(sources)); };
  const auto harvestOne = [&](Index i) {
    progress.check();
    const Path& path = sources[i].path;
    const bool project = !sources[i].region && isProjectFile(path);
    // Only a fault of the file itself leaves it out. A lack of memory or of threads ends the whole work.
    try {
      harvests[i] = project ? Harvest{{noteOfProject(path, options.layers)}}
                            : harvestRecording(sources[i], options, progress, advance);
      advance(project ? 1 : 0);
      return;
    } catch (const FileError& error) {
      harvests[i].leftOut.emplace_back(error.what());
    } catch (const std::invalid_argument& cause) {
      harvests[i].leftOut.emplace_back(FileError(path, cause.what()).what());
    } catch (const std::bad_alloc&) {
      throw FileError(path, "out of memory");
    }
    advance(1);
  };
  forEachInParallel(std::ssize(sources), harvestOne, options.jobs);
  progress.check();
  return harvests;
}

bool hasPitch(const UnplacedNote& note) {
  return note.placed.note->pitched;
}

void leaveOutUnpitched(std::vector<UnplacedNote>& notes, std::vector<std::string>& leftOut) {
  for (const UnplacedNote& note : notes) {
    if (!hasPitch(note)) {
      leftOut.push_back(note.file.string() + ": it has no clear pitch");
    }
  }
  std::erase_if(notes, std::not_fn(hasPitch));
}

/// For a note whose key an SFZ file has given.
int keyOffsetOf(const UnplacedNote& note, Hertz tuning) {
  const double offset =
      note.placed.placement.key - keyOfPitch(note.traits.outline.pitch * kStandardTuning / tuning);
  return std::abs(offset) < kFarthestMistuning
             ? 0
             : static_cast<int>(std::lround(std::clamp<double>(offset, -kHighestKey, kHighestKey)));
}

void placeInto(BuiltInstrument& built, std::vector<UnplacedNote> notes, Hertz tuning,
               const Instrument& earlier = {}) {
  std::ranges::transform(notes, std::back_inserter(built.files), &UnplacedNote::file);
  std::ranges::transform(notes, std::back_inserter(built.traits), &UnplacedNote::traits);
  built.instrument = placeNotesAfter(earlier, std::move(notes), tuning);
}

UnplacedNote unplacedAgain(const PlacedNote& placed) {
  const Path folder = placed.recording ? placed.recording->path.parent_path() : Path();
  UnplacedNote note{placed, traitsOf(*placed.note), folder / placed.name, true};
  note.placed.gain = 0;
  return note;
}

}  // namespace

BuiltInstrument buildInstrument(const std::vector<Path>& inputs, const BuildOptions& options,
                                Progress& progress, const Instrument& earlier) {
  const NoteSources sources = noteSourcesOf(inputs);
  const auto requireRoomFor = [&](std::size_t count) {
    if (count + earlier.notes.size() > kMostInstrumentNotes) {
      throw FileError(inputs.front(),
                      fmt::format("an instrument holds at most {} notes", kMostInstrumentNotes));
    }
  };
  requireRoomFor(sources.sources.size());
  BuiltInstrument built{.inputs = inputs, .warnings = sources.warnings};
  std::ranges::transform(sources.sources, std::back_inserter(built.inputs), &NoteSource::path);
  std::ranges::copy(sources.included, std::back_inserter(built.inputs));
  std::vector<UnplacedNote> notes;
  for (Harvest& harvest : harvestAll(sources.sources, options, progress)) {
    std::ranges::move(harvest.notes, std::back_inserter(notes));
    std::ranges::move(harvest.leftOut, std::back_inserter(built.leftOut));
    std::ranges::move(harvest.warnings, std::back_inserter(built.warnings));
  }
  leaveOutUnpitched(notes, built.leftOut);
  for (const Path& path : sources.releaseSamples) {
    built.inputs.push_back(path);
    built.leftOut.push_back(path.string() + ": its name calls it a release. To use it, add it by itself");
  }
  if (notes.empty()) {
    throw FileError(inputs.front(),
                    "it gives no note to play. " + (built.leftOut.empty() ? "" : built.leftOut.front()));
  }
  requireRoomFor(notes.size());
  const Hertz tuning = options.tuning.value_or(earlier.notes.empty() ? tuningOf(notes) : earlier.tuning);
  for (UnplacedNote& note : notes) {
    note.placed.keyOffset = note.hasKey ? keyOffsetOf(note, tuning) : 0;
  }
  std::ranges::transform(earlier.notes, std::inserter(notes, notes.begin()), unplacedAgain);
  placeInto(built, std::move(notes), tuning, earlier);
  if (earlier.notes.empty()) {
    built.instrument.style.release = sources.release.value_or(earlier.style.release);
  }
  return built;
}

BuiltInstrument instrumentOfProjects(const std::vector<Path>& projects,
                                     const std::optional<PlacedNote>& open) {
  std::vector<UnplacedNote> notes(projects.size());
  forEachInParallel(std::ssize(projects),
                    [&](Index i) { notes[i] = noteOfProject(projects[i], Layers::Full); });
  if (open) {
    notes.insert(notes.begin(), unplacedNoteOf(*open->note, open->recording, open->name));
  }
  BuiltInstrument built{.inputs = projects};
  if (std::ranges::any_of(notes, hasPitch)) {
    leaveOutUnpitched(notes, built.leftOut);
  }
  const Hertz tuning = tuningOf(notes);
  placeInto(built, std::move(notes), tuning);
  return built;
}

}  // namespace wavematch
