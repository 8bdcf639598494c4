#include "core/io/audio/audio_reader.h"

#include <fmt/format.h>

#include <array>
#include <numeric>

#include "core/dsp/cancellation.h"
#include "core/io/audio/sound_file.h"
#include "core/model/note.h"
#include "core/model/pitch_name.h"
#include "core/system/disk.h"

namespace wavematch {
namespace {

constexpr Frames kReadFrames = 4096;
constexpr float kLargestSample = 1e10F;
constexpr Frames kLongestCycle = 1 << 20;
constexpr Seconds kLongestSide = 600;  // It takes as much memory again as the signal.
constexpr Frames kUsualTableFrame = 2048;
constexpr Index kFewestUntaggedFrames = 8;    // A shorter file may well be one long period.
constexpr double kMostUnderTablePitch = 0.2;  // Of the RMS.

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

/// Samples in flat runs at the peak, near full scale.
Index clippedSamplesOf(std::span<const float> samples) {
  const float peak = peakOf(samples);
  Index clipped = 0;
  for (std::size_t i = 2; peak > 0.9F && i < samples.size(); ++i) {
    clipped +=
        std::abs(samples[i]) >= peak - 1e-4F && samples[i] == samples[i - 1] && samples[i] == samples[i - 2]
            ? 1
            : 0;
  }
  return clipped;
}

void addEnergies(std::span<const float> interleaved, std::vector<double>& energies) {
  for (std::size_t first = 0; first < interleaved.size(); first += energies.size()) {
    for (std::size_t c = 0; c < energies.size(); ++c) {
      energies[c] += square(interleaved[first + c]);
    }
  }
}

/// What is learnt of a file besides its one signal.
struct Findings {
  bool wantsSide = false;
  bool wantsBoth = false;
  std::vector<float> right{};  ///< If both were wanted, and there are two. The signal is then the left.
  FileClues clues{};
  std::vector<double> energies{};  ///< Each channel's, if there are several.
  std::optional<Frames> tableFrameLength{};
};

void appendSide(std::span<const float> interleaved, int channels, std::span<const float> mean,
                std::vector<float>& side) {
  const std::size_t start = side.size();
  side.resize(mean.size());
  for (std::size_t i = start; i < side.size(); ++i) {
    side[i] = interleaved[(i - start) * channels] - mean[i];
  }
}

void warnOfFlaws(AudioFile& audio, const Path& path, const SoundFile& file, Index broken,
                 std::span<const float> right) {
  const auto warn = [&](const std::string& text) { audio.warnings.push_back(path.string() + ": " + text); };
  if (const std::string damage = file.damage(); !damage.empty()) {
    warn(damage);
  }
  if (broken > 0) {
    warn(fmt::format("{} samples are not finite numbers and were read as silence", broken));
  }
  if (const Index clipped = clippedSamplesOf(audio.signal.samples) + clippedSamplesOf(right);
      clipped > 20 + audio.signal.frames() / 2000) {
    warn(fmt::format("it is clipped in {} samples, which adds harmonics that the sound did not have",
                     clipped));
  }
}

AudioFile readSamples(const Path& path, Channel channel, Findings& findings) {
  SoundFile file(path);
  if (file.sampleRate() < kLowestSampleRate || file.sampleRate() > kHighestSampleRate) {
    throw FileError(path, fmt::format("its sample rate, {} Hz, is outside {} to {} Hz", file.sampleRate(),
                                      kLowestSampleRate, kHighestSampleRate));
  }
  const bool stereo = findings.wantsBoth && file.channels() > 1;
  channel = stereo ? 1 : channel;
  if (channel && (*channel < 1 || *channel > file.channels())) {
    throw FileError(path, fmt::format("there is no channel {}: the file has {}", *channel, file.channels()));
  }
  AudioFile audio{{{}, file.sampleRate()}, file.channels(), {}, channel};
  const auto refuseIf = [&](bool tooLong) {
    if (tooLong) {
      throw FileError(path, "it is longer than the limit of 30 minutes");
    }
  };
  refuseIf(file.lastsBeyond(kLongestSound));
  audio.signal.samples.reserve(file.declaredFrames());
  findings.right.reserve(stereo ? file.declaredFrames() : 0);
  findings.clues = {{}, file.rootPitch(), pitchInName(path.stem().string()), file.loop()};
  findings.tableFrameLength = file.tableFrameLength();
  const bool keepsSide = findings.wantsSide && !channel && file.channels() > 1;
  if (keepsSide) {
    findings.clues.side.reserve(
        std::min<Frames>(file.declaredFrames(), nearestWhole(kLongestSide * file.sampleRate())));
  }
  std::vector<double>& energies = findings.energies;
  energies.assign(file.channels() > 1 && !stereo ? file.channels() : 0, 0);
  Index broken = 0;
  std::vector<float> block(kReadFrames * file.channels());
  while (const Frames count = file.read(block)) {
    throwIfCancelled();
    const std::span<float> samples = std::span(block).first(count * file.channels());
    broken += silenceBrokenSamples(samples);
    appendMono(samples, file.channels(), channel, audio.signal.samples);
    if (stereo) {
      appendMono(samples, file.channels(), 2, findings.right);
    }
    if (!energies.empty()) {
      addEnergies(samples, energies);
    }
    if (keepsSide && audio.signal.duration() <= kLongestSide) {
      appendSide(samples, file.channels(), audio.signal.samples, findings.clues.side);
    }
    refuseIf(audio.signal.duration() > kLongestSound);
  }
  if (audio.signal.samples.empty()) {
    throw FileError(path, "the file holds no audio");
  }

  warnOfFlaws(audio, path, file, broken, findings.right);
  return audio;
}

AudioFile readUncancelled(const Path& path, Channel channel, Findings& findings) {
  AudioFile audio = readSamples(path, channel, findings);
  const std::vector<double>& energies = findings.energies;
  const double ifUnrelated = std::reduce(energies.begin(), energies.end()) / square(audio.channels);
  if (!channel && !energies.empty() && energyOf(audio.signal.samples) < 0.1 * ifUnrelated &&
      isOrdinaryFile(path)) {
    const int loudest = 1 + static_cast<int>(std::ranges::max_element(energies) - energies.begin());
    audio = readSamples(path, loudest, findings);
    audio.warnings.push_back(fmt::format("{}: its channels cancel each other, so only channel {} was read",
                                         path.string(), loudest));
  }
  return audio;
}

AudioChannels readBoth(const Path& path, FileClues& clues) {
  Findings findings{.wantsBoth = true};
  AudioChannels audio = AudioChannels::of(readSamples(path, std::nullopt, findings));
  clues = std::move(findings.clues);
  if (audio.channels > 1) {
    audio.sound.channels.push_back({std::move(findings.right), audio.sound.sampleRate()});
    audio.channel = kBothChannels;
  }
  if (audio.channels > 2) {
    audio.warnings.push_back(
        fmt::format("{}: it has {} channels; the first two were taken", path.string(), audio.channels));
  }
  return audio;
}

/// A table with no tag is told by its length, and by having next to nothing that is slower than a frame.
bool isUntaggedTable(std::span<const float> samples) {
  const Index frames = std::ssize(samples) / kUsualTableFrame;
  if (frames < kFewestUntaggedFrames || std::ssize(samples) % kUsualTableFrame != 0) {
    return false;
  }
  const Harmonics all = harmonicsOfPeriod(samples);
  return rmsOf(Harmonics(all.begin(), all.begin() + frames / 2)) < kMostUnderTablePitch * rmsOf(all);
}

}  // namespace

AudioFile readExactChannel(const Path& path, Channel channel) {
  Findings findings;
  return readSamples(path, channel, findings);
}

AudioFile readAudioFile(const Path& path, Channel channel) {
  Findings findings;
  return readUncancelled(path, channel, findings);
}

AudioFile readWithClues(const Path& path, Channel channel, FileClues& clues) {
  Findings findings{.wantsSide = true};
  AudioFile audio = readUncancelled(path, channel, findings);
  clues = std::move(findings.clues);
  if (peakOf(clues.side) == 0) {
    clues.side = std::vector<float>();
  }
  return audio;
}

AudioChannels AudioChannels::of(AudioFile audio) {
  return {Sound::mono(std::move(audio.signal)), audio.channels, std::move(audio.warnings), audio.channel};
}

AudioFile AudioChannels::folded() && {
  return {foldedSound(std::move(sound)), channels, std::move(warnings), channel};
}

AudioChannels readChannels(const Path& path, Channel channel, FileClues& clues) {
  return channel == kBothChannels ? readBoth(path, clues)
                                  : AudioChannels::of(readWithClues(path, channel, clues));
}

AudioChannels readChannels(const Path& path, Channel channel) {
  FileClues unused;
  return channel == kBothChannels ? readBoth(path, unused) : AudioChannels::of(readAudioFile(path, channel));
}

AudioChannels readExactChannels(const Path& path, Channel channel) {
  return channel == kBothChannels ? readChannels(path) : AudioChannels::of(readExactChannel(path, channel));
}

CycleFile readCycleOrFrame(const Path& path) {
  Findings findings;
  const Signal whole = readUncancelled(path, std::nullopt, findings).signal;
  if (whole.frames() > kLongestCycle) {
    throw FileError(path, "it is too long to be a single cycle");
  }
  const Frames length =
      findings.tableFrameLength.value_or(isUntaggedTable(whole.samples) ? kUsualTableFrame : whole.frames());
  std::span<const float> period = whole.samples;
  CycleFile cycle;
  if (const Index frames = whole.frames() / length; frames > 1) {
    period = period.subspan(frames / 2 * length, length);
    cycle.warnings.push_back(fmt::format("{}: it is a wavetable of {} frames; frame {} is used as the cycle",
                                         path.string(), frames, frames / 2 + 1));
  }
  cycle.harmonics = harmonicsOfPeriod(period);
  if (rmsOf(cycle.harmonics) <= 1e-6 * peakOf(period)) {
    throw FileError(path, "the cycle is silent");
  }
  return cycle;
}

std::vector<Path> audioFilesIn(const Path& folder) {
  return filesIn(folder, audioExtensions(), "audio files");
}

std::span<const std::string_view> audioExtensions() {
  static constexpr std::array<std::string_view, 19> kExtensions{
      "wav", "wave", "aif",  "aiff", "aifc", "flac", "ogg", "oga", "opus", "mp3",
      "caf", "w64",  "rf64", "au",   "m4a",  "aac",  "wma", "wv",  "amr"};
  return kExtensions;
}

}  // namespace wavematch
