#include "core/workflow/timbre/collection.h"

#include "core/analysis/notes/note_finder.h"
#include "core/analysis/stereo_recording.h"
#include "core/dsp/parallel.h"
#include "core/dsp/resample.h"
#include "core/io/project/project.h"
#include "core/model/folding.h"
#include "core/synth/synth.h"
#include "core/timbre/search/similarity.h"

namespace wavematch {
namespace {

/// `read(file, warnings)` gives a file's items.
template <typename Item, typename Read>
Collection<Item> collected(const std::vector<Path>& files, Progress& progress, Read read) {
  std::vector<Collection<Item>> parts(files.size());
  Collection<Item> all;
  all.failures =
      forEachFile(files, progress, [&](Index i) { parts[i].items = read(files[i], parts[i].warnings); });
  for (Collection<Item>& part : parts) {
    std::ranges::move(part.items, std::back_inserter(all.items));
    std::ranges::move(part.warnings, std::back_inserter(all.warnings));
  }
  return all;
}

Signal audibleOf(AudioFile audio, std::vector<std::string>& warnings) {
  warnings = std::move(audio.warnings);
  if (peakOf(audio.signal.samples) == 0) {
    throw std::invalid_argument("the sound is silent");
  }
  return std::move(audio.signal);
}

Note soundingNoteOf(const Path& project) {
  Note note = loadProject(project).note;
  if (note.frames == 0) {
    throw FileError(project, "the project's note has no length");
  }
  return note;
}

}  // namespace

AudioChannels readSoundChannels(const Path& path, Channel channel) {
  if (!isProjectFile(path)) {
    return readChannels(path, channel);
  }
  const Note note = soundingNoteOf(path);
  return {renderChannels(note), isStereo(note) ? 2 : 1};
}

AudioFile readSound(const Path& path, Channel channel) {
  return isProjectFile(path) ? AudioFile{render(foldedNote(soundingNoteOf(path))), 1, {}}
                             : readChannels(path, channel).folded();
}

std::vector<std::string> forEachFile(const std::vector<Path>& files, Progress& progress,
                                     const std::function<void(Index)>& work) {
  std::vector<std::string> failures(files.size());
  std::atomic<Index> done = 0;
  forEachInParallel(std::ssize(files), [&](Index i) {
    progress.check();
    failures[i] = failureOf(files[i], [&] { work(i); });
    progress.report(static_cast<double>(++done) / files.size());
  });
  std::erase(failures, "");
  return failures;
}

Collection<NamedEnvelopes> readEnvelopes(const std::vector<Path>& files, Index mostPoints,
                                         Progress& progress) {
  return collected<NamedEnvelopes>(
      files, progress, [&](const Path& file, std::vector<std::string>& warnings) {
        const Recording recording =
            analyseLoudestNote(audibleOf(readSound(file, kBothChannels), warnings)).recording;
        if (!recording.pitched) {
          throw std::invalid_argument("no pitch was found");
        }
        return std::vector<NamedEnvelopes>{
            {file.stem().string(), harmonicEnvelopes(recording.signal, recording.pitch, mostPoints)}};
      });
}

Corpus readCorpus(const std::vector<Path>& files, bool segmented, Progress& progress) {
  using Entry = std::pair<SoundPlace, Mfcc>;
  Collection<Entry> entries =
      collected<Entry>(files, progress, [&](const Path& file, std::vector<std::string>& warnings) {
        const Signal sound = resampled(audibleOf(readSound(file, kBothChannels), warnings), kMfccRate);
        if (!segmented) {
          return std::vector<Entry>{{{file}, mfccOfNote(sound)}};
        }
        std::vector<Entry> segments;
        for (const TimeRange times : onsetSegments(sound)) {
          progress.check();
          segments.emplace_back(SoundPlace{file, times}, mfccOf(excerpt(sound, times)));
        }
        return segments;
      });
  Corpus corpus{{{}, std::move(entries.failures), std::move(entries.warnings)}};
  for (auto& [place, mfcc] : entries.items) {
    corpus.items.push_back(std::move(place));
    corpus.mfccs.push_back(std::move(mfcc));
  }
  return corpus;
}

Collection<StereoStimuli> readStereoStimuli(const std::vector<Path>& projects, TestKind kind,
                                            Progress& progress) {
  return collected<StereoStimuli>(
      projects, progress, [&](const Path& file, std::vector<std::string>& warnings) {
        const Project project = loadProject(file);
        if (!project.recording) {
          throw std::invalid_argument("it has no recording to be tested against");
        }
        const Hertz pitch = project.note.cycle.frequency;
        AudioChannels audio = readLinkedChannels(*project.recording, project.note);
        warnings = std::move(audio.warnings);
        if (peakOfSound(audio.sound) == 0) {
          throw std::invalid_argument("the sound is silent");
        }
        const Recording recording = analyseChannels(
            std::move(audio.sound),
            isUsablePitch(pitch, project.note.sampleRate) ? std::optional(pitch) : std::nullopt);
        Progress unwatched;
        return std::vector{stereoStimuliOf(file.stem().string(), recording, project.note, kind, unwatched)};
      });
}

}  // namespace wavematch
