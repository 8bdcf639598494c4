#pragma once

#include <deque>

#include "core/match/partials/partial_bands.h"

/// Cutting bands out of one long transform, and bringing each back to time only when it is wanted.
namespace wavematch {

/// A quick size with room after the sound, so that its end does not ring into its start.
Index paddedSizeOf(const Sound& sound, Hertz pitch);

/// What a transform's samples are even in: time itself, or the cycles elapsed.
struct BandClock {
  Index size = 0;
  double origin = 0;
  double span = 1;  ///< Bins for one turn in a unit of the clock.
  Seconds duration = 0;
  Curve timeOf{};         ///< Seconds against the clock.
  double outerSlope = 1;  ///< Its slope beyond its points.

  /// Of the samples from `first` up to `end`, if `count` fill the span.
  std::vector<Seconds> timesOf(Index count, Index first, Index end) const;
};

/// A band's bins.
struct BandCut {
  int harmonic = 0;
  Index centre = 0;
  Index first = 0;
  Index count = 0;
  std::vector<std::vector<Complex>> bins{};  ///< For each channel.
};

/// Each is the middle of a ramp that reaches its fade to either side. All are in bins.
struct BandEdges {
  double low = 0;
  double high = 0;
  double lowFade = 0;
  double highFade = 0;
};

/// One transform for each channel.
class ChannelSpectra {
 public:
  ChannelSpectra(Index channels, Index size);

  Index channels() const { return std::ssize(ffts_); }
  RealFft& fft(Index channel) { return ffts_[channel]; }
  void transform(const Sound& sound);

  /// Of all channels together.
  std::vector<float> power();
  /// Takes what is left between the edges out of the spectra.
  BandCut take(int harmonic, Index centre, BandEdges edges);

 private:
  std::deque<RealFft> ffts_;
};

/// The loudest of the bins from `low` to `high`.
Index strongestBin(std::span<const float> power, double low, double high);

/// Bands as bins. In time, and with all that a fit keeps of them, they take ten times the memory.
class CutBands {
 public:
  /// Leaves out any that would have fewer than two samples.
  void add(const BandClock& clock, std::vector<BandCut> cuts);
  void removeHarmonic(int harmonic);

  Index size() const { return std::ssize(entries_); }
  /// Of one channel, over all bands.
  Index samples() const;
  /// Any number of threads may ask at once.
  PartialBand bandOf(Index index, Index channel) const;

 private:
  /// The samples that lie within the sound, of `size` over the whole span.
  struct Sampling {
    Index size = 0;
    Index first = 0;
    std::vector<Seconds> times{};
  };
  struct Entry {
    BandCut cut;
    double ratio = 0;
    Complex turn;
    std::shared_ptr<const Sampling> sampling;
  };

  std::vector<Entry> entries_;
};

/// The bands of `partialBandsOfChannels`.
CutBands cutPartialBands(const Sound& recording, const Note& note, double leastShare);

}  // namespace wavematch
