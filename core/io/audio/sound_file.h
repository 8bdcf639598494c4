#pragma once

#include <sndfile.h>

#include <memory>
#include <optional>
#include <span>

#include "core/io/audio/ffmpeg.h"

namespace wavematch {

struct SamplerMarks;

/// An audio file opened by its content: by libsndfile, through a mended header if it needs one, or else
/// through ffmpeg.
class SoundFile {
 public:
  /// Throws FileError.
  explicit SoundFile(Path path);
  SoundFile(const SoundFile&) = delete;
  SoundFile& operator=(const SoundFile&) = delete;
  ~SoundFile();

  int sampleRate() const { return info_.samplerate; }
  int channels() const { return info_.channels; }
  /// What the header says; 0 if it does not.
  Frames declaredFrames() const;
  /// Whether it is known, without reading it all, to go on beyond `time`.
  bool lastsBeyond(Seconds time) const;

  /// The root key that it stores for a sampler, as a pitch.
  std::optional<Hertz> rootPitch() const;
  /// The first loop that it stores; empty if there is none.
  TimeRange loop() const;
  /// The length of a wavetable's frames, by its `clm ` or `srge` chunk.
  std::optional<Frames> tableFrameLength() const;

  /// Fills `out` with interleaved frames, and returns how many.
  Frames read(std::span<float> out);
  /// Once all is read: what was wrong with the file, or nothing.
  std::string damage() const;

 private:
  struct Mended;

  std::string openDirectly();
  SamplerMarks samplerMarks() const;
  /// The start of a WAV's chunk; empty if it has none.
  std::string chunkNamed(std::string_view name) const;

  Path path_;
  SF_INFO info_{};
  std::unique_ptr<Mended> mended_;
  std::optional<Ffmpeg> ffmpeg_;
  std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> file_{nullptr, sf_close};
  bool lengthGuessed_ = false;
  Frames framesRead_ = 0;
};

}  // namespace wavematch
