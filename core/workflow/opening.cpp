#include "core/workflow/opening.h"

#include <fmt/format.h>

#include <utility>

#include "core/dsp/cancellation.h"
#include "core/dsp/parallel.h"
#include "core/match/starting_note.h"
#include "core/model/pitch_name.h"

namespace wavematch {
namespace {

constexpr int kUsualRate = 44100;
constexpr double kShareOfReading = 0.25;
constexpr double kLeastAudibleShare = 0.03;  // Of a cycle's RMS.

struct Excerpt {
  Frames first = 0;
  Frames count = 0;
};

/// Without its notes and its wave.
Take takeOf(const Path& path, const AudioFile& audio) {
  return {std::filesystem::absolute(path), audio.channel,         audio.channels,
          audio.signal.sampleRate,         audio.signal.frames(), audio.warnings};
}

Excerpt framesOf(const Path& path, const Take& take, std::optional<TimeRange> times) {
  const Frames first = times ? std::llround(times->start * take.sampleRate) : 0;
  const Frames end =
      times ? std::min<Frames>(take.frames, std::llround(times->end * take.sampleRate)) : take.frames;
  if (first >= end) {
    throw FileError(path, fmt::format("nothing lies between that start and end: it is {:.3f} s long",
                                      static_cast<double>(take.frames) / take.sampleRate));
  }
  return {first, end - first};
}

PitchClues cluesOf(const FileClues& clues, Frames first) {
  return PitchClues{clues.side, clues.root, clues.named}.from(first);
}

/// A root or a name is of the whole file, and says nothing of one note among several.
PitchClues cluesOfExcerpt(const Take& take, Frames first) {
  const PitchClues all = cluesOf(take.clues, first);
  return take.notes.size() > 1 ? PitchClues{all.side} : all;
}

void requireAudibleCycle(const Path& path, const Note& note) {
  const Harmonics& all = note.cycle.harmonics;
  const Index audible = std::min(std::ssize(all), harmonicCount(note.cycle.frequency, note.sampleRate));
  if (rmsOf(Harmonics(all.begin(), all.begin() + audible)) < kLeastAudibleShare * rmsOf(all)) {
    throw FileError(
        path,
        "at this pitch the given cycle is too high to be heard; a cycle's file must hold one period only");
  }
}

Note firstNoteOf(const Recording& recording, const OpeningOptions& options) {
  Note note = startingNote(recording);
  note.cycle.frequency = options.pitch.value_or(recording.pitch);
  note.pitched = recording.pitched;
  if (options.pitch && options.pitchNamesKey) {
    const KeyedPitch keyed = keyedPitchOf(*options.pitch, recording.pitch);
    note.namedKey = keyed.key;
    note.cycle.frequency = keyed.pitch;
  }
  if (!options.cycle.empty()) {
    // The cycle stays as its file has it, so the amplitude makes up for its level.
    const double gain = rmsOf(note.cycle.harmonics) / rmsOf(options.cycle);
    note.amplitude =
        mapped(note.amplitude, [gain](double value) { return std::min(kHighestGain, gain * value); });
    note.cycle = {note.cycle.frequency, options.cycle};
  }
  return note;
}

/// `recording` is the analysis of `asRead`, which begins at frame `first` of the take.
Opened openedFrom(std::shared_ptr<const Take> take, Frames first, Signal asRead, Recording recording,
                  const OpeningOptions& options) {
  Opened opened{.open = {}, .warnings = take->warnings};
  bothInParallel([&] { opened.open.note = firstNoteOf(recording, options); },
                 [&] { opened.open.link = {take->path, take->channel, first, fingerprintOf(asRead)}; });
  if (!options.cycle.empty()) {
    requireAudibleCycle(take->path, opened.open.note);
  }
  if (recording.hum) {
    opened.withHum = std::move(asRead);
  }
  opened.open.recording = std::make_shared<const Recording>(std::move(recording));
  opened.open.take = std::move(take);
  return opened;
}

}  // namespace

Opened openRecording(const Path& path, const OpeningOptions& options, Progress& progress) {
  const CancellationScope scope(&progress);
  FileClues clues;
  AudioFile audio;
  bothInParallel([&] { audio = readWithClues(path, options.channel, clues); },
                 [] { prepareMelPowers(kUsualRate); });
  progress.report(kShareOfReading);
  Take take = takeOf(path, audio);
  take.clues = std::move(clues);
  Excerpt range = framesOf(path, take, options.times);
  requireUsablePitch(path, options.pitch, take.sampleRate);

  ChosenNote chosen;
  if (options.times) {
    if (options.keepsTake && range.count < take.frames) {
      take.notes = findNotes(audio.signal, cluesOf(take.clues, 0)).notes;
    }
    chosen.recording = analyseRecording(excerpt(audio.signal, range.first, range.count), options.pitch,
                                        cluesOfExcerpt(take, range.first));
  } else {
    chosen = analyseLoudestNote(audio.signal, options.pitch, cluesOf(take.clues, 0));
    range = {chosen.firstFrame, chosen.recording.signal.frames()};
    take.notes = chosen.notes;
  }
  const bool whole = range.count == take.frames;
  Signal asRead = whole ? std::exchange(audio.signal, {}) : excerpt(audio.signal, range.first, range.count);
  if (options.keepsTake) {
    take.wave = PeakedSamples(std::move(audio.signal.samples));
  }
  if (take.wave.samples().empty()) {
    take.clues.side = std::vector<float>();
  }
  Opened opened = openedFrom(std::make_shared<const Take>(std::move(take)), range.first, std::move(asRead),
                             std::move(chosen.recording), options);
  if (chosen.notes.size() > 1) {
    opened.loudest = chosen.notes[chosen.index];
  }
  return opened;
}

std::shared_ptr<const Take> readTake(const Path& path, const OpeningOptions& options, Progress& progress) {
  const CancellationScope scope(&progress);
  FileClues clues;
  AudioFile audio = readWithClues(path, options.channel, clues);
  progress.report(kShareOfReading);
  Take take = takeOf(path, audio);
  take.clues = std::move(clues);
  const Excerpt range = framesOf(path, take, options.times);
  requireUsablePitch(path, options.pitch, take.sampleRate);
  const PitchClues fromStart = cluesOf(take.clues, range.first);
  const FoundNotes found = range.count == take.frames
                               ? findNotes(audio.signal, fromStart)
                               : findNotes(excerpt(audio.signal, range.first, range.count), fromStart);
  const auto inTake = [start = static_cast<double>(range.first) / take.sampleRate](TimeRange times) {
    return TimeRange{start + times.start, start + times.end};
  };
  for (FoundNote note : found.notes) {
    note.times = inTake(note.times);
    take.notes.push_back(note);
  }
  std::ranges::transform(found.unpitched, std::back_inserter(take.unpitched), inTake);
  std::ranges::transform(found.slight, std::back_inserter(take.slight), inTake);
  take.wave = PeakedSamples(std::move(audio.signal.samples));
  return std::make_shared<const Take>(std::move(take));
}

Opened openExcerpt(const std::shared_ptr<const Take>& take, const OpeningOptions& options,
                   Progress& progress) {
  if (take->wave.samples().empty()) {
    OpeningOptions again = options;
    again.channel = take->channel;
    return openRecording(take->path, again, progress);
  }
  const CancellationScope scope(&progress);
  const Excerpt range = framesOf(take->path, *take, options.times);
  Signal asRead{std::vector<float>(range.count), take->sampleRate};
  copyPadded(take->wave.samples(), range.first, asRead.samples);
  Recording recording = analyseRecording(asRead, options.pitch, cluesOfExcerpt(*take, range.first));
  return openedFrom(take, range.first, std::move(asRead), std::move(recording), options);
}

Opened openProject(const Path& path, Progress& progress) {
  const Project project = loadProject(path);
  if (project.note.frames == 0) {
    throw FileError(path, "the project's note has no length");
  }
  Opened opened{{project.note, nullptr, project.recording}};
  if (project.recording) {
    try {
      opened = withRecordingAt(opened.open, project.recording->path, project.recording->channel, progress);
    } catch (const FileError& error) {
      opened.recordingProblem = error.what();
    }
  }
  return opened;
}

Opened withRecordingAt(OpenNote open, const Path& path, Channel channel, Progress& progress) {
  const CancellationScope scope(&progress);
  RecordingLink link = open.link.value_or(RecordingLink{});
  link.path = std::filesystem::absolute(path);
  if (std::exchange(link.channel, channel) != channel) {
    link.fingerprint.clear();
  }
  AudioFile audio = readExactChannel(link.path, link.channel);
  progress.report(kShareOfReading);
  Take take = takeOf(link.path, audio);
  if (std::llround(open.note.duration() * take.sampleRate) < take.frames) {
    take.notes = findNotes(audio.signal);
    take.wave = PeakedSamples(audio.signal.samples);
  }
  audio = linkedPartOf(std::move(audio), link, open.note);
  link.fingerprint = fingerprintOf(audio.signal);
  const Hertz pitch = open.note.cycle.frequency;
  const auto rough = isUsablePitch(pitch, open.note.sampleRate) ? std::optional(pitch) : std::nullopt;
  Recording recording = analyseRecording(std::move(audio.signal), rough);
  recording.pitched = recording.pitched && open.note.pitched;
  open.recording = std::make_shared<const Recording>(std::move(recording));
  open.link = link;
  open.take = std::make_shared<const Take>(std::move(take));
  return {std::move(open), std::move(audio.warnings)};
}

KeyedPitch keyedPitchOf(Hertz named, Hertz heard) {
  const auto key = static_cast<int>(std::lrint(keyOfPitch(named)));
  return {key, keyOf(heard, key) == key ? heard : named};
}

TimeRange timesInTake(const OpenNote& open) {
  const Seconds start = open.link ? static_cast<double>(open.link->startFrame) / open.note.sampleRate : 0;
  return {start, start + open.note.duration()};
}

void requireUsablePitch(const Path& path, std::optional<Hertz> pitch, int sampleRate) {
  if (pitch && !isUsablePitch(*pitch, sampleRate)) {
    throw FileError(path, fmt::format("a pitch of {:.0f} Hz is too high for its sample rate", *pitch));
  }
}

}  // namespace wavematch
