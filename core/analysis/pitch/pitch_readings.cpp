#include "core/analysis/pitch/pitch_readings.h"

#include <array>

#include "core/analysis/pitch/pitch_finder.h"

namespace wavematch {
namespace {

// The right series passes through one of the most salient peaks.
constexpr Index kStringAnchors = 5;
constexpr Index kModeAnchors = 14;
constexpr Index kHighestAnchoredHarmonic = 16;
constexpr double kFullPresence = 0.2;  // Of the highest salience. A weaker partial fills its place in part.
// Above this, the first partials of a note are seldom weak, so a faint peak
// under a xylophone's bar is no fundamental.
constexpr Hertz kWeakPartialsBelow = 250;
constexpr double kHarmonicTolerance = 0.02;  // Of the partial's frequency,
constexpr double kWidestTolerance = 0.2;     // but at most this share of the pitch.

// A stiff string's partial k lies at k · √(1 + stiffness · k²) times its pitch (Fletcher 1964).
constexpr double kLeastStiffness = 2e-5;
constexpr double kStiffnessStep = 1.5;
constexpr int kStiffnessHalvings = 3;
constexpr double kWellExplained = 0.9;  // No stretched series could do much better.
constexpr double kStretchedCredit = 0.95;

/// From a piano's bass to its top string.
double mostStiffnessAt(Hertz pitch) {
  return 1e-3 * std::pow(std::max(1.0, pitch / 300), 1.5);
}

/// The modes of one kind of struck body, as ratios to the pitch that is heard.
struct ModeFamily {
  std::array<double, 10> ratios{};  ///< Zero after the last. The first gives the pitch.
  Index required = 0;               ///< The first so many must be there. The others may be.
  double tolerance = 0;             ///< Of a mode's frequency.
  Hertz lowest = 0;
  Hertz highest = 0;
};

constexpr ModeFamily kKettledrum{{1, 1.5, 1.98, 2.44, 2.9, 3.36, 0.85, 1.68}, 2, 0.04, 55, 330};
constexpr ModeFamily kChurchBell{{2, 1, 1.19, 0.5, 1.5, 2.52, 3, 4.1}, 4, 0.04, 100, 4200};
constexpr ModeFamily kTubularBell{
    {2, 2.96, 4.08, 1.22, 5.35, 6.75, 8.25, 9.9, 11.6, 0.62}, 5, 0.035, 170, 900};
constexpr ModeFamily kPlainBar{{1, 2.74, 5.3, 8.7}, 2, 0.06, 250, kHighestPitch};
constexpr std::array kModeFamilies{kKettledrum, kChurchBell, kTubularBell, kPlainBar};
constexpr double kModesCredit = 0.95;  // A small bell has peaks enough for some family to fit by chance.

// A piano's top string is one partial, among the many resonances of the case that no series explains.
constexpr Hertz kLowestLonePartial = 1000;
constexpr Hertz kHighestLonePartial = 4500;
constexpr double kLeadOfLonePartial = 1.3;  // Over the next in salience.
constexpr double kScoreOfLonePartial = 0.42;
// With this lead it also beats a bar's modes, which it and a resonance of the case may fit by chance.
constexpr double kLeadOfToweringPartial = 1.6;
constexpr double kScoreOfToweringPartial = 0.54;

/// From 1 for no miss down to 0 at the tolerance.
double closeness(Hertz miss, Hertz tolerance) {
  return std::max(0.0, 1 - square(miss / tolerance));
}

/// For a series with this share of its places filled. A clarinet fills only half, and keeps 0.65.
double creditOfFilling(double share) {
  return std::min(1.3 * share, 0.3 + 0.7 * share);
}

class PeakReader {
 public:
  explicit PeakReader(std::span<const SpectralPeak> peaks)
      : peaks_(peaks),
        present_(kFullPresence * std::ranges::max(peaks, {}, &SpectralPeak::salience).salience) {
    for (const SpectralPeak& peak : peaks) {
      total_ += peak.salience;
    }
  }

  /// Each peak counts as far as the places up to its own are filled, so half the true pitch scores less.
  double scoreOfString(Hertz pitch, double stiffness) const {
    double score = 0;
    double filled = 0;
    double lastHarmonic = 0;
    double lastPresence = 0;
    for (const SpectralPeak& peak : peaks_) {
      const double ratio = peak.frequency / pitch;
      const double place = ratio * std::sqrt(2 / (1 + std::sqrt(1 + 4 * stiffness * square(ratio))));
      const auto harmonic = static_cast<double>(nearestWhole(place));
      const double fit = closeness(place - harmonic, std::min(kWidestTolerance, kHarmonicTolerance * place));
      if (fit > 0) {
        lastPresence = harmonic == lastHarmonic ? lastPresence : 0;
        const double presence = std::max(lastPresence, fit * presenceOf(peak, pitch));
        filled += presence - lastPresence;
        score += fit * peak.salience * creditOfFilling((filled - presence + 1) / harmonic);
        lastHarmonic = harmonic;
        lastPresence = presence;
      }
    }
    return score / total_;
  }

