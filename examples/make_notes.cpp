// Writes the example notes. They are simulated by models unlike the editor's own, so that matching
// them is a fair task.
#include <cstdio>
#include <random>
#include <utility>

#include "core/dsp/infrasound.h"
#include "core/dsp/resample.h"
#include "core/io/audio/wav_writer.h"

namespace {

using namespace wavematch;

constexpr int kRate = 44100;

/// A smooth step from 0 at `start` to 1 at `end`.
double rise(Seconds time, Seconds start, Seconds end) {
  const double u = std::clamp((time - start) / (end - start), 0.0, 1.0);
  return u * u * (3 - 2 * u);
}

class Noise {
 public:
  double operator()() { return 2.0 * random_() / std::minstd_rand::max() - 1; }

 private:
  std::minstd_rand random_;
};

/// A damped mode: a two-pole filter that rings at one frequency.
class Mode {
 public:
  Mode(Hertz frequency, Seconds decay, int rate)
      : radius_(std::exp(-1 / (decay * rate))), angle_(kTwoPi * frequency / rate) {}

  double operator()(double force) {
    const double next =
        force * std::sin(angle_) + 2 * radius_ * std::cos(angle_) * last_ - radius_ * radius_ * before_;
    before_ = std::exchange(last_, next);
    return next;
  }

 private:
  double radius_;
  Radians angle_;
  double last_ = 0;
  double before_ = 0;
};

/// `next(time)` gives each sample in turn.
template <typename Next>
Signal simulate(Seconds duration, int rate, Next next) {
  Signal sound{std::vector<float>(nearestWhole(duration * rate)), rate};
  for (Frames i = 0; i < sound.frames(); ++i) {
    const Seconds time = static_cast<double>(i) / rate;
    sound.samples[i] = static_cast<float>(next(time) * (1 - rise(time, duration - 0.08, duration)));
  }
  return withoutInfrasound(resampled(sound, kRate));
}

/// The modes of a stiff string and of a body, struck by a short pluck a fifth of the way along.
Signal pluckedString() {
  std::vector<std::pair<Mode, double>> modes{{Mode(101, 0.05, kRate), 0.25}, {Mode(233, 0.03, kRate), 0.12}};
  for (int n = 1; n <= 40; ++n) {
    const Hertz frequency = 196 * n * std::sqrt(1 + 2e-5 * n * n);
    modes.emplace_back(Mode(frequency, 1 / (1.3 + 0.035 * n * n), kRate),
                       std::sin(kPi * n * 0.19) / std::pow(n, 1.4));
  }
  return simulate(2.5, kRate, [&](Seconds time) {
    const double force = std::exp(-square((time - 0.03) / 6e-5));
    double sum = 0;
    for (auto& [mode, weight] : modes) {
      sum += weight * mode(force);
    }
    return sum;
  });
}

/// A reed valve on a tube, as a delay line whose length wavers, blown with noisy breath.
Signal reed() {
  std::vector<float> tube;
  Noise noise;
  double reflected = 0;
  return simulate(2.5, kRate, [&](Seconds time) {
    const double vibrato = rise(time, 0.5, 1.2) * std::sin(kTwoPi * 5.2 * time);
    const double delay = kRate / (2 * 440 * ratioOfCents(14 * vibrato)) - 1;
    reflected += 0.5 * (interpolate(tube, std::ssize(tube) - delay) - reflected);
    const double breath = (0.74 + 0.02 * vibrato) * rise(time, 0.02, 0.09) *
                          (1 - 0.4 * rise(time, 1.9, 2.4)) * (1 + 0.03 * noise());
    const double across = -0.95 * reflected - breath;
    tube.push_back(static_cast<float>(breath + across * std::min(1.0, 0.7 - 0.3 * across)));
    return reflected * (0.8 + 0.2 * rise(time, 0.2, 1.3) + 0.05 * vibrato);
  });
}

/// Lips that close for longer as they are blown harder, through two resonances of a bell. The pitch
/// scoops up into the note.
Signal brass() {
  constexpr int kFineRate = 4 * kRate;
  Mode low(1150, 0.0007, kFineRate);
  Mode high(2300, 0.0004, kFineRate);
  Noise noise;
  Cycles cycles = 0;
  double drift = 0;
  return simulate(2.0, kFineRate, [&](Seconds time) {
    drift += 4e-5 * (600 * noise() - drift);
    cycles += 349.23 * ratioOfCents(drift - 90 * std::exp(-time / 0.035)) / kFineRate;
    const double effort = rise(time, 0.03, 0.045) *
                          (0.65 + 0.5 * std::exp(-time / 0.12) + 0.1 * rise(time, 0.5, 1.3)) *
                          (1 - rise(time, 1.6, 1.85));
    const double flow =
        effort * std::exp(9 * effort * (std::cos(kTwoPi * cycles) - 1)) * (1 + 0.05 * noise());
    return low(flow) + 0.8 * high(flow);
  });
}

/// A drum head that grows tighter the further it swings, so its pitch falls as it fades. A felt beater
/// strikes it, and the microphone's amplifier rounds the crests.
Signal kickDrum() {
  constexpr int kFineRate = 4 * kRate;
  constexpr Hertz kRestingPitch = 52;
  Mode click(2600, 0.002, kFineRate);
  Noise noise;
  double place = 0;
  double speed = 0;
  return simulate(0.7, kFineRate, [&](Seconds time) {
    const double force = std::exp(-square((time - 0.012) / 6e-4));
    const double energy = square(place) + square(speed);
    const Radians step = kTwoPi * kRestingPitch * std::sqrt(1 + 7 * square(square(energy))) / kFineRate;
    speed += 940 * force / kFineRate - step * place - 16 * speed / kFineRate;
    place += step * speed;
    return std::tanh(0.5 * place) + 0.004 * click(force * noise());
  });
}

void write(const Path& path, Signal sound) {
  const float gain = 0.6F / peakOf(sound.samples);
  for (float& sample : sound.samples) {
    sample *= gain;
  }
  writeWav(path, sound, SampleFormat::Pcm16);
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) {
    std::fputs("usage: make-example-notes FOLDER\n", stderr);
    return 2;
  }
  try {
    const Path folder = argv[1];
    write(folder / "plucked-string.wav", pluckedString());
    write(folder / "reed.wav", reed());
    write(folder / "brass.wav", brass());
    write(folder / "kick-drum.wav", kickDrum());
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
  return 0;
}
