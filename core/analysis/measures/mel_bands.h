#pragma once

#include <functional>

#include "core/dsp/fft.h"
#include "core/dsp/signal.h"

namespace wavematch {

inline constexpr Index kMelBands = 40;

double melOf(Hertz frequency);
Hertz frequencyOfMel(double mel);

/// Overlapping triangles of height 1 over the bins of a spectrum.
class TriangleBank {
 public:
  /// Triangle m stands on `edges` m, m + 1 and m + 2.
  TriangleBank(std::vector<Hertz> edges, Index fftSize, int sampleRate);

  /// 40 triangles evenly spaced in mel.
  static TriangleBank mel(Hertz low, Hertz high, Index fftSize, int sampleRate);

  Index size() const { return std::ssize(triangles_); }
  const std::vector<Hertz>& edges() const { return edges_; }
  double weight(Index band, Hertz frequency) const;

  /// Sums `power`, a value a bin, under each triangle.
  void apply(std::span<const float> power, std::span<float> bands) const;

 private:
  struct Triangle {
    Index firstBin = 0;
    std::vector<float> weights;
  };

  std::vector<Hertz> edges_;
  std::vector<Triangle> triangles_;
};

/// The framing on which the tone and level errors are defined: Hann frames of 46 ms, a quarter of a
/// frame apart, the first centred on time 0, in 40 mel bands from 20 Hz to 16 kHz.
struct MelFraming {
  explicit MelFraming(int sampleRate);

  Index size;
  Index hop;
  TriangleBank bank;
};

/// Finds the band powers of single frames of that framing.
/// Kept for released programs. Use `melPowersAt`.
class MelAnalyser {
 public:
  /// Fills a span with the sound's samples from a frame on.
  using Read = std::function<void(Frames, std::span<float>)>;

  explicit MelAnalyser(int sampleRate);

  const MelFraming& framing() const { return framing_; }
  /// Of a sound of `length` frames, with silence around it.
  void analyse(Index frame, Frames length, const Read& read, std::span<float> bands);

 private:
  MelFraming framing_;
  std::vector<float> window_;
  RealFft fft_;
  std::vector<float> power_;
};

/// Power in each mel band of each frame.
struct MelPowers {
  std::vector<float> values;  ///< Frame by frame.

  Index frames() const { return std::ssize(values) / kMelBands; }
  std::span<const float> frame(Index index) const {
    return std::span(values).subspan(index * kMelBands, kMelBands);
  }
  /// The sum of each frame's bands.
  std::vector<float> totals() const;
};

MelPowers melPowers(const Signal& signal);

/// Plans the transform ahead. At 44.1 kHz, that takes as long as analysing a short note.
void prepareMelPowers(int sampleRate);

/// Of some frames only. `read` is also asked for what lies beyond the sound's ends, and from several threads.
MelPowers melPowersAt(std::span<const Index> frames, const MelFraming& framing,
                      const MelAnalyser::Read& read);

}  // namespace wavematch
