#include "tests/support/sounds.h"

#include "core/dsp/stft.h"

namespace wavematch::test {

Signal signalOf(Seconds duration, const OfTime& wave, int sampleRate) {
  Signal sound{std::vector<float>(nearestWhole(duration * sampleRate)), sampleRate};
  for (Frames i = 0; i < sound.frames(); ++i) {
    sound.samples[i] = static_cast<float>(wave(static_cast<double>(i) / sampleRate));
  }
  return sound;
}

Signal harmonicTone(Seconds duration, const OfTime& cycles, const std::vector<double>& levels,
                    int sampleRate) {
  const auto wave = [&](Seconds time) {
    const Cycles place = wrapped(cycles(time));
    double sum = 0;
    for (Index k = 1; k <= std::ssize(levels); ++k) {
      sum += levels[k - 1] * std::cos(kTwoPi * k * place + 0.37 * k * (k - 1));
    }
    return sum;
  };
  return signalOf(duration, wave, sampleRate);
}

Signal steadyTone(Seconds duration, Hertz pitch, const std::vector<double>& levels, int sampleRate) {
  return harmonicTone(duration, [pitch](Seconds time) { return pitch * time; }, levels, sampleRate);
}

std::vector<double> sawLevels(Index count) {
  std::vector<double> levels;
  for (Index k = 1; k <= count; ++k) {
    levels.push_back(0.3 / k);
  }
  return levels;
}

OfTime vibratoCycles(Hertz pitch, Cents depth) {
  constexpr double kSpeed = kTwoPi * 5.5;
  return [=](Seconds time) {
    return pitch * (time + (ratioOfCents(depth) - 1) * std::sin(kSpeed * time) / kSpeed);
  };
}

OfTime glideCycles(Hertz from, Hertz to, Seconds duration) {
  const double growth = std::log(to / from) / duration;
  return [=](Seconds time) { return from * std::expm1(growth * time) / growth; };
}

Signal whiteNoise(Seconds duration, double rms, unsigned seed, int sampleRate) {
  std::mt19937 random(seed);
  std::normal_distribution<double> normal(0, rms);
  return signalOf(duration, [&](Seconds) { return normal(random); }, sampleRate);
}

Signal mixed(Signal a, const Signal& b) {
  for (Frames i = 0; i < std::min(a.frames(), b.frames()); ++i) {
    a.samples[i] += b.samples[i];
  }
  return a;
}

Signal shaped(Signal sound, const OfTime& gain) {
  for (Frames i = 0; i < sound.frames(); ++i) {
    sound.samples[i] *= static_cast<float>(gain(static_cast<double>(i) / sound.sampleRate));
  }
  return sound;
}

double uniform(std::mt19937& random, double low, double high) {
  return std::uniform_real_distribution(low, high)(random);
}

Note randomNote(std::mt19937& random, CurveShape shape, Index points, Seconds duration) {
  Note note;
  note.frames = nearestWhole(duration * note.sampleRate);
  note.cycle.frequency = 110 * std::exp2(uniform(random, 0, 3));
  for (int k = 1; k <= 16; ++k) {
    note.cycle.harmonics.push_back({uniform(random, 0.15, 0.5) / k, uniform(random, -kPi, kPi)});
  }
  const auto timeOf = [&](Index i) { return duration * (i + uniform(random, 0.2, 0.8)) / points; };
  std::vector<Point> gains;
  std::vector<Point> cycles{{timeOf(0), uniform(random, -5, 5)}};
  for (Index i = 0; i < points; ++i) {
    gains.push_back({timeOf(i), uniform(random, 0.1, 0.9)});
    if (i > 0) {
      const Seconds time = timeOf(i);
      const Hertz pitch = note.cycle.frequency * ratioOfCents(uniform(random, -30, 30));
      cycles.push_back({time, cycles.back().value + pitch * (time - cycles.back().time)});
    }
  }
  note.amplitude = Curve(gains, shape);
  note.frequency = Curve(cycles, shape);
  return note;
}

Note sineNote(Hertz pitch, double gain, Seconds duration, int sampleRate) {
  Note note;
  note.sampleRate = sampleRate;
  note.frames = nearestWhole(duration * sampleRate);
  note.cycle = {pitch, {{1, 0}}};
  note.amplitude = Curve({{0, gain}, {duration, gain}});
  return note;
}

double levelAt(std::span<const float> samples, int sampleRate, Hertz frequency) {
  const std::vector<float> window = hannWindow(std::ssize(samples));
  std::complex<double> sum;
  for (Index i = 0; i < std::ssize(samples); ++i) {
    sum += std::polar(1.0, kTwoPi * frequency * i / sampleRate) * static_cast<double>(window[i] * samples[i]);
  }
  return 4 * std::abs(sum) / samples.size();
}

double powerBetween(const Signal& sound, Hertz low, Hertz high) {
  const Index size = powerOfTwoAtLeast(static_cast<double>(sound.frames()));
  PowerAnalyser analyser(sound.frames(), size);
  const std::span<const float> powers = analyser.at(sound.samples, 0);
  double sum = 0;
  for (Index bin = 0; bin < std::ssize(powers); ++bin) {
    const Hertz frequency = static_cast<double>(bin) * sound.sampleRate / size;
    sum += frequency >= low && frequency < high ? powers[bin] : 0;
  }
  return sum * 16 / 3 / size / sound.frames();
}

float largestStep(std::span<const float> samples) {
  return samples.empty() ? 0 : largestDifference(samples.subspan(1), samples);
}

float largestDifference(std::span<const float> a, std::span<const float> b) {
  float largest = 0;
  for (std::size_t i = 0; i < std::min(a.size(), b.size()); ++i) {
    const float difference = std::abs(a[i] - b[i]);
    largest = std::isnan(difference) ? INFINITY : std::max(largest, difference);
  }
  return largest;
}

}  // namespace wavematch::test
