#include "core/workflow/opening.h"

#include <fmt/format.h>

#include <utility>

#include "core/analysis/notes/stages.h"
#include "core/dsp/cancellation.h"
#include "core/dsp/parallel.h"
#include "core/match/cycle/starting_note.h"
#include "core/model/edits/edits.h"
#include "core/model/folding.h"
#include "core/model/pitch_name.h"
#include "core/system/paths.h"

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
Take takeOf(const Path& path, const AudioChannels& audio) {
  Take take{absolutePath(path),       audio.channel,        audio.channels,
            audio.sound.sampleRate(), audio.sound.frames(), audio.warnings};
  take.waveSide = louderSideOf(audio.sound);
  return take;
}

/// A file that has been read. `signal` is to become the take's wave.
struct ReadFile {
  Take take;
  Signal signal;
};

ReadFile readFileOf(const Path& path, AudioChannels audio, FileClues clues) {
  ReadFile file{takeOf(path, audio), {}};
  std::vector<Signal>& channels = audio.sound.channels;
  if (file.take.waveSide == Side::Right) {
    std::ranges::reverse(channels);
  }
  file.signal = std::move(channels.front());
  file.take.clues = std::move(clues);
  if (audio.sound.isStereo()) {
    file.take.clues.side = std::move(channels.back().samples);
  }
  return file;
}

ReadFile readForOpening(const Path& path, const OpeningOptions& options) {
  FileClues clues;
  AudioChannels audio = options.mix.empty() ? readChannels(path, options.channel, clues)
                                            : readMix(options.mix, options.channel, clues);
  if (options.monoIfAlike && audio.sound.isStereo() && hasOneChannelOnly(audio.sound)) {
    audio.channel = audio.channels == 2 ? Channel() : 1;
    audio.sound = Sound::mono(audio.channel ? audio.sound.on(Side::Left) : meanOfChannels(audio.sound));
  }
  return readFileOf(path, std::move(audio), std::move(clues));
}

