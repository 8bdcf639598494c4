#include "core/workflow/shortfall.h"

#include <fmt/format.h>

#include "core/analysis/leading_side.h"
#include "core/analysis/measures/grades.h"
#include "core/analysis/measures/stereo_measures.h"
#include "core/dsp/cancellation.h"
#include "core/model/layers.h"
#include "core/model/stereo.h"
#include "core/synth/synth.h"

namespace wavematch {
namespace {

constexpr Decibels kNotableToneError = kToneErrorLimits.close;
constexpr Index kStretchesOfNote = 24;
constexpr double kSpentShare = 0.9;  // Of the budget.
constexpr Index kFactorOfTrial = 4;
constexpr Index kMostTriedPoints = 40000;
constexpr Decibels kNotableGain = 3;
constexpr double kUnderFundamental = 0.8;  // Of the pitch.

/// Some stretches of time by some bands, and the decibels by which the sound is too loud in them, summed.
struct Patch {
  Index firstStretch = 0;
  Index endStretch = 0;
  Index firstBand = 0;
  Index endBand = 0;
  double excess = 0;
  double density = 0;  ///< The excess, over the root of the patch's size.
};

/// Running sums, in both directions, of the gaps that the tone error counts.
using GapSums = std::array<std::array<double, kMelBands + 1>, kStretchesOfNote + 1>;

GapSums gapSumsOf(const MelPowers& recorded, const MelPowers& synthetic) {
  const double floor = peakOf(recorded.values) * square(gainOfDecibels(-kToneRange)) + 1e-37;
  const Index frames = std::min(recorded.frames(), synthetic.frames());
  GapSums sums{};
  for (Index frame = 0; frame < frames; ++frame) {
    for (Index band = 0; band < kMelBands; ++band) {
      sums.at(1 + frame * kStretchesOfNote / frames).at(1 + band) +=
          10 * std::log10(std::max<double>(floor, synthetic.frame(frame)[band]) /
                          std::max<double>(floor, recorded.frame(frame)[band]));
    }
  }
  for (Index i = 1; i <= kStretchesOfNote; ++i) {
    for (Index band = 1; band <= kMelBands; ++band) {
      sums.at(i).at(band) += sums.at(i - 1).at(band) + sums.at(i).at(band - 1) - sums.at(i - 1).at(band - 1);
    }
  }
  return sums;
}

Patch worstPatchOf(const GapSums& sums) {
  Patch worst;
  for (Index first = 0; first < kStretchesOfNote; ++first) {
    for (Index end = first + 1; end <= kStretchesOfNote; ++end) {
      for (Index low = 0; low < kMelBands; ++low) {
        for (Index high = low + 1; high <= kMelBands; ++high) {
          const double excess = sums[end][high] - sums[end][low] - sums[first][high] + sums[first][low];
          const double density = std::abs(excess) / std::sqrt((end - first) * (high - low));
          worst = density > worst.density ? Patch{first, end, low, high, excess, density} : worst;
        }
      }
    }
  }
  return worst;
}

std::string roughFrequency(Hertz frequency) {
  return frequency < 950 ? fmt::format("{:.0f} Hz", 10 * std::round(frequency / 10))
                         : fmt::format("{:.2g} kHz", frequency / 1000);
}

}  // namespace

ToneShortfall toneShortfallOf(const Recording& recording, const Note& note, const Sound& sound,
                              const Measures& measures) {
  if (!(measures.toneError > kNotableToneError)) {
    return {};
  }
  const Side lead = leadingSideOf(recording, note);
  const MelPowers& recorded = recordedOn(recording, lead).mel;
  const Patch patch = worstPatchOf(gapSumsOf(recorded, melPowers(sound.on(lead))));
  if (patch.density == 0) {
    return {};
  }
  const MelFraming framing(recording.signal.sampleRate);
  const std::vector<Hertz>& edges = framing.bank.edges();
  const Seconds stretch = recording.signal.duration() / kStretchesOfNote;
  const double cells = static_cast<double>((patch.endStretch - patch.firstStretch) *
                                           (patch.endBand - patch.firstBand) * recorded.frames()) /
                       kStretchesOfNote;
  // A band is a triangle, and its top tells where it lies.
  const bool under = patch.excess < 0 && edges[patch.endBand] < kUnderFundamental * note.cycle.frequency;
  const std::string where = fmt::format(
      "The tone differs most from {:.2f} to {:.2f} s, between {} and {}: the synthetic sound is {:.0f} dB "
      "too {} there.",
      patch.firstStretch * stretch, patch.endStretch * stretch, roughFrequency(edges[patch.firstBand]),
      roughFrequency(edges[patch.endBand + 1]), std::abs(patch.excess) / cells,
      patch.excess > 0 ? "strong" : "weak");
  const bool lacksResonances = under && note.resonances.empty();
  return {where + (lacksResonances ? " That is under the fundamental, where only resonances can sound." : ""),
          under};
}

std::optional<PointsShortfall> pointsShortfallOf(const Recording& recording, const Note& note,
                                                 const Measures& measures, const LayerOptions& options,
                                                 Progress& progress) {
  const Index spent = pointCountOf(note, Part::Overtones) + pointCountOf(note, Part::Resonances);
  LayerOptions more = options;
  more.partialPoints *= kFactorOfTrial;
  if (note.overtones.empty() || spent < kSpentShare * options.partialPoints ||
      !(measures.match < kMatchLimits.close) || more.partialPoints > kMostTriedPoints) {
    return std::nullopt;
  }
  const CancellationScope scope(&progress);
  const auto padded = recordingAsLongAs(note, recording);
  const Note tonal = upToLayer(atFittedLevels(note), Layers::Overtones);
  const auto matchOfNote = [&](const Note& tried) {
    return compareChannels(*padded, renderChannels(tried)).match;
  };
  const Decibels present = matchOfNote(tonal);
  const Decibels reached = matchOfNote(withPartialsFitted(*padded, tonal, more, progress));
  if (reached < present + kNotableGain) {
    return std::nullopt;
  }
  return PointsShortfall{more.partialPoints,
                         fmt::format("The overtones have run out of points. With {} they match to {:.0f} dB, "
                                     "and with {} they would reach {:.0f} dB.",
                                     options.partialPoints, present, more.partialPoints, reached)};
}

Verdict verdictOn(const Recording& recording, const Note& note, const Sound& sound,
                  const LayerOptions& options, Progress& progress) {
  const auto padded = recordingAsLongAs(note, recording);
  Verdict verdict{compareChannels(*padded, sound)};
  verdict.points = pointsShortfallOf(*padded, note, verdict.measures, options, progress);
  if (options.aim == Aim::Sound && recording.pitched) {
    verdict.tone = toneShortfallOf(*padded, note, sound, verdict.measures);
  }
  return verdict;
}

}  // namespace wavematch
