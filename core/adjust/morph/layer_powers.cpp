#include "core/adjust/morph/layer_powers.h"

#include "core/model/cycle_course.h"
#include "core/model/stereo.h"

namespace wavematch {

std::vector<Seconds> traceTimesOver(Seconds duration) {
  std::vector<Seconds> times(static_cast<Index>(duration / Trace::kStep) + 2);
  for (Index i = 0; i < std::ssize(times); ++i) {
    times[i] = i * Trace::kStep;
  }
  return times;
}

Trace layerPowersOf(const Note& note) {
  const std::vector<Seconds> times = traceTimesOver(note.duration());
  std::vector<double> powers(times.size());
  std::vector<double> values(times.size());
  const double share = 1.0 / std::ssize(sidesOf(note));
  const auto add = [&](const Curve& level, double weight) {
    level.sample(times, values);
    std::ranges::transform(powers, values, powers.begin(),
                           [weight](double power, double value) { return power + weight * square(value); });
  };
  for (const Side side : sidesOf(note)) {
    const Note channel = channelOf(note, side);
    add(mapped(powerOfPlainHarmonics(channel), [](double power) { return std::sqrt(power); }), share);
    for (const Overtone& overtone : channel.overtones) {
      add(overtone.level, share / 2);
    }
    for (const Resonance& resonance : channel.resonances) {
      add(resonance.level, share / 2);
    }
    for (const NoiseBand& band : channel.noise.bands) {
      add(band.level, share);
    }
  }
  return Trace(std::move(powers));
}

double typicalLayerLevelOf(const Note& note) {
  const Trace powers = layerPowersOf(note);
  double sum = 0;
  double weights = 1e-200;
  for (Index i = 0; i < powers.size(); ++i) {
    const double weight = square(note.meanGainAt(i * Trace::kStep));
    sum += weight * powers[i];
    weights += weight;
  }
  return std::sqrt(sum / weights);
}

Trace slowly(const Trace& trace, Seconds quickest) {
  return trace.smoothed(quickest, Trace(std::vector(trace.size(), 1.0)));
}

Trace slowPowersOf(const Curve& level, Seconds duration) {
  std::vector<double> powers = level.sampled(traceTimesOver(duration));
  std::ranges::transform(powers, powers.begin(), square);
  return level.size() == 1 ? Trace(std::move(powers)) : slowly(Trace(std::move(powers)));
}

Trace nepersOfPowers(Trace powers, double floor) {
  for (Index i = 0; i < powers.size(); ++i) {
    powers[i] = std::log(std::max(0.0, powers[i]) + square(floor)) / 2;
  }
  return powers;
}

}  // namespace wavematch
