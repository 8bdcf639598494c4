#include "core/io/audio/audio_reader.h"
#include "core/io/audio/wav_writer.h"
#include "core/io/project/project.h"
#include "core/system/paths.h"
#include "core/workflow/timbre/collection.h"

// Released functions that the product no longer calls. Each one's header says what to use instead.
namespace wavematch {
namespace {

AudioFile leftOf(AudioChannels audio) {
  return {std::move(audio.sound.channels.front()), audio.channels, std::move(audio.warnings), audio.channel};
}

}  // namespace

Harmonics readCycleFile(const Path& path) {
  return readCycleOrFrame(path).harmonics;
}

RecordingLink linkTo(const Path& path, const AudioFile& audio, Frames first, Frames count) {
  return {absolutePath(path), audio.channel, first, fingerprintOf(excerpt(audio.signal, first, count))};
}

AudioFile readLinkedRecording(const RecordingLink& link, const Note& note) {
  return leftOf(readLinkedChannels(link, note));
}

AudioFile linkedPartOf(AudioFile audio, const RecordingLink& link, const Note& note) {
  return leftOf(linkedChannelsOf(AudioChannels::of(std::move(audio)), link, note));
}

bool wouldClip(const Signal& signal, SampleFormat format) {
  return format != SampleFormat::Float && peakOf(signal.samples) > 1;
}

Collection<Stimuli> readStimuli(const std::vector<Path>& projects, TestKind kind, Progress& progress) {
  Collection<StereoStimuli> read = readStereoStimuli(projects, kind, progress);
  return {{std::make_move_iterator(read.items.begin()), std::make_move_iterator(read.items.end())},
          std::move(read.failures),
          std::move(read.warnings)};
}

}  // namespace wavematch
