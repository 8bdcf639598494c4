#include "core/model/cycle.h"

#include "core/dsp/fft.h"
#include "core/dsp/spline.h"

namespace wavematch {
namespace {

/// Enough samples that a crest between two of them is missed by under 1%.
std::vector<float> finePeriodOf(const Harmonics& harmonics) {
  return periodOf(harmonics, powerOfTwoAtLeast(std::max(1024.0, 16.0 * harmonics.size())));
}

}  // namespace

CyclePoints::CyclePoints(std::vector<CyclePoint> points) {
  std::vector<Point> times(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    times[i] = {points[i].time, static_cast<double>(i), points[i].locked};
  }
  times_ = Curve(std::move(times));
  points_ = std::make_shared<const std::vector<CyclePoint>>(std::move(points));
}

double rmsOf(const Harmonics& harmonics) {
  double power = 0;
  for (const Harmonic& harmonic : harmonics) {
    power += square(harmonic.level) / 2;
  }
  return std::sqrt(power);
}

std::vector<float> periodOf(const Harmonics& harmonics, Index length) {
  RealFft fft(length);
  for (Index k = 1; k <= std::ssize(harmonics) && 2 * k < length; ++k) {
    fft.bins()[k] = Complex(harmonics[k - 1].phasor() / 2.0);
  }
  fft.inverse();
  return {fft.samples().begin(), fft.samples().end()};
}

Harmonics harmonicsOfPeriod(std::span<const float> period) {
  if (period.size() < 3) {
    return {};
  }
  RealFft fft(std::ssize(period));
  std::ranges::copy(period, fft.samples().begin());
  fft.forward();
  Harmonics harmonics(std::min((fft.size() - 1) / 2, kMostHarmonics));
  for (Index k = 1; k <= std::ssize(harmonics); ++k) {
    harmonics[k - 1] = Harmonic::fromPhasor(std::complex<double>(fft.bins()[k]) * (2.0 / fft.size()));
  }
  return harmonics;
}

Extent extentOf(const Harmonics& harmonics) {
  return extentOf(finePeriodOf(harmonics));
}

Harmonics scaled(Harmonics harmonics, double gain) {
  for (Harmonic& harmonic : harmonics) {
    harmonic.level *= gain;
  }
  return harmonics;
}

Harmonics shifted(Harmonics harmonics, Cycles shift) {
  for (Index k = 1; k <= std::ssize(harmonics); ++k) {
    harmonics[k - 1].phase = kTwoPi * wrapped(harmonics[k - 1].phase / kTwoPi + k * wrapped(shift));
  }
  return harmonics;
}

Cycles bestShift(const Harmonics& wave, const Harmonics& target) {
  Harmonics products(std::min(wave.size(), target.size()));
  for (Index i = 0; i < std::ssize(products); ++i) {
    products[i] = {wave[i].level * target[i].level, wave[i].phase - target[i].phase};
  }
  const std::vector<float> likeness = finePeriodOf(products);
  const Index size = std::ssize(likeness);
  const Index best = std::ranges::max_element(likeness) - likeness.begin();
  const auto vertex =
      parabolaVertex(likeness[(best + size - 1) % size], likeness[best], likeness[(best + 1) % size]);
  return wrapped((best + vertex.offset) / size);
}

Harmonics fittedInPlaceOf(const Harmonics& wave, const Harmonics& present) {
  if (rmsOf(wave) == 0 || rmsOf(present) == 0) {
    return wave;
  }
  return scaled(shifted(wave, bestShift(wave, present)), rmsOf(present) / rmsOf(wave));
}

}  // namespace wavematch
