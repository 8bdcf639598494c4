#include "core/match/noise/noise_sources.h"

#include <numeric>
#include "core/model/edits/noise_edits.h"

namespace wavematch {
namespace {

constexpr Index kFewestBinsInBand = 6;
constexpr double kNarrowestBand = 0.5;  // Of the usual width.
constexpr double kUsualFloorShare = 0.6;
constexpr double kLeastFirstShare = 0.03;
constexpr double kPlainHarmonicity = 0.3;
constexpr double kPlainMovement = 4;  // Of a harmonic, in bins.

/// How far from its place a harmonic's noise is first looked for, in bins.
double lineWidthAt(double bin) {
  constexpr double kNarrowestLine = 1.5;
  constexpr double kUsualJitter = 0.002;
  return kNarrowestLine + kUsualJitter * bin;
}

/// It never reaches into the gaps, or it would take breath and formants along with the pitch.
float combAt(Index bin, double spacing) {
  const double away = std::abs(wrapped(bin / spacing));
  const double fall = 1 + square(spacing * away / lineWidthAt(bin));
  return away <= kHarmonicReach ? static_cast<float>(1 / (fall * std::sqrt(fall))) : kLeastNoiseFactor;
}

/// How far a band's edge keeps from a harmonic, in bins.
double clearanceAt(double bin) {
  constexpr double kWidestVibrato = 0.04;
  return kFewestBinsInBand + kWidestVibrato * bin;
}

/// Even in mels, but never through a harmonic.
std::vector<Index> bandEdgesOf(const NoiseEvidence& evidence, double spacing, Index bands) {
  std::vector<Index> edges{evidence.firstBin};
  for (Index i = 1; i < bands; ++i) {
    const double mel = std::lerp(melOf(evidence.firstBin * evidence.binWidth), melOf(kHighestShapedNoise),
                                 static_cast<double>(i) / bands);
    const double bin = frequencyOfMel(mel) / evidence.binWidth;
    const double harmonic = spacing * std::max(1.0, std::round(bin / spacing));
    const double clearance = std::min(spacing / 2, clearanceAt(harmonic));
    const Index edge = nearestWhole(
        0.5 + harmonic + std::copysign(std::max(clearance, std::abs(bin - harmonic)), bin - harmonic));
    // A sliver between two harmonics would be too light to resist the short frames, and would whistle.
    const bool sliver = melOf(edge * evidence.binWidth) - melOf(edges.back() * evidence.binWidth) <
                        kNarrowestBand * melOf(kHighestShapedNoise) / bands;
    if (!sliver && edge >= edges.back() + kFewestBinsInBand && edge + kFewestBinsInBand <= evidence.endBin) {
      edges.push_back(edge);
    }
  }
  edges.push_back(evidence.endBin);
  return edges;
}

/// The RMS of the pitch's distance from the note's, as a share of it.
double pitchSpreadOf(const NoiseEvidence& evidence) {
  double sum = 0;
  double total = 1e-100;
  for (const LongFrame& frame : evidence.frames) {
    const double gain = std::reduce(frame.gains.begin(), frame.gains.end(), 0.0);
    for (const Weighted pitch : frame.pitches) {
      sum += gain * pitch.weight * square(pitch.value);
    }
    total += gain;
  }
  return std::sqrt(sum / total);
}

/// From 0 if as much is missing between a band's harmonics as on them, to 1 if all of it is on them.
double harmonicityOf(const NoiseEvidence& evidence, double spacing, Index first, Index end) {
  double onHarmonics = 1e-100;
  double between = 0;
  for (const LongFrame& frame : evidence.frames) {
    const auto missingAt = [&](double place) {
      const Index bin = std::clamp<Index>(nearestWhole(place), 0, evidence.endBin - 1);
      return std::max(0.0F, frame.recorded[bin] - frame.tonal[bin]);
    };
    double step = spacing;
    for (const Weighted pitch : frame.pitches) {
      step += spacing * pitch.weight * pitch.value;
    }
    for (Index k = nearestWhole(std::ceil(first / spacing)); k * spacing < end; ++k) {
      onHarmonics += missingAt(k * step);
      between += (missingAt((k - 0.5) * step) + missingAt((k + 0.5) * step)) / 2;
    }
  }
  return std::max(0.0, 1 - between / onHarmonics);
}

NoiseSource sourceOf(NoiseFollows follows, Index firstBin, double firstShare, std::vector<float> spectrum) {
  amplify(spectrum, 1 / std::reduce(spectrum.begin(), spectrum.end(), 0.0));
  return {follows, firstBin, firstShare, std::move(spectrum)};
}

}  // namespace

std::vector<NoiseSource> firstNoiseSources(const NoiseEvidence& evidence, const Note& note, Index bands) {
  std::vector<NoiseSource> sources;
  if (evidence.endBin <= evidence.firstBin) {
    return sources;
  }
  const double spacing = note.cycle.frequency / evidence.binWidth;
  const double spread = pitchSpreadOf(evidence);
  const std::vector<Index> edges = bandEdgesOf(evidence, spacing, bands);
  for (Index band = 0; band + 1 < std::ssize(edges); ++band) {
    const Index first = edges[band];
    const Index end = edges[band + 1];
    double floorShare = kUsualFloorShare;
    // As with resonances, what lies under the fundamental belongs to the body.
    NoiseFollows floorFollows = end <= spacing ? NoiseFollows::Nothing : NoiseFollows::Key;
    if (note.pitched && spacing >= 1 && spacing * std::ceil(first / spacing) < end) {
      // Either source can give a peak, and the one that starts higher mostly does. Where there are harmonics
      // and they move, that must be the one that moves. Elsewhere it would beat with them, or invent them.
      const double harmonicity = square(harmonicityOf(evidence, spacing, first, end));
      const double movement = square(spread * end / kPlainMovement);
      const double following = harmonicity * movement / (1 + movement);
      floorShare = std::lerp(kUsualFloorShare, kLeastFirstShare, following);
      // Harmonics that stand still leave their skirts in the floor, and an edit of the pitch must take those
      // along.
      if (harmonicity > kPlainHarmonicity && movement < 1) {
        floorFollows = NoiseFollows::Pitch;
      }
      std::vector<float> comb;
      for (Index bin = first; bin < end; ++bin) {
        comb.push_back(combAt(bin, spacing));
      }
      sources.push_back(sourceOf(NoiseFollows::Pitch, first,
                                 kLeastFirstShare * (harmonicity + kLeastFirstShare) + following,
                                 std::move(comb)));
      sources.back().onHarmonics = true;
    }
    sources.push_back(sourceOf(floorFollows, first, floorShare, std::vector<float>(end - first, 1)));
  }
  return sources;
}

}  // namespace wavematch
