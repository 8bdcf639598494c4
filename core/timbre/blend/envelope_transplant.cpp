#include "core/timbre/blend/envelope_transplant.h"

#include "core/dsp/smoothing.h"
#include "core/timbre/principal_axes.h"

namespace wavematch {
namespace {

constexpr double kMostGain = 300;  // Once the overall levels are equal.
constexpr double kLeastGain = 1e-5;
constexpr double kMostImbalance = 3;

std::vector<float> sampledByFrame(const Curve& curve, Frames count) {
  std::vector<float> values(count);
  CurvePiece piece = curve.pieceAt(0);
  for (Frames i = 0; i < count; ++i) {
    piece = i < piece.end ? piece : curve.pieceAt(static_cast<double>(i));
    values[i] = static_cast<float>(piece.valueAt(static_cast<double>(i)));
  }
  return values;
}

/// The gain of each sample, by its sign.
std::vector<float> polarGains(std::span<const float> sound, std::span<const float> modifier, Frames block,
                              float overall) {
  const auto gainsOf = [&](float sign) {
    std::vector<float> gains = sampledByFrame(blockEnvelope(modifier, block, sign), std::ssize(sound));
    std::ranges::transform(gains, sampledByFrame(blockEnvelope(sound, block, sign), std::ssize(sound)),
                           gains.begin(), [overall](float wanted, float had) {
                             return std::clamp<float>(wanted / std::max(had, 1e-30F), kLeastGain * overall,
                                                      kMostGain * overall);
                           });
    return gains;
  };
  std::vector<float> upper = gainsOf(1);
  const std::vector<float> lower = gainsOf(-1);
  for (std::size_t i = 0; i < sound.size(); ++i) {
    // A block that happens to lack one polarity would otherwise give it a spike.
    upper[i] =
        std::min<float>(sound[i] >= 0 ? upper[i] : lower[i], kMostImbalance * std::min(upper[i], lower[i]));
  }
  return upper;
}

}  // namespace

Row localEnergies(std::span<const float> samples, Frames block) {
  const std::vector<float> window = hannWindow(4 * block);
  const Frames hop = energyHopOf(block);
  Row energies(std::ssize(samples) / hop + 2);
  std::vector<float> stretch(window.size());
  for (Index i = 0; i < std::ssize(energies); ++i) {
    copyPadded(samples, i * hop - 2 * block, stretch);
    multiply(stretch, stretch.data());
    energies[i] = dot(stretch, window.data());
  }
  return energies;
}

Curve blockEnvelope(std::span<const float> samples, Frames block, float sign) {
  std::vector<Point> points;
  for (Frames first = 0; first < std::ssize(samples); first += block) {
    // A last, short block reaches back, so that it too holds a period.
    const auto stretch =
        samples.last(std::max(std::ssize(samples) - first, std::min(block, std::ssize(samples))))
            .first(std::min(block, std::ssize(samples)));
    const auto top = std::ranges::max_element(stretch, {}, [sign](float sample) { return sign * sample; });
    const Point point = sign * *top > 0 ? Point{static_cast<double>(&*top - samples.data()), sign * *top}
                                        : Point{static_cast<double>(first), 0};
    if (points.empty() || point.time > points.back().time) {
      points.push_back(point);
    }
  }
  return Curve(std::move(points), CurveShape::Smooth);
}

Signal withEnvelopeOf(Signal sound, const Signal& modifier, Frames block, double amount) {
  const double had = rmsOf(sound.samples);
  if (had == 0 || amount == 0) {
    return sound;
  }
  const double level = rmsOf(modifier.samples);
  std::vector<float> gains =
      polarGains(sound.samples, modifier.samples, block, static_cast<float>(level / had));
  const auto result = [&] {
    std::vector<float> samples = sound.samples;
    multiply(samples, gains.data());
    return samples;
  };
  const Row wanted = localEnergies(modifier.samples, block);
  for (int round = 0; round < 2; ++round) {
    Row corrections = localEnergies(result(), block);
    std::ranges::transform(wanted, corrections, corrections.begin(), [](double aim, double now) {
      return std::clamp(std::sqrt((aim + 1e-30) / (now + 1e-30)), 0.1, 3.0);
    });
    multiply(gains,
             stretched(corrections, 0, static_cast<double>(energyHopOf(block)), sound.frames()).data());
  }
  amplify(gains, level / std::max(rmsOf(result()), 1e-30));
  if (amount < 1) {
    std::ranges::transform(gains, gains.begin(),
                           [amount](float gain) { return std::pow(gain, static_cast<float>(amount)); });
  }
  sound.samples = result();
  return sound;
}

}  // namespace wavematch