/// `wave` is the take's, or is to be.
Sound soundOfExcerpt(const Take& take, std::span<const float> wave, Excerpt range) {
  const auto partOf = [&](std::span<const float> samples) {
    Signal part{std::vector<float>(range.count), take.sampleRate};
    copyPadded(samples, range.first, part.samples);
    return part;
  };
  if (take.channel != kBothChannels) {
    return Sound::mono(partOf(wave));
  }
  return take.waveSide == Side::Left ? Sound::stereo(partOf(wave), partOf(take.clues.side))
                                     : Sound::stereo(partOf(take.clues.side), partOf(wave));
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

/// In a hall, one channel alone dips and swells as if new notes began, so stereo is folded to find them.
Signal foldedExcerptOf(const ReadFile& file, Excerpt range) {
  return foldedSound(soundOfExcerpt(file.take, file.signal.samples, range));
}

FoundNotes notesOf(const ReadFile& file, Excerpt range) {
  const PitchClues clues = cluesOf(file.take.clues, range.first);
  const bool asItIs = range.count == file.take.frames && file.take.channel != kBothChannels;
  return asItIs ? findNotes(file.signal, clues) : findNotes(foldedExcerptOf(file, range), clues);
}

ChosenNote loudestNoteOf(const ReadFile& file, std::optional<Hertz> pitch) {
  const Take& take = file.take;
  const PitchClues clues = cluesOf(take.clues, 0);
  if (take.channel != kBothChannels) {
    return analyseLoudestNote(file.signal, pitch, clues);
  }
  Sound whole = soundOfExcerpt(take, file.signal.samples, {0, take.frames});
  // Most files hold one note, and are spared the fold.
  if (std::optional<ChosenNote> lone = analyseLoneNote(whole, pitch, clues)) {
    return std::move(*lone);
  }
  ChosenNote chosen = analyseLoudestNote(foldedSound(std::move(whole)), pitch, clues);
  const Excerpt range{chosen.firstFrame, chosen.recording.signal.frames()};
  chosen.recording = analyseChannels(soundOfExcerpt(take, file.signal.samples, range), pitch,
                                     chosen.notes.size() > 1 ? PitchClues() : clues);
  return chosen;
}

void requireAudibleCycle(const Path& path, const Note& note) {
  const Harmonics all = foldedNote(note).cycle.harmonics;
  const Index audible = std::min(std::ssize(all), harmonicCount(note.cycle.frequency, note.sampleRate));
  if (rmsOf(Harmonics(all.begin(), all.begin() + audible)) < kLeastAudibleShare * rmsOf(all)) {
    throw FileError(
        path,
        "at this pitch the given cycle is too high to be heard; a cycle's file must hold one period only");
  }
}

/// `cycle`, as much later and weaker as the recording's `other` channel is than its `lead`.
Harmonics besideLead(const Harmonics& cycle, const Harmonics& lead, const Harmonics& other) {
  return scaled(shifted(cycle, bestShift(lead, other)), rmsOf(other) / rmsOf(lead));
}

Note firstNoteOf(const Recording& recording, const OpeningOptions& options) {
  Note note = startingNote(recording);
  note.cycle.frequency = options.pitch.value_or(recording.pitch);
  note.pitched = recording.pitched;
  if (diesAway(recording)) {
    note = withShape(note, CurveId::Amplitude, CurveShape::Exponential);
  }
  if (options.pitch && options.pitchNamesKey) {
    const KeyedPitch keyed = keyedPitchOf(*options.pitch, recording.pitch);
    note.namedKey = keyed.key;
    note.cycle.frequency = keyed.pitch;
  }
  if (!options.cycle.empty()) {
    // The cycle stays as its file has it, so the amplitude makes up for its level.
    const Harmonics lead = harmonicsOn(note, leadingSideOf(recording));
    const double gain = rmsOf(lead) / rmsOf(options.cycle);
    note.amplitude =
        mapped(note.amplitude, [gain](double value) { return std::min(kHighestGain, gain * value); });
    note = withEachSide(std::move(note), [&](Note channel, Side side) {
      const bool leads = side == leadingSideOf(recording) || gain == 0;
      channel.cycle = {channel.cycle.frequency,
                       leads ? options.cycle : besideLead(options.cycle, lead, channel.cycle.harmonics)};
      return channel;
    });
  }
  return note;
}

/// `recording` is the analysis of `asRead`, which begins at frame `first` of the take.
Opened openedFrom(std::shared_ptr<const Take> take, Frames first, Sound asRead, Recording recording,
                  const OpeningOptions& options) {
  Opened opened{.open = {}, .warnings = take->warnings};
  bothInParallel([&] { opened.open.note = firstNoteOf(recording, options); },
                 [&] { opened.open.link = {take->path, take->channel, first, fingerprintOfSound(asRead)}; });
  opened.open.note.sustain.loop = loopWithin(opened.open, take->clues.loop);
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

ReadFile readAndPrepare(const Path& path, const OpeningOptions& options, Progress& progress) {
  ReadFile file;
  bothInParallel([&] { file = readForOpening(path, options); }, [] { prepareMelPowers(kUsualRate); });
  progress.report(kShareOfReading);
  return file;
}

Opened openReadFile(const Path& path, ReadFile file, const OpeningOptions& options) {
  Take& take = file.take;
  Excerpt range = framesOf(path, take, options.times);
  requireUsablePitch(path, options.pitch, take.sampleRate);
  ChosenNote chosen;
  if (options.times) {
    if (options.keepsTake && range.count < take.frames) {
      take.notes = notesOf(file, {0, take.frames}).notes;
    }
    chosen.recording = analyseChannels(soundOfExcerpt(take, file.signal.samples, range), options.pitch,
                                       cluesOfExcerpt(take, range.first));
  } else {
    chosen = loudestNoteOf(file, options.pitch);
    range = {chosen.firstFrame, chosen.recording.signal.frames()};
    take.notes = chosen.notes;
  }
  const bool whole = range.count == take.frames;
  Sound asRead = whole && take.channel != kBothChannels ? Sound::mono(std::exchange(file.signal, {}))
                                                        : soundOfExcerpt(take, file.signal.samples, range);
  if (options.keepsTake && !whole) {
    take.wave = PeakedSamples(std::move(file.signal.samples));
  } else {
    take.clues.side = std::vector<float>();
  }
  Opened opened = openedFrom(std::make_shared<const Take>(std::move(take)), range.first, std::move(asRead),
                             std::move(chosen.recording), options);
  if (chosen.notes.size() > 1) {
    opened.loudest = chosen.notes[chosen.index];
  }
  return opened;
}

}  // namespace

Opened openRecording(const Path& path, const OpeningOptions& options, Progress& progress) {
  const CancellationScope scope(&progress);
  return openReadFile(path, readAndPrepare(path, options, progress), options);
}

Opened openRecordingAndHearAgain(const Path& path, const OpeningOptions& options,
                                 const std::function<std::optional<Hertz>(const Recording&)>& betterPitch,
                                 Progress& progress) {
  const CancellationScope scope(&progress);
  ReadFile file = readAndPrepare(path, options, progress);
  Opened opened = openReadFile(path, file, options);
  OpeningOptions again = options;
  again.pitch = betterPitch(*opened.open.recording);
  again.pitchNamesKey = true;
  if (again.pitch) {
    opened = openReadFile(path, std::move(file), again);
  }
  return opened;
}

std::shared_ptr<const Take> readTake(const Path& path, const OpeningOptions& options, Progress& progress) {
  const CancellationScope scope(&progress);
  ReadFile file = readForOpening(path, options);
  Take& take = file.take;
  progress.report(kShareOfReading);
  const Excerpt range = framesOf(path, take, options.times);
  requireUsablePitch(path, options.pitch, take.sampleRate);
  const FoundNotes found = notesOf(file, range);
  const auto inTake = [start = static_cast<double>(range.first) / take.sampleRate](TimeRange times) {
    return TimeRange{start + times.start, start + times.end};
  };
  for (FoundNote note : found.notes) {
    note.times = inTake(note.times);
    take.notes.push_back(note);
  }
  std::ranges::transform(found.unpitched, std::back_inserter(take.unpitched), inTake);
  std::ranges::transform(found.slight, std::back_inserter(take.slight), inTake);
  take.wave = PeakedSamples(std::move(file.signal.samples));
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
  Sound asRead = soundOfExcerpt(*take, take->wave.samples(), range);
  Recording recording = analyseChannels(asRead, options.pitch, cluesOfExcerpt(*take, range.first));
  return openedFrom(take, range.first, std::move(asRead), std::move(recording), options);
}

Opened openProject(const Path& path, Progress& progress) {
  const Project project = loadProject(path);
  if (project.note.frames == 0) {
    throw FileError(path, "the project's note has no length");
  }
  return openedProject(project, progress);
}

Opened openedProject(const Project& project, Progress& progress) {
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
  link.path = absolutePath(path);
  if (std::exchange(link.channel, channel) != channel) {
    link.fingerprint.clear();
  }
  AudioChannels audio = readExactChannels(link.path, link.channel);
  progress.report(kShareOfReading);
  Take take = takeOf(link.path, audio);
  if (std::llround(open.note.duration() * take.sampleRate) < take.frames) {
    ReadFile file = readFileOf(link.path, audio, {});
    file.take.notes = notesOf(file, {0, take.frames}).notes;
    take = std::move(file.take);
    take.wave = PeakedSamples(std::move(file.signal.samples));
  }
  audio = linkedChannelsOf(std::move(audio), link, open.note);
  const Frames recorded = link.recordedFramesOf(open.note.frames);
  link.fingerprint = fingerprintOfSound(
      withEachChannel(audio.sound, [recorded](const Signal& part) { return excerpt(part, 0, recorded); }));
  const Hertz pitch = open.note.cycle.frequency;
  const auto rough = isUsablePitch(pitch, open.note.sampleRate) ? std::optional(pitch) : std::nullopt;
  Recording recording = analyseChannels(std::move(audio.sound), rough);
  recording.pitched = recording.pitched && open.note.pitched;
  open.recording = std::make_shared<const Recording>(std::move(recording));
  open.link = link;
  open.take = std::make_shared<const Take>(std::move(take));
  return {std::move(open), std::move(audio.warnings)};
}

Opened withChannelChosen(OpenNote open, Channel channel, Progress& progress) {
  if (channel == kBothChannels) {
    open.note = stereoOf(channelOf(open.note, Side::Left), channelOf(open.note, Side::Right));
  } else {
    open.note = channel == 1 || channel == 2 ? channelOf(open.note, channel == 1 ? Side::Left : Side::Right)
                                             : foldedNote(open.note);
  }
  if (open.link && open.recording) {
    const Path path = open.link->path;
    return withRecordingAt(std::move(open), path, channel, progress);
  }
  if (open.link && std::exchange(open.link->channel, channel) != channel) {
    open.link->fingerprint.clear();
  }
  return {std::move(open)};
}

KeyedPitch keyedPitchOf(Hertz named, Hertz heard) {
  const auto key = static_cast<int>(nearestWhole(keyOfPitch(named)));
  return {key, keyOf(heard, key) == key ? heard : named};
}

TimeRange timesInTake(const OpenNote& open) {
  const Seconds start = open.link ? static_cast<double>(open.link->startFrame) / open.note.sampleRate : 0;
  const Frames frames = open.link ? open.link->recordedFramesOf(open.note.frames) : open.note.frames;
  return {start, start + static_cast<double>(frames) / open.note.sampleRate};
}

TimeRange loopWithin(const OpenNote& open, TimeRange inTake) {
  const Seconds start = timesInTake(open).start;
  const Seconds latestEnd = (open.note.frames + 1.0) / open.note.sampleRate;
  const TimeRange loop{inTake.start - start, inTake.end - start};
  return !loop.empty() && loop.start >= 0 && loop.end <= latestEnd ? loop : TimeRange();
}

void requireUsablePitch(const Path& path, std::optional<Hertz> pitch, int sampleRate) {
  if (pitch && !isUsablePitch(*pitch, sampleRate)) {
    throw FileError(path, fmt::format("a pitch of {:.0f} Hz is too high for its sample rate", *pitch));
  }
}

}  // namespace wavematch
