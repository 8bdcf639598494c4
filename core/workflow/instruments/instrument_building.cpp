#include "core/workflow/instruments/instrument_building.h"

#include <fmt/format.h>

#include <map>

#include "core/dsp/parallel.h"
#include "core/model/pitch_name.h"
#include "core/workflow/instruments/note_harvest.h"
#include "core/workflow/instruments/release_placing.h"

namespace wavematch {
namespace {

constexpr std::size_t kFewestNotesOfOffset = 3;
constexpr double kVarietyOfNewInstrument = 0.25;

bool hasPitch(const UnplacedNote& note) {
  return note.placed.note->pitched;
}

std::string whyNoNote(const Path& input, const std::vector<std::string>& leftOut) {
  const std::string first = leftOut.empty() ? "" : leftOut.front();
  const std::string ownName = input.string() + ": ";
  return first.starts_with(ownName) ? first.substr(ownName.size()) : "it gives no note to play. " + first;
}

void leaveOutUnpitched(std::vector<UnplacedNote>& notes, std::vector<std::string>& leftOut) {
  for (const UnplacedNote& note : notes) {
    if (!hasPitch(note)) {
      leftOut.push_back(note.file.string() + ": it has no clear pitch");
    }
  }
  std::erase_if(notes, std::not_fn(hasPitch));
}

/// An SFZ file may mean a note to sound at another key than its own, but hardly by other than octaves.
void settleOffset(UnplacedNote& note, Hertz tuning) {
  const double asPlayed = note.root.value_or(0) - keyOfPitch(note.traits.outline.pitch);
  // The file may or may not have put the tuning of its recordings right.
  const double asTuned = asPlayed - centsBetween(tuning, kStandardTuning) / 100;
  const double offset = std::ranges::min({asPlayed, asTuned}, {},
                                         [](double some) { return std::abs(std::remainder(some, 12)); });
  const double octaves = 12 * std::round(offset / 12);
  const bool byOctaves = std::abs(offset - octaves) < kFarthestMistuning;
  note.placed.keyOffset = static_cast<int>(
      std::lround(std::clamp<double>(byOctaves ? octaves : asPlayed, -kHighestKey, kHighestKey)));
  note.evidence.octavesFromRoot = byOctaves;
}

/// `commonOffset` tells whether most notes have the same offset as this one.
bool isPitchDoubtful(const UnplacedNote& note, bool commonOffset) {
  const PitchEvidence& evidence = note.evidence;
  if (!note.root) {
    return !evidence.asExpected.value_or(!evidence.ambiguous);
  }
  // An interval that most notes share is meant, as for a horn in F.
  return !commonOffset && (evidence.ambiguous ? note.placed.keyOffset != 0 : !evidence.octavesFromRoot);
}

void markDoubtfulPitches(std::span<UnplacedNote> notes) {
  std::map<int, std::size_t> counts;
  for (const UnplacedNote& note : notes) {
    ++counts[note.placed.keyOffset];
  }
  for (UnplacedNote& note : notes) {
    const std::size_t count = counts[note.placed.keyOffset];
    note.placed.doubtfulPitch =
        isPitchDoubtful(note, count >= kFewestNotesOfOffset && 2 * count > notes.size());
  }
}

void placeInto(BuiltInstrument& built, std::vector<UnplacedNote> notes, Hertz tuning,
               const Instrument& earlier = {}) {
  std::ranges::transform(notes, std::back_inserter(built.files), &UnplacedNote::file);
  std::ranges::transform(notes, std::back_inserter(built.traits), &UnplacedNote::traits);
  built.instrument = placeNotesAfter(earlier, std::move(notes), tuning);
}

UnplacedNote unplacedAgain(const PlacedNote& placed) {
  const Path folder = placed.recording ? placed.recording->path.parent_path() : Path();
  UnplacedNote note{placed, traitsOf(*placed.note), folder / placed.name, PlacedBy::Instrument};
  note.placed.gain = 0;
  return note;
}

void addReleaseSamples(BuiltInstrument& built, std::span<const HeardRelease> releases,
                       std::span<const NoteSource> sources) {
  std::vector<PlacedNote>& samples = built.instrument.releaseSamples;
  for (UnplacedNote& release : placeReleases(releases, built, sources)) {
    if (std::ssize(samples) == kMostInstrumentNotes) {
      built.leftOut.push_back(fmt::format("{}: an instrument holds at most {} release samples",
                                          release.file.string(), kMostInstrumentNotes));
      continue;
    }
    // Whatever pitch was heard in it, it then plays at about its own speed.
    settleOffset(release, built.instrument.tuning);
    samples.push_back(std::move(release.placed));
    built.releaseFiles.push_back(release.file);
  }
}

PlayingStyle styleOfNewInstrument(const Instrument& instrument, const NoteSources& sources) {
  PlayingStyle style = instrument.style;
  const bool hasReleases = !instrument.releaseSamples.empty();
  const bool mapped = std::ranges::any_of(sources.sources,
                                          [](const NoteSource& source) { return source.mapped.has_value(); });
  style.bendRange = sources.bendRange.value_or(style.bendRange);
  style.release =
      sources.release.value_or(hasReleases ? fadeUnder(instrument.releaseSamples) : style.release);
  style.ending = hasReleases || !mapped ? Ending::Recorded : Ending::Fade;
  style.variety = style.variety > 0 ? style.variety : kVarietyOfNewInstrument;
  return style;
}

}  // namespace

BuiltInstrument buildInstrument(const std::vector<Path>& inputs, const BuildOptions& options,
                                Progress& progress, const Instrument& earlier) {
  const NoteSources sources = noteSourcesOf(inputs);
  BuiltInstrument built = instrumentOfSources(sources, options, progress, earlier);
  built.warnings.insert(built.warnings.begin(), sources.warnings.begin(), sources.warnings.end());
  for (const std::string& name : sources.articulationsLeftOut) {
    built.leftOut.push_back(fmt::format("{}: its \"{}\" notes are left out, since they are another sound",
                                        inputs.front().string(), name));
  }
  return built;
}

BuiltInstrument instrumentOfSources(const NoteSources& sources, const BuildOptions& options,
                                    Progress& progress, const Instrument& earlier) {
  const std::vector<Path>& inputs = sources.inputs;
  const auto requireRoomFor = [&](std::size_t count) {
    if (count + earlier.notes.size() > kMostInstrumentNotes) {
      throw FileError(inputs.front(),
                      fmt::format("an instrument holds at most {} notes", kMostInstrumentNotes));
    }
  };
  requireRoomFor(sources.sources.size());
  BuiltInstrument built{.inputs = inputs};
  std::ranges::copy(sources.files, std::back_inserter(built.inputs));
  std::vector<UnplacedNote> notes;
  std::vector<HeardRelease> releases;
  std::vector<NoteSource> all = sources.sources;
  std::ranges::copy(sources.releaseSamples, std::back_inserter(all));
  std::vector<Harvest> harvests = harvestAll(all, options, progress);
  for (std::size_t i = 0; i < all.size(); ++i) {
    Harvest& harvest = harvests[i];
    if (!all[i].isRelease) {
      std::ranges::move(harvest.notes, std::back_inserter(notes));
    } else if (!harvest.notes.empty()) {
      releases.push_back({std::move(harvest.notes.front()), &all[i]});
    }
    std::ranges::move(harvest.leftOut, std::back_inserter(built.leftOut));
    std::ranges::move(harvest.warnings, std::back_inserter(built.warnings));
  }
  if (options.needsPitch || std::ranges::any_of(notes, hasPitch)) {
    leaveOutUnpitched(notes, built.leftOut);
  }
  for (const Path& path : sources.missing) {
    built.leftOut.push_back(path.string() + ": no such file");
  }
  for (const Path& path : sources.releasesLeftOut) {
    built.leftOut.push_back(path.string() + ": its name calls it the release of other notes");
  }
  if (notes.empty()) {
    throw FileError(inputs.front(), whyNoNote(inputs.front(), built.leftOut));
  }
  requireRoomFor(notes.size());
  const Hertz tuning = options.tuning.value_or(earlier.notes.empty() ? tuningOf(notes) : earlier.tuning);
  for (UnplacedNote& note : notes) {
    if (note.root) {
      settleOffset(note, tuning);
    }
  }
  markDoubtfulPitches(notes);
  std::ranges::transform(earlier.notes, std::inserter(notes, notes.begin()), unplacedAgain);
  placeInto(built, std::move(notes), tuning, earlier);
  if (earlier.notes.empty()) {
    built.instrument.releaseSamples.clear();  // Their notes are gone.
  }
  addReleaseSamples(built, releases, sources.sources);
  if (earlier.notes.empty()) {
    built.instrument.style = styleOfNewInstrument(built.instrument, sources);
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
