#include "core/workflow/instruments/note_harvest.h"

#include <set>

#include "core/dsp/parallel.h"
#include "core/io/audio/sound_file.h"
#include "core/match/advice.h"
#include "core/model/background.h"
#include "core/model/pitch_name.h"
#include "core/workflow/instruments/left_out.h"
#include "core/workflow/instruments/maker_loop.h"
#include "core/workflow/instruments/pitch_settling.h"
#include "core/workflow/matching.h"
#include "core/workflow/opening.h"

namespace wavematch {
namespace {

constexpr std::size_t kFewestKeysOfScale = 3;
constexpr Sustain kPlayedOnce{.held = false};

OpenNote withMappedLoop(const OpenNote& open, const NoteSource& source, const SfzLoop& given) {
  const double rate = open.note.sampleRate;
  // A mix begins where its first voice does.
  const Frames skipped = source.mix.empty() ? 0 : source.mix.front().offset;
  const bool toItsEnd = given.end == 0 && given.start > 0;
  const TimeRange loop{(given.start - skipped) / rate,
                       toItsEnd ? kLongestSound : (given.end - skipped) / rate};
  return withLoopPlayedOn(
      open, given.loops == false ? Sustain{.held = false} : sustainOfLoop(open, loop, given.loops == true));
}

UnplacedNote mappedNoteOf(Note note, const Path& file, const SfzNote& mapped, const OpenNote& open) {
  note.sustain = open.note.sustain;
  note = underEnvelope(std::move(note), mapped.envelope);
  const bool asRecorded = note.frames == open.note.frames;
  UnplacedNote unplaced = unplacedNoteOf(std::move(note), asRecorded ? open.link : std::nullopt, file);
  unplaced.placed.placement = mapped.placement;
  unplaced.placed.gain = mapped.gain;
  unplaced.root = mapped.root;
  unplaced.placedBy = PlacedBy::Sfz;
  return unplaced;
}

/// Where a pitch is needed, one without it is not matched, since it will be left out.
UnplacedNote matchedNoteOf(const NoteSource& source, OpenNote open, const BuildOptions& options,
                           Progress& progress) {
  const bool ambiguous = !open.recording->otherPitches.empty();
  if (!source.mix.empty()) {
    open.link.reset();  // No file holds it.
  }
  if (source.mapped) {
    open = withMappedLoop(open, source, source.mapped->loop);
  }
  Note note = open.note;
  const bool silent = isSilent(*open.recording);
  if (silent && !options.needsPitch) {
    throw FileError(source.path, "it is silent");
  }
  note.pitched = note.pitched && !silent;
  if (note.pitched || !options.needsPitch) {
    // It is never played.
    note = withoutBackground(matchNote(*open.recording, note,
                                       {.options = {.points = kPointsAsNeeded},
                                        .layers = options.layers,
                                        .cyclePoints = options.cyclePoints},
                                       progress)
                                 .note);
  }
  UnplacedNote unplaced = source.mapped ? mappedNoteOf(std::move(note), source.path, *source.mapped, open)
                                        : unplacedNoteOf(std::move(note), open.link, source.path);
  unplaced.evidence.ambiguous = ambiguous;
  return unplaced;
}

/// It plays once, whatever its file says. One without a pitch is all noise, and so needs every layer.
UnplacedNote matchedReleaseOf(const NoteSource& source, OpenNote open, const BuildOptions& options,
                              Progress& progress) {
  if (isSilent(*open.recording)) {
    throw FileError(source.path, "it is silent");
  }
  if (!source.mix.empty()) {
    open.link.reset();
  }
  open.note.sustain = kPlayedOnce;
  Note note = withoutBackground(matchNote(*open.recording, open.note,
                                          {.options = {.points = kPointsAsNeeded},
                                           .layers = open.note.pitched ? options.layers : Layers::Full,
                                           .cyclePoints = options.cyclePoints},
                                          progress)
                                    .note);
  note.sustain = kPlayedOnce;
  return source.mapped ? mappedNoteOf(std::move(note), source.path, *source.mapped, open)
                       : unplacedNoteOf(std::move(note), open.link, source.path);
}

UnplacedNote noteOfProjectSource(const NoteSource& source, Layers layers) {
  UnplacedNote unplaced = noteOfProject(source.path, layers);
  if (!source.isRelease) {
    return unplaced;
  }
  Note note = *unplaced.placed.note;
  note.sustain = kPlayedOnce;
  return unplacedNoteOf(std::move(note), unplaced.placed.recording, source.path);
}

/// A file that is named after one key holds that note, whatever else is heard in it, unless it is a scale.
bool givesEachNote(const NoteSource& source, const Take& take) {
  std::set<Index> keys;
  for (const FoundNote& note : take.notes) {
    keys.insert(nearestWhole(keyOfPitch(note.pitch)));
  }
  return !source.mapped && take.notes.size() > 1 && (!take.clues.named || keys.size() >= kFewestKeysOfScale);
}

OpeningOptions openingOptionsFor(const NoteSource& source, const BuildOptions& options) {
  OpeningOptions opening{.channel = options.channel, .monoIfAlike = true, .mix = source.mix};
  if (source.mapped || source.isRelease) {
    // A player takes all of it, whatever it holds.
    opening.times = {0, kLongestSound};
    opening.keepsTake = false;
  }
  if (source.mapped) {
    if (const SampleVoice& voice = source.mapped->voices.front();
        source.mix.empty() && (voice.offset > 0 || voice.end)) {
      const double rate = SoundFile(source.path).sampleRate();
      opening.times = {voice.offset / rate, voice.end ? *voice.end / rate : kLongestSound};
    }
  }
  return opening;
}

bool soundsAt(const Recording& recording, Hertz pitch) {
  return recording.pitched && isOnSameKey(recording.pitch, pitch);
}

Opened openSourceAt(const NoteSource& source, const BuildOptions& options, Hertz pitch, Progress& progress) {
  OpeningOptions opening = openingOptionsFor(source, options);
  opening.pitch = pitch;
  opening.pitchNamesKey = true;
  Opened opened = openRecording(source.path, opening, progress);
  opened.open.note.namedKey.reset();
  return opened;
}

/// At the `expected` pitch, if the recording bears that out.
Opened openSource(const NoteSource& source, const BuildOptions& options, std::optional<Hertz> expected,
                  Progress& progress) {
  const OpeningOptions opening = openingOptionsFor(source, options);
  if (!expected) {
    return openRecording(source.path, opening, progress);
  }
  const auto betterPitch = [wanted = *expected](const Recording& recording) {
    return soundsAt(recording, wanted) ? std::nullopt : pitchBorneOut(recording, wanted);
  };
  Opened opened = openRecordingAndHearAgain(source.path, opening, betterPitch, progress);
  opened.open.note.namedKey.reset();
  return opened;
}

/// `advance` takes the share of this source that has just been done.
Harvest harvestRecording(const NoteSource& source, const BuildOptions& options, const Progress& whole,
                         const std::function<void(double)>& advance) {
  Progress progress(&whole);
  const std::optional<double> root =
      source.mapped && source.mapped->statesRoot ? source.mapped->root : std::nullopt;
  const Opened loudest =
      openSource(source, options, root ? std::optional(pitchOfKey(*root)) : std::nullopt, progress);
  Harvest harvest{.warnings = loudest.warnings};
  if (source.isRelease) {
    harvest.notes.push_back(matchedReleaseOf(source, loudest.open, options, progress));
    advance(1);
    return harvest;
  }
  const Take& heard = *loudest.open.take;
  if (givesEachNote(source, heard) && heard.frames < options.shortestScale * heard.sampleRate) {
    OpeningOptions opening = openingOptionsFor(source, options);
    opening.times = {0, kLongestSound};
    opening.keepsTake = false;
    const Opened all = openRecording(source.path, opening, progress);
    harvest = {.notes = {matchedNoteOf(source, all.open, options, progress)}, .warnings = all.warnings};
    advance(1);
    return harvest;
  }
  if (!givesEachNote(source, heard)) {
    harvest.notes.push_back(matchedNoteOf(source, loudest.open, options, progress));
    harvest.otherPitches = loudest.open.recording->otherPitches;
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

/// Only a fault of the file itself leaves it out. A lack of memory or of threads ends the whole work.
void workOnFile(const Path& path, Harvest& harvest, const std::function<void()>& work) {
  try {
    work();
  } catch (const FileError& error) {
    harvest.leftOut.emplace_back(error.what());
  } catch (const std::invalid_argument& cause) {
    harvest.leftOut.emplace_back(FileError(path, cause.what()).what());
  } catch (const std::bad_alloc&) {
    throw FileError(path, "out of memory");
  }
}

/// An SFZ file has had its say, and a project's pitch is its owner's.
void settleAmongNeighbours(std::span<const NoteSource> sources, std::span<Harvest> harvests,
                           const BuildOptions& options, const Progress& whole) {
  std::vector<Index> lone;
  std::vector<HeardPitch> heard;
  for (Index i = 0; i < std::ssize(sources); ++i) {
    if (harvests[i].notes.size() == 1 && !sources[i].mapped && !sources[i].isRelease) {
      const Note& note = *harvests[i].notes.front().placed.note;
      lone.push_back(i);
      heard.push_back({note.pitched ? std::optional(note.cycle.frequency) : std::nullopt,
                       harvests[i].otherPitches, sources[i].key});
    }
  }
  const std::vector<std::optional<Hertz>> expected = expectedPitchesOf(heard);
  const auto settle = [&](Index i) {
    const NoteSource& source = sources[lone[i]];
    const std::optional<Hertz> wanted = expected[i];
    if (!wanted || isProjectFile(source.path)) {
      return;
    }
    UnplacedNote& note = harvests[lone[i]].notes.front();
    bool settled = isOnSameKey(heard[i].pitch.value_or(1), *wanted);
    if (!settled) {
      Progress progress(&whole);
      const std::optional<Hertz> known = pitchOnKeyOf(heard[i].others, *wanted);
      const Opened again = known ? openSourceAt(source, options, *known, progress)
                                 : openSource(source, options, wanted, progress);
      settled = soundsAt(*again.open.recording, *wanted);
      note = settled ? matchedNoteOf(source, again.open, options, progress) : note;
    }
    note.evidence.asExpected = settled;
  };
  forEachInParallel(
      std::ssize(lone),
      [&](Index i) { workOnFile(sources[lone[i]].path, harvests[lone[i]], [&] { settle(i); }); },
      options.jobs);
}

}  // namespace

UnplacedNote unplacedNoteOf(Note note, std::optional<RecordingLink> link, const Path& file) {
  const NoteTraits traits = traitsOf(note);
  return {{.note = std::make_shared<const Note>(std::move(note)),
           .name = file.filename().string(),
           .recording = std::move(link)},
          traits,
          file};
}

UnplacedNote noteOfProject(const Path& path, Layers layers) {
  Project project = loadProject(path);
  if (project.note.frames == 0) {
    throw FileError(path, "the project's note has no length");
  }
  return unplacedNoteOf(upToLayer(std::move(project.note), layers), std::move(project.recording), path);
}

std::vector<Harvest> harvestAll(std::span<const NoteSource> sources, const BuildOptions& options,
                                Progress& progress) {
  std::vector<Harvest> harvests(sources.size());
  std::atomic<double> done = 0;
  const auto advance = [&](double share) {
    progress.report(std::min(1.0, (done += share) / std::ssize(sources)));
  };
  const auto harvestOne = [&](Index i) {
    progress.check();
    const NoteSource& source = sources[i];
    const bool project = !source.mapped && isProjectFile(source.path);
    workOnFile(source.path, harvests[i], [&] {
      harvests[i] = project ? Harvest{{noteOfProjectSource(source, options.layers)}}
                            : harvestRecording(source, options, progress, advance);
    });
    advance(project || harvests[i].notes.empty() ? 1 : 0);
  };
  forEachInParallel(std::ssize(sources), harvestOne, options.jobs);
  progress.check();
  settleAmongNeighbours(sources, harvests, options, progress);
  progress.check();
  return harvests;
}

}  // namespace wavematch
