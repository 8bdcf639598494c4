#include "core/analysis/mains_hum.h"

#include <complex>
#include <numeric>
#include <optional>

namespace wavematch {
namespace {

constexpr Seconds kHumWindow = 0.5;
constexpr int kHumLines = 7;
constexpr Decibels kFaintestLineOfHum = -20;  // Against the faintest hum.

using Phasor = std::complex<double>;

/// The sound as means of short blocks, read through half-overlapping windows.
struct LowBand {
  explicit LowBand(const Signal& signal)
      : block(std::max(1, signal.sampleRate / 2000)),
        rate(static_cast<double>(signal.sampleRate) / block),
        hop(nearestWhole(kHumWindow * rate / 2)),
        window(hannWindow(2 * hop)),
        means(signal.frames() / block) {
    const std::span samples(signal.samples);
    for (Index i = 0; i < std::ssize(means); ++i) {
      means[i] = std::reduce(&samples[i * block], &samples[i * block] + block) / static_cast<float>(block);
    }
    for (Index first = 0; first + 2 * hop <= std::ssize(means); first += hop) {
      levels.push_back(rmsOf(samples.subspan(first * block, 2 * hop * block)));
    }
  }

  Phasor at(Index index, Hertz frequency) const {
    const Phasor step = std::polar(1.0, -kTwoPi * frequency / rate);
    Phasor turn = std::polar(1.0, -kTwoPi * frequency * (index * hop + 0.5 - 0.5 / block) / rate);
    Phasor sum;
    for (Index i = 0; i < 2 * hop; ++i, turn *= step) {
      sum += turn * static_cast<double>(window[i] * means[index * hop + i]);
    }
    const double angle = kPi * frequency / rate;
    return sum * (2.0 / hop) * (block * std::sin(angle / block) / std::sin(angle));
  }

  Index block;
  double rate;
  Index hop;
  std::vector<float> window;
  std::vector<float> means;
  std::vector<double> levels;  ///< Of the whole sound, in each window.
};

std::optional<HumLine> steadyLineAt(const LowBand& band, Hertz frequency, Index quietest, double faintest) {
  const double level = std::abs(band.at(quietest, frequency));
  if (level < 0.05 * band.levels[quietest] || level < gainOfDecibels(kFaintestLineOfHum) * faintest) {
    return std::nullopt;
  }
  std::vector<Point> real;
  std::vector<Point> imaginary;
  Phasor before;
  for (Index i = 0; i < std::ssize(band.levels); ++i) {
    const Phasor here = band.at(i, frequency);
    // The mains keeps within a quarter of a hertz, which the nearest notes do not.
    if (std::abs(std::abs(here) - level) < 0.2 * level &&
        std::abs(here - before) < 0.008 * frequency * level) {
      real.push_back({static_cast<double>((i + 1) * band.hop * band.block), here.real()});
      imaginary.push_back({real.back().time, here.imag()});
    }
    before = here;
  }
  if (2 * real.size() + 1 < band.levels.size()) {
    return std::nullopt;
  }
  return HumLine{frequency, level, Curve(std::move(real)), Curve(std::move(imaginary))};
}

void subtractLine(const HumLine& line, Signal& signal) {
  constexpr Frames kRun = 64;
  const Phasor step = std::polar(1.0, kTwoPi * line.frequency / signal.sampleRate);
  for (Frames first = 0; first < signal.frames(); first += kRun) {
    const auto place = static_cast<double>(first);
    Phasor wave = Phasor(line.real.valueAt(place), line.imaginary.valueAt(place)) *
                  std::polar(1.0, kTwoPi * line.frequency * place / signal.sampleRate);
    for (Frames i = first; i < std::min(signal.frames(), first + kRun); ++i, wave *= step) {
      signal.samples[i] -= static_cast<float>(wave.real());
    }
  }
}

}  // namespace

void MainsHum::subtractFrom(Signal& signal) const {
  for (const HumLine& line : lines) {
    subtractLine(line, signal);
  }
}

MainsHum mainsHumOf(const Signal& signal, Decibels faintest) {
  const LowBand band(signal);
  if (band.levels.size() < 4) {
    return {};
  }
  const Index quietest = std::ranges::min_element(band.levels) - band.levels.begin();
  const double loudest = std::ranges::max(band.levels);
  const double least = gainOfDecibels(faintest) * loudest;
  if (band.levels[quietest] > 0.5 * loudest || band.levels[quietest] <= least) {
    return {};
  }
  for (const Hertz mains : {50.0, 60.0}) {
    MainsHum hum{mains};
    double power = 0;
    for (int k = 1; k <= (hum.lines.empty() ? 2 : kHumLines); ++k) {
      if (auto line = steadyLineAt(band, k * mains, quietest, least)) {
        power += square(line->level) / 2;
        hum.lines.push_back(std::move(*line));
      }
    }
    if (power > square(least)) {
      return hum;
    }
  }
  return {};
}

}  // namespace wavematch
