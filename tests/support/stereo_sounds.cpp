#include "tests/support/stereo_sounds.h"

#include "core/analysis/measures/measures.h"

namespace wavematch::test {

Sound delayedPair(Seconds duration, Hertz pitch, Seconds delay, double gain) {
  const auto channel = [&](Seconds lag, double scale) {
    const OfTime cycles = vibratoCycles(pitch, 10);
    return shaped(harmonicTone(
                      duration, [&](Seconds t) { return cycles(t - lag); }, sawLevels(8)),
                  [&](Seconds t) { return scale * square(std::sin(kPi * (t - lag) / duration)); });
  };
  return Sound::stereo(channel(0, 1), channel(delay, gain));
}

Sound spacedPair(Seconds duration, Hertz pitch) {
  const auto channel = [&](Radians turn, double decay, unsigned seed) {
    const auto wave = [&](Seconds t) {
      const Radians phase = kTwoPi * pitch * t;
      return 0.3 * std::cos(phase + turn) + 0.15 * std::cos(2 * phase) +
             0.1 * std::exp(-decay * t) * std::cos(3 * phase + 1);
    };
    return shaped(mixed(signalOf(duration, wave), whiteNoise(duration, 0.002, seed)),
                  [&](Seconds t) { return std::min({1.0, t / 0.02, (duration - t) / 0.02}); });
  };
  return Sound::stereo(channel(0, 0, 1), channel(0.95 * kPi, 3, 2));
}

Note randomStereoNote(std::mt19937& random, Seconds duration) {
  const auto curve = [&](double scale) {
    return withGain(randomNote(random, CurveShape::Linear, 5, duration).amplitude, scale);
  };
  const auto withLayers = [&](Note note) {
    note.overtones = {{2, 2.001, curve(0.3), curve(2)}, {3, 3, curve(0.2), curve(2)}};
    note.resonances = {{97, curve(0.1), curve(1)}};
    note.noise.bands = {{2000, 3000, curve(0.02), {0, -3}, NoiseFollows::Key}};
    return note;
  };
  const Note left = withLayers(randomNote(random, CurveShape::Smooth, 6, duration));
  Note right = withLayers(left);
  right.cycle.harmonics = randomNote(random, CurveShape::Smooth).cycle.harmonics;
  right.overtones.front().level = withGain(left.overtones.front().level, uniform(random, 0.5, 2));
  right.overtones.front().phase = withTurn(left.overtones.front().phase, uniform(random, -kPi, kPi));
  right.noise.bands.front().likeness = uniform(random, -1, 1);
  return stereoOf(left, right);
}

double correlationBetween(const Sound& sound, Hertz low, Hertz high) {
  const double left = powerBetween(sound.on(Side::Left), low, high);
  const double right = powerBetween(sound.on(Side::Right), low, high);
  const double side = powerBetween(differenceOf(sound.on(Side::Left), sound.on(Side::Right)), low, high);
  return (left + right - side) / (2 * std::sqrt(left * right));
}

Decibels balanceOf(const Sound& sound) {
  return decibelsOfGain(rmsOf(sound.on(Side::Right).samples) / rmsOf(sound.on(Side::Left).samples));
}

}  // namespace wavematch::test
