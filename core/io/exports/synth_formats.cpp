#include "core/io/exports/synth_formats.h"

#include <fmt/format.h>

#include <bit>

#include "core/io/bytes.h"
#include "core/model/borrowed_zones.h"
#include "core/model/pitch_name.h"
#include "core/model/release_samples.h"

namespace wavematch {
namespace {

/// libsndfile would round the chunk's size, and a sample's tuning to whole cents.
std::string withChunk(std::string wav, std::string_view name, std::string payload) {
  payload.resize(payload.size() + payload.size() % 2, ' ');  // Vital loses its way at a pad byte.
  std::string chunk(name);
  appendBytes(chunk, static_cast<std::uint32_t>(payload.size()));
  std::size_t at = 12;
  while (wav.compare(at, 4, "data") != 0) {
    at += 8 + (numberOfBytes(wav.substr(at + 4, 4)) + 1) / 2 * 2;
  }
  wav.insert(at, chunk + payload);
  std::string size;
  appendBytes(size, static_cast<std::uint32_t>(wav.size() - 8));
  return wav.replace(4, 4, size);
}

std::string wordsOf(std::initializer_list<std::int64_t> words) {
  std::string bytes;
  for (const std::int64_t word : words) {
    appendBytes(bytes, static_cast<std::uint32_t>(word));
  }
  return bytes;
}

/// SFZ has no way to quote a name, so whatever it might read as an opcode, a header or a comment goes.
std::string plainName(std::string name) {
  for (char& letter : name) {
    const auto code = static_cast<unsigned char>(letter);
    letter = code >= 128 || std::isalnum(code) != 0 || letter == '-' ? letter : '_';
  }
  return name;
}

/// Names that `plainName` makes alike are told apart by a checksum (FNV-1a).
std::string sampleFolderOf(const Path& instrument) {
  const std::string stem = instrument.stem().string();
  const std::string plain = plainName(stem);
  std::uint32_t checksum = 2166136261U;
  for (const char letter : stem) {
    checksum = (checksum ^ static_cast<unsigned char>(letter)) * 16777619U;
  }
  return plain == stem ? plain + "-samples" : fmt::format("{}-{:08x}-samples", plain, checksum);
}

/// `take` counts from 1. More takes than sfizz can count are drawn by lot.
std::string turnOpcodes(std::size_t take, std::size_t takes) {
  constexpr std::size_t kLongestSequence = 100;
  if (takes > kLongestSequence) {
    return fmt::format("lorand={:.6f} hirand={:.6f}\n", (take - 1.0) / takes, 1.0 * take / takes);
  }
  return takes > 1 ? fmt::format("seq_length={} seq_position={}\n", takes, take) : "";
}

std::string withFrameLength(std::string wav, Index length) {
  // Surge takes any `clm ` chunk to mean 2048 samples.
  if (length == 2048) {
    wav = withChunk(std::move(wav), "clm ", "<!>2048 10000000 wavetable (Wavematch)");
  }
  return withChunk(std::move(wav), "srge", wordsOf({1, length}));
}

std::string loopOpcodes(const LoopedSample& sample) {
  return sample.looped() ? fmt::format("loop_mode=loop_continuous loop_start={} loop_end={}",
                                       sample.loopStart, sample.loopEnd - 1)
                         : "loop_mode=no_loop";
}

std::string sampleNameOf(const Zone& zone, std::size_t take, bool isRelease) {
  std::string note = noteName(pitchOfKey(zone.key));
  std::ranges::replace(note, '#', 's');
  return fmt::format("{:03}-{}{}{}{}.wav", zone.key, note,
                     zone.velocities == VelocityRange() ? "" : fmt::format("-v{:03}", zone.velocities.high),
                     take > 1 ? fmt::format("-{}", take) : "", isRelease ? "-release" : "");
}

std::string regionText(const Zone& zone, const SfzSample& sample, Decibels volume, const std::string& name) {
  constexpr Decibels kLeastVolume = 0.005;
  const LoopedSample& first = sample.channels.front();
  // A tune is portable only within a semitone.
  const long cents =
      std::lround(centsBetween(first.pitch, pitchOfKey(sample.placement.key - sample.keyOffset)));
  const long semitones = std::abs(cents) > 100 ? cents / 100 : 0;
  const int reach = sample.isRelease ? kReachOfReleaseSample : kHighestKey;
  std::string text = fmt::format(
      "\n<region>\nsample={}\nlokey={} hikey={} pitch_keycenter={} tune={}{}\n", name,
      std::max(zone.lowKey, zone.key - reach), std::min(zone.highKey, zone.key + reach), sample.placement.key,
      cents - 100 * semitones, semitones == 0 ? "" : fmt::format(" transpose={}", semitones));
  if (zone.velocities != VelocityRange()) {
    text += fmt::format("lovel={} hivel={}\n", zone.velocities.low, zone.velocities.high);
  }
  // It also fills in for dynamics that its key lacks. Players pass over a label, and we read it back.
  if (const VelocityRange own = sample.placement.velocities; !zone.borrowed && own != zone.velocities) {
    text += fmt::format("region_label=v{}-{}\n", own.low, own.high);
  }
  if (std::abs(volume) > kLeastVolume) {
    text += fmt::format("volume={:.2f}\n", volume);
  }
  return text + (sample.isRelease ? "loop_mode=one_shot" : loopOpcodes(first)) + "\n";
}

std::string withPitchAndLoop(std::string wav, const LoopedSample& sample) {
  // The key in the high word and its fraction in the low, so that rounding carries. A hair flat counts as
  // in tune, for readers that ignore the fraction.
  const std::int64_t key =
      std::llround(std::ldexp(std::clamp(std::round(1e4 * keyOfPitch(sample.pitch)) / 1e4, 0.0, 127.0), 32));
  std::string chunk = wordsOf(
      {0, 0, std::llround(1e9 / sample.signal.sampleRate), key >> 32, key, 0, 0, sample.looped() ? 1 : 0, 0});
  if (sample.looped()) {
    chunk += wordsOf({0, 0, sample.loopStart, sample.loopEnd - 1, 0, 0});
  }
  return withChunk(std::move(wav), "smpl", chunk);
}

std::string samplerWavOfChannels(const LoopedChannels& channels, double gain, SampleFormat format) {
  Sound sound{std::vector<Signal>(channels.size())};
  std::ranges::transform(channels, sound.channels.begin(), &LoopedSample::signal);
  amplifySound(sound, gain);
  return withPitchAndLoop(wavOfSound(sound, format), channels.front());
}

/// The regions of one map, for the SFZ file at `path`. Their WAVs are added to `files`.
std::string regionsOfSamples(std::span<const SfzSample* const> samples, const Path& path, SampleFormat format,
                             std::vector<OutputFile>& files) {
  std::vector<Placement> placements;
  float peak = 1;
  for (const SfzSample* sample : samples) {
    placements.push_back(sample->placement);
    for (const LoopedSample& channel : sample->channels) {
      peak = std::max(peak, peakOf(channel.signal.samples));
    }
  }
  const std::string folder = sampleFolderOf(path);
  std::string text;
  const std::vector<Zone> zones = zonesOf(placements);
  std::vector<std::string> names(samples.size());
  for (const Zone& zone : zones) {
    for (std::size_t take = 1; !zone.borrowed && take <= zone.takes.size(); ++take) {
      const Index index = zone.takes[take - 1];
      names[index] = folder + "/" + sampleNameOf(zone, take, samples[index]->isRelease);
      files.push_back({path.parent_path() / names[index],
                       samplerWavOfChannels(samples[index]->channels, 1 / peak, format), true});
    }
  }
  const bool levelsKnown =
      std::ranges::all_of(samples, [](const SfzSample* sample) { return sample->level.has_value(); });
  const auto levelOf = [&](Index i) { return samples[i]->level.value_or(0) + samples[i]->volume; };
  for (const Zone& zone : zones) {
    const Decibels rise = zone.borrowed && levelsKnown ? riseOfBorrowedZone(zone, zones, levelOf) : 0;
    for (std::size_t take = 1; take <= zone.takes.size(); ++take) {
      const Index index = zone.takes[take - 1];
      text += regionText(zone, *samples[index],
                         std::clamp(samples[index]->volume + rise + decibelsOfGain(peak), -kLargestNoteGain,
                                    kLargestNoteGain),
                         names[index]) +
              turnOpcodes(take, zone.takes.size());
    }
  }
  return text;
}

}  // namespace

bool isFrameLength(Index length) {
  return length >= 4 && length <= 4096 && std::has_single_bit(static_cast<std::size_t>(length));
}

std::string cycleWavOf(const Signal& cycle, SampleFormat format) {
  std::string wav = wavOf(cycle, format);
  return isFrameLength(cycle.frames()) ? withFrameLength(std::move(wav), cycle.frames()) : wav;
}

std::string wavetableWavOf(const std::vector<float>& table, Index length, SampleFormat format) {
  return withFrameLength(wavOf({table, 44100}, format == SampleFormat::Pcm16 ? format : SampleFormat::Float),
                         length);
}

std::string wtOf(const std::vector<float>& table, Index length) {
  std::string bytes = "vawt" + wordsOf({length});
  appendBytes(bytes, static_cast<std::uint16_t>(std::ssize(table) / length));
  appendBytes(bytes, std::uint16_t{0});
  for (const float sample : table) {
    appendBytes(bytes, sample);
  }
  return bytes;
}

std::string samplerWavOf(const LoopedSample& sample, SampleFormat format) {
  return withPitchAndLoop(wavOf(sample.signal, format), sample);
}

std::vector<OutputFile> sfzFilesOf(std::vector<LoopedSample> samples, const Path& path, SampleFormat format) {
  std::vector<SfzSample> placed(samples.size());
  for (std::size_t i = 0; i < samples.size(); ++i) {
    placed[i].placement.key = std::clamp(keyOf(samples[i].pitch, samples[i].namedKey), 0, kHighestKey);
    placed[i].channels.push_back(std::move(samples[i]));
  }
  return sfzFilesOfMap(placed, {}, path, format);
}

std::vector<OutputFile> sfzFilesOfMap(const std::vector<SfzSample>& samples, const PlayingStyle& style,
                                      const Path& path, SampleFormat format) {
  std::vector<const SfzSample*> notes;
  std::vector<const SfzSample*> releases;
  for (const SfzSample& sample : samples) {
    (sample.isRelease ? releases : notes).push_back(&sample);
  }
  const std::string bend = style.bendRange == PlayingStyle().bendRange
                               ? ""
                               : fmt::format("bend_up={0:.0f} bend_down=-{0:.0f}\n", 100 * style.bendRange);
  std::vector<OutputFile> files;
  std::string text =
      fmt::format("// Made by Wavematch\n\n<group>\nampeg_release={:.3g}\n{}", style.release, bend);
  text += regionsOfSamples(notes, path, format, files);
  if (!releases.empty()) {
    text += "\n<group>\ntrigger=release\n" + bend + regionsOfSamples(releases, path, format, files);
  }
  files.push_back({path, text});
  return files;
}

}  // namespace wavematch
