#pragma once

#include <functional>
#include <random>

#include "core/dsp/signal.h"
#include "core/model/note.h"

/// Sounds and notes whose properties are known, made without the renderer.
namespace wavematch::test {

using OfTime = std::function<double(Seconds)>;

Signal signalOf(Seconds duration, const OfTime& wave, int sampleRate = 44100);

/// Harmonics of the given levels, each with a phase of its own, along `cycles`.
Signal harmonicTone(Seconds duration, const OfTime& cycles, const std::vector<double>& levels,
                    int sampleRate = 44100);
Signal steadyTone(Seconds duration, Hertz pitch, const std::vector<double>& levels, int sampleRate = 44100);

/// 0.3/k, for `count` harmonics.
std::vector<double> sawLevels(Index count);

/// Cycles elapsed under a vibrato of ±`depth` at 5.5 Hz, and under an exponential glide.
OfTime vibratoCycles(Hertz pitch, Cents depth);
OfTime glideCycles(Hertz from, Hertz to, Seconds duration);

Signal whiteNoise(Seconds duration, double rms, unsigned seed = 1, int sampleRate = 44100);
Signal mixed(Signal a, const Signal& b);
Signal shaped(Signal sound, const OfTime& gain);

double uniform(std::mt19937& random, double low, double high);

/// A plausible note with `points` of each kind.
Note randomNote(std::mt19937& random, CurveShape shape, Index points = 6, Seconds duration = 1);

/// A constant sine.
Note sineNote(Hertz pitch, double gain, Seconds duration, int sampleRate = 44100);

/// The level of the sinusoid at `frequency`, under a Hann window over all the samples.
double levelAt(std::span<const float> samples, int sampleRate, Hertz frequency);

/// The mean square of what lies between two frequencies, under a Hann window over all the samples.
double powerBetween(const Signal& sound, Hertz low, Hertz high);

/// The largest difference between neighbouring samples.
float largestStep(std::span<const float> samples);
float largestDifference(std::span<const float> a, std::span<const float> b);

}  // namespace wavematch::test