  /// The best of the stretched series whose partial `harmonic` lies at `frequency`.
  PitchReading stiffStringThrough(Hertz frequency, Index harmonic) const {
    PitchReading best;
    double bestStiffness = kLeastStiffness;
    const auto tryOut = [&](double stiffness) {
      const Hertz pitch = frequency / harmonic / std::sqrt(1 + stiffness * square(harmonic));
      if (const double score = kStretchedCredit * scoreOfString(pitch, stiffness); score > best.score) {
        best = {pitch * std::sqrt(1 + stiffness), score};
        bestStiffness = stiffness;
      }
    };
    const double most = mostStiffnessAt(frequency / harmonic);
    for (int step = 0; kLeastStiffness * std::pow(kStiffnessStep, step) < most; ++step) {
      tryOut(kLeastStiffness * std::pow(kStiffnessStep, step));
    }
    double step = kStiffnessStep;
    for (int halving = 0; halving < kStiffnessHalvings; ++halving) {
      const double middle = bestStiffness;
      step = std::sqrt(step);
      tryOut(middle * step);
      tryOut(middle / step);
    }
    return best;
  }

  double scoreOfModes(const ModeFamily& family, Hertz pitch) const {
    double score = 0;
    double filled = 0;
    for (Index i = 0; i < std::ssize(family.ratios) && family.ratios.at(i) > 0; ++i) {
      const Hertz mode = pitch * family.ratios.at(i);
      double presence = 0;
      for (const SpectralPeak& peak : peaks_) {
        // No two bodies are alike, so a small miss costs next to nothing.
        const double fit = 1 - square(1 - closeness(peak.frequency - mode, family.tolerance * mode));
        score += fit * peak.salience;
        presence = std::max(presence, fit * presenceOf(peak, kWeakPartialsBelow));
      }
      filled += i < family.required ? presence : 0;
    }
    return kModesCredit * score / total_ * filled / family.required;
  }

 private:
  double presenceOf(const SpectralPeak& peak, Hertz pitch) const {
    return std::min(
        1.0, peak.salience / present_ / std::clamp(pitch / kWeakPartialsBelow, 1.0, 1 / kFullPresence));
  }

  std::span<const SpectralPeak> peaks_;
  double present_;
  double total_ = 0;
};

}  // namespace

double harmonicScoreOf(std::span<const SpectralPeak> peaks, Hertz pitch) {
  return peaks.empty() ? 0 : PeakReader(peaks).scoreOfString(pitch, 0);
}

std::vector<PitchReading> readingsOf(std::span<const SpectralPeak> peaks, bool struck) {
  if (peaks.empty()) {
    return {};
  }
  const PeakReader reader(peaks);
  std::vector<SpectralPeak> anchors(std::min(std::ssize(peaks), kModeAnchors));
  std::ranges::partial_sort_copy(peaks, anchors, std::greater(), &SpectralPeak::salience,
                                 &SpectralPeak::salience);
  std::vector<PitchReading> readings;
  const auto addStrings = [&](const auto& readingThrough) {
    for (const SpectralPeak& anchor :
         std::span(anchors).first(std::min(std::ssize(anchors), kStringAnchors))) {
      for (Index k = 1; k <= kHighestAnchoredHarmonic && anchor.frequency >= k * kLowestPitch; ++k) {
        if (anchor.frequency <= k * kHighestPitch) {
          readings.push_back(readingThrough(anchor.frequency, k));
        }
      }
    }
  };
  addStrings([&](Hertz frequency, Index k) {
    return PitchReading{frequency / k, reader.scoreOfString(frequency / k, 0)};
  });
  if (std::ranges::none_of(readings,
                           [](const PitchReading& plain) { return plain.score > kWellExplained; })) {
    addStrings([&](Hertz frequency, Index k) { return reader.stiffStringThrough(frequency, k); });
  }
  for (const SpectralPeak& anchor : anchors) {
    for (const ModeFamily& family : kModeFamilies) {
      const Hertz pitch = anchor.frequency / family.ratios.front();
      if (struck && pitch >= family.lowest && pitch <= family.highest) {
        readings.push_back({pitch, reader.scoreOfModes(family, pitch), true});
      }
    }
  }
  const SpectralPeak& main = anchors.front();
  if (struck && main.frequency > kLowestLonePartial && main.frequency < kHighestLonePartial &&
      (anchors.size() == 1 || main.salience > kLeadOfLonePartial * anchors[1].salience)) {
    const bool towers = anchors.size() == 1 || main.salience > kLeadOfToweringPartial * anchors[1].salience;
    readings.push_back(
        {main.frequency, towers ? kScoreOfToweringPartial : kScoreOfLonePartial, false, towers});
  }
  return readings;
}

}  // namespace wavematch
