#pragma once

#include <optional>
#include <string>

#include "core/analysis/envelopes/formula.h"
#include "core/dsp/signal.h"

namespace wavematch {

/// A number that a method has fitted.
struct Reading {
  std::string name;  ///< In lower case, such as "release".
  double value = 0;
  std::string unit;  ///< "s", "%", "dB/s" or nothing.
};

/// An attack-decay curve, with a value for each sample of its recording. No value is negative.
struct Envelope {
  std::vector<float> upper;
  std::vector<float> lower{};  ///< The depth of the troughs; empty if the method does not tell them apart.
  std::vector<Reading> readings{};
  std::optional<Formula> formula{};  ///< Of the upper curve, if the method fits one.
};

Envelope envelopeOf(const Formula& formula, Frames frames, int sampleRate);

/// Runs `trace(samples)` on the wave and on its negative.
template <typename Trace>
Envelope onBothSides(std::span<const float> samples, Trace trace) {
  std::vector<float> negative(samples.size());
  std::ranges::transform(samples, negative.begin(), std::negate());
  return {trace(samples), trace(negative)};
}

std::vector<float> rectified(std::span<const float> samples);
std::vector<float> withoutNegatives(std::vector<float> values);

/// Straight lines through the samples at the rising `vertices`, level beyond them.
std::vector<float> joined(std::span<const float> samples, std::span<const Frames> vertices);

/// The positive samples that are higher than the one before and no lower than the one after.
std::vector<Frames> localMaxima(std::span<const float> samples);

}  // namespace wavematch
