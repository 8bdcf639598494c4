#include "core/io/audio_reader.h"

#include <fmt/core.h>
#include <sndfile.h>

#include <array>
#include <mutex>

#include "core/model/note.h"

namespace wavematch {
namespace {

constexpr Frames kReadFrames = 4096;
constexpr float kLargestSample = 1e10F;
constexpr Frames kLongestCycle = 1 << 20;

using SoundFile = std::unique_ptr<SNDFILE, decltype([](SNDFILE* file) { sf_close(file); })>;

SoundFile openSoundFile(const Path& path, SF_INFO& info) {
  requireReadable(path);
  // libsndfile keeps the cause of a failed open in a global, and takes "-" for standard input.
  static std::mutex mutex;
  const std::scoped_lock lock(mutex);
  SoundFile file(sf_open(std::filesystem::absolute(path).c_str(), SFM_READ, &info));
  if (!file) {
    throw FileError(path, sf_error(nullptr) == SF_ERR_UNRECOGNISED_FORMAT
                              ? "not audio in a known format (WAV, AIFF, FLAC, Ogg, Opus or MP3)"
                              : fmt::format("cannot read the audio: {}", sf_strerror(nullptr)));
  }
  return file;
}

void appendMono(std::span<const float> interleaved, int channels, Channel channel, std::vector<float>& mono) {
  const Index start = std::ssize(mono);
  const Index count = std::ssize(interleaved) / channels;
  mono.resize(start + count);
  const int first = channel.value_or(1) - 1;
  const int last = channel.value_or(channels) - 1;
  const float share = 1.0F / static_cast<float>(last - first + 1);
  for (int c = first; c <= last; ++c) {
    for (Index i = 0; i < count; ++i) {
      mono[start + i] += share * interleaved[i * channels + c];
    }
  }
}

Index silenceBrokenSamples(std::span<float> samples) {
  Index broken = 0;
  for (float& sample : samples) {
    const bool sound = std::abs(sample) <= kLargestSample;
    broken += sound ? 0 : 1;
    sample = sound ? sample : 0;
  }
  return broken;
}

}  // namespace

AudioFile readAudioFile(const Path& path, Channel channel) {
  SF_INFO info{};
  const SoundFile file = openSoundFile(path, info);
  if (info.samplerate < kLowestSampleRate || info.samplerate > kHighestSampleRate) {
    throw FileError(path, fmt::format("its sample rate, {} Hz, is outside {} to {} Hz", info.samplerate,
                                      kLowestSampleRate, kHighestSampleRate));
  }
  if (channel && (*channel < 1 || *channel > info.channels)) {
    throw FileError(path, fmt::format("there is no channel {}: the file has {}", *channel, info.channels));
  }
  const auto requireWithinLimit = [&](Frames frames) {
    if (frames > kLongestSound * info.samplerate) {
      throw FileError(path, "it is longer than the limit of 30 minutes");
    }
  };
  const Frames declared = info.frames == SF_COUNT_MAX ? 0 : info.frames;
  requireWithinLimit(declared);

  AudioFile audio{{{}, info.samplerate}, info.channels, {}};
  audio.signal.samples.reserve(declared);
  std::vector<float> block(kReadFrames * info.channels);
  while (const Frames count = sf_readf_float(file.get(), block.data(), kReadFrames)) {
    appendMono(std::span(block).first(count * info.channels), info.channels, channel, audio.signal.samples);
    requireWithinLimit(audio.signal.frames());
  }
  if (audio.signal.samples.empty()) {
    throw FileError(path, "the file holds no audio");
  }
  // An MP3's length is only an estimate.
  if (audio.signal.frames() < declared && (info.format & SF_FORMAT_TYPEMASK) != SF_FORMAT_MPEG) {
    audio.warnings.push_back(fmt::format("{}: the file is cut off or damaged; read {} of {} frames",
                                         path.string(), audio.signal.frames(), declared));
  }
  if (const Index broken = silenceBrokenSamples(audio.signal.samples); broken > 0) {
    audio.warnings.push_back(
        fmt::format("{}: {} samples are not finite numbers and were read as silence", path.string(), broken));
  }
  return audio;
}

Harmonics readCycleFile(const Path& path) {
  const Signal period = readAudioFile(path).signal;
  if (period.frames() > kLongestCycle) {
    throw FileError(path, "it is too long to be a single cycle");
  }
  Harmonics harmonics = harmonicsOfPeriod(period.samples);
  if (rmsOf(harmonics) <= 1e-6 * peakOf(period.samples)) {
    throw FileError(path, "the cycle is silent");
  }
  return harmonics;
}

std::vector<Path> audioFilesIn(const Path& folder) {
  std::vector<Path> files;
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
    std::string extension = entry.path().extension().string();
    std::ranges::transform(extension, extension.begin(),
                           [](unsigned char letter) { return std::tolower(letter); });
    // Hidden files are a Mac's "._" companions more often than audio.
    if (!extension.empty() && std::ranges::count(audioExtensions(), extension.substr(1)) > 0 &&
        !entry.path().filename().string().starts_with('.') && !entry.is_directory(error)) {
      files.push_back(entry.path());
    }
  }
  if (files.empty()) {
    throw FileError(folder, error ? error.message() : "the folder holds no audio files");
  }
  std::ranges::sort(files);
  return files;
}

std::span<const std::string_view> audioExtensions() {
  static constexpr std::array<std::string_view, 14> kExtensions{
      "wav", "wave", "aif", "aiff", "aifc", "flac", "ogg", "oga", "opus", "mp3", "caf", "w64", "rf64", "au"};
  return kExtensions;
}

}  // namespace wavematch
