#pragma once

#include "core/io/audio/wav_writer.h"
#include "core/model/instrument.h"
#include "core/synth/looped_sample.h"

/// The bytes of the files that synthesisers and samplers read.
namespace wavematch {

/// Whether a wavetable's frame may have this many samples: a power of two from 4 to 4096.
bool isFrameLength(Index length);

/// A WAV of one period, marked as a wavetable of one frame if its length allows. Surge takes one with no mark
/// for a sample, and reads none of 24 bits.
std::string cycleWavOf(const Signal& cycle, SampleFormat format);
/// A WAV with the `clm ` chunk of Serum and Vital and the `srge` chunk of Surge. It is float unless 16 bits
/// are asked for.
std::string wavetableWavOf(const std::vector<float>& table, Index length,
                           SampleFormat format = SampleFormat::Float);
/// Surge's own format.
std::string wtOf(const std::vector<float>& table, Index length);
/// A WAV with its pitch and loop in a `smpl` chunk.
/// Kept for released programs. Use `sfzFilesOfMap`.
std::string samplerWavOf(const LoopedSample& sample, SampleFormat format);

/// An SFZ file at `path`, and its samples in a folder beside it. Each serves the keys nearest to its pitch;
/// several on one key take turns. If any would clip, all are turned down alike, and their volumes make up for
/// it.
std::vector<OutputFile> sfzFilesOf(std::vector<LoopedSample> samples, const Path& path, SampleFormat format);

struct SfzSample {
  LoopedChannels channels;
  Placement placement{};
  Decibels volume = 0;
  int keyOffset = 0;  ///< As in `PlacedNote`.
  /// How loud it is before its volume. If that is known, a key that borrows it plays it at that key's own
  /// level.
  std::optional<Decibels> level{};
  bool isRelease = false;  ///< It plays when its key is let go.
};

/// The same with samples in mono or in stereo, each in its place on the map.
std::vector<OutputFile> sfzFilesOfMap(const std::vector<SfzSample>& samples, const PlayingStyle& style,
                                      const Path& path, SampleFormat format);

}  // namespace wavematch
