#include "core/timbre/blend/yule_walker.h"

#include <Eigen/Eigenvalues>
#include <Eigen/QR>
#include <numeric>
#include <unsupported/Eigen/FFT>

#include "core/dsp/fft.h"

namespace wavematch {
namespace {

// In double precision, unlike RealFft: a steep response spans 80 dB.
using Spectrum = std::vector<std::complex<double>>;
using Solver = Eigen::CompleteOrthogonalDecomposition<Eigen::MatrixXd>;
constexpr Index kResponseSize = 2 * (kResponsePoints - 1);

/// A transform works in its own buffers, so each use gets a copy. A thread's own would be destroyed too late
/// under MinGW, when its memory is gone.
Eigen::FFT<double> halfTransform() {
  static const Eigen::FFT<double> planned = [] {
    Eigen::FFT<double> fft({}, Eigen::FFT<double>::HalfSpectrum);
    Row samples(kResponseSize);
    Spectrum spectrum(kResponsePoints);
    fft.impl().fwd(spectrum.data(), samples.data(), kResponseSize);
    fft.inv(samples.data(), spectrum.data(), kResponseSize);
    return fft;
  }();
  return planned;
}

Spectrum spectrumOf(Row samples) {
  samples.resize(kResponseSize);
  Spectrum spectrum(kResponsePoints);
  // Past the wrapper, of whose unused mirror half GCC warns.
  halfTransform().impl().fwd(spectrum.data(), samples.data(), kResponseSize);
  return spectrum;
}

Row samplesOf(const Spectrum& spectrum) {
  Row samples(kResponseSize);
  halfTransform().inv(samples.data(), spectrum.data(), kResponseSize);
  return samples;
}

/// As if the first sample had lasted for ever before.
Row filtered(const RecursiveFilter& filter, const Row& samples, double before) {
  const Index order = std::ssize(filter.a) - 1;
  Row in(order, before);
  in.insert(in.end(), samples.begin(), samples.end());
  Row out(in.size(), before == 0 ? 0
                                 : before * std::reduce(filter.b.begin(), filter.b.end()) /
                                       std::reduce(filter.a.begin(), filter.a.end()));
  for (Index i = order; i < std::ssize(in); ++i) {
    double sum = filter.b[0] * in[i];
#pragma omp simd reduction(+ : sum)
    for (Index j = 1; j <= order; ++j) {
      sum += filter.b[j] * in[i - j] - filter.a[j] * out[i - j];
    }
    out[i] = sum;
  }
  return {out.begin() + order, out.end()};
}

/// By Schur and Cohn's recursion, which is far quicker than finding the roots.
bool isStable(Row a) {
  for (; a.size() > 1; a.pop_back()) {
    const double reflection = a.back() / a.front();
    if (std::abs(reflection) >= 1) {
      return false;
    }
    const Row reversed(a.rbegin(), a.rend());
    std::ranges::transform(a, reversed, a.begin(),
                           [&](double own, double mirror) { return own - reflection * mirror; });
  }
  return true;
}

Row withPolesReflected(const Row& a) {
  const Index order = std::ssize(a) - 1;
  Eigen::MatrixXd companion = Eigen::MatrixXd::Zero(order, order);
  companion.row(0) = -Eigen::VectorXd::Map(&a[1], order);
  companion.diagonal(-1).setOnes();
  const Eigen::EigenSolver<Eigen::MatrixXd> roots(companion, false);
  // Multiplied out on the unit circle, since a product of many polynomials loses its digits.
  Spectrum response(kResponsePoints, 1);
  for (Index bin = 0; bin < kResponsePoints; ++bin) {
    const std::complex<double> delay = std::polar(1.0, -kTwoPi * bin / kResponseSize);
    for (const std::complex<double> pole : roots.eigenvalues()) {
      response[bin] *= 1.0 - delay * pole / std::max(1.0, powerOf(pole));
    }
  }
  Row stable = samplesOf(response);
  stable.resize(a.size());
  return stable;
}

Row denominatorOf(const Row& lags, Index order) {
  Eigen::MatrixXd earlier(std::ssize(lags) - order - 1, order);
  for (Index j = 0; j < order; ++j) {
    earlier.col(j) = Eigen::VectorXd::Map(&lags[order - j], earlier.rows());
  }
  Row a(order + 1);
  a[0] = 1;
  // A flat target has no poles to find, only rounding errors.
  if (earlier.cwiseAbs().maxCoeff() > 1e-12 * lags[0]) {
    Eigen::VectorXd::Map(&a[1], order) =
        -Solver(earlier).solve(Eigen::VectorXd(Eigen::VectorXd::Map(&lags[order + 1], earlier.rows())));
  }
  return isStable(a) ? a : withPolesReflected(a);
}

Row minimumPhaseResponse(const Row& additive, const Row& a) {
  Spectrum spectrum = spectrumOf(additive);
  std::ranges::transform(spectrum, spectrumOf(a), spectrum.begin(), [](auto top, auto bottom) {
    return std::log(std::max(1e-12, std::abs(2 * (top / bottom).real())));
  });
  Row cepstrum = samplesOf(spectrum);
  cepstrum[0] /= 2;
  cepstrum.resize(kResponseSize / 2);
  spectrum = spectrumOf(cepstrum);
  std::ranges::transform(spectrum, spectrum.begin(), [](auto value) { return std::exp(value); });
  return samplesOf(spectrum);
}

}  // namespace

double RecursiveFilter::magnitudeAt(double frequency) const {
  const auto valueOf = [delay = std::polar(1.0, kTwoPi * frequency)](const Row& powers) {
    return std::abs(std::accumulate(powers.begin(), powers.end(), std::complex<double>(),
                                    [&](auto sum, double power) { return sum * delay + power; }));
  };
  return valueOf(b) / valueOf(a);
}

RecursiveFilter yuleWalker(const Row& magnitudes, Index order, bool taperLags) {
  Spectrum power(kResponsePoints);
  std::ranges::transform(magnitudes, power.begin(), square);
  Row lags = samplesOf(power);
  const Index count = 4 * order;
  lags.resize(count);
  for (Index k = 0; k < count && taperLags; ++k) {
    lags[k] *= 0.54 + 0.46 * std::cos(kPi * k / (count - 1));
  }
  RecursiveFilter filter{Row(order + 1), denominatorOf(lags, order)};

  filter.b[0] = 1;
  Row impulse(count);
  impulse[0] = 1;
  impulse = filtered(filter, impulse, 0);
  Eigen::MatrixXd delayed = Eigen::MatrixXd::Zero(count, order + 1);
  for (Index j = 0; j <= order; ++j) {
    delayed.col(j).tail(count - j) = Eigen::VectorXd::Map(impulse.data(), count - j);
  }
  const Solver solver(delayed);
  const auto numeratorFor = [&](const Row& response) {
    const Eigen::VectorXd numerator =
        solver.solve(Eigen::VectorXd(Eigen::VectorXd::Map(response.data(), count)));
    return Row(numerator.begin(), numerator.end());
  };
  lags[0] /= 2;
  filter.b = numeratorFor(minimumPhaseResponse(numeratorFor(lags), filter.a));
  return filter;
}

Row filteredBothWays(const RecursiveFilter& filter, const Row& samples) {
  const Index count = std::ssize(samples);
  const Index edge = std::min(3 * (std::ssize(filter.a) - 1), count - 1);
  Row wave(count + 2 * edge);
  std::ranges::copy(samples, wave.begin() + edge);
  for (Index i = 1; i <= edge; ++i) {
    wave[edge - i] = 2 * samples.front() - samples[i];
    wave[edge + count - 1 + i] = 2 * samples.back() - samples[count - 1 - i];
  }
  for (int pass = 0; pass < 2; ++pass) {
    wave = filtered(filter, wave, wave.front());
    std::ranges::reverse(wave);
  }
  return {wave.begin() + edge, wave.end() - edge};
}

}  // namespace wavematch
