#pragma once

#include <cstdint>

#include "core/dsp/sound.h"
#include "core/io/files.h"

namespace wavematch {

enum class SampleFormat : std::uint8_t {
  Pcm16,  ///< With triangular dither, the same on every run.
  Pcm24,
  Float,
};

/// Whether samples beyond full scale would be cut off.
/// Kept for released programs. Use `soundWouldClip`.
bool wouldClip(const Signal& signal, SampleFormat format);

/// The bytes of a mono WAV. Throws std::invalid_argument if it cannot hold the sound.
std::string wavOf(const Signal& signal, SampleFormat format);
/// Writes a mono WAV, atomically. Throws FileError.
void writeWav(const Path& path, const Signal& signal, SampleFormat format);

/// The same three in mono or in stereo.
bool soundWouldClip(const Sound& sound, SampleFormat format);
std::string wavOfSound(const Sound& sound, SampleFormat format);
void writeSound(const Path& path, const Sound& sound, SampleFormat format);

}  // namespace wavematch
