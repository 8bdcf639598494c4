#include "core/analysis/pitch/pitch_finder.h"

#include "core/analysis/pitch/period_finder.h"
#include "core/analysis/pitch/pitch_readings.h"

namespace wavematch {
namespace {

constexpr Index kVoters = 15;
constexpr Index kVotersPerSpectrum = 3;

// A period boosts the score of its pitch, in proportion to its clarity. A plucked note with a weak
// fundamental needs that.
constexpr double kPeriodBoost = 0.15;
constexpr Cents kAgreeing = 60;

// A period this clear gives way only to a convincing score.
constexpr double kClearHeldPeriod = 0.5;
constexpr double kClearStruckPeriod = 0.8;
constexpr double kConvincingScore = 0.75;
constexpr double kNotableScore = 0.55;  // Still worth offering.

// Without a period, a pitch needs this score, and a peak this plain. A muted string has both; a cymbal lacks
// one.
constexpr double kLeastScore = 0.3;
constexpr Decibels kPlainProminence = 14;
constexpr double kPlainShare = 0.05;

constexpr Hertz kMissingFundamentalsBelow = 400;  // A small body or microphone loses only a low fundamental.

constexpr double kFadedTo = 0.75;  // Of its early level. A held sound has no modes.

constexpr double kDoubtfulShare = 0.85;  // Of the best score.
constexpr Index kMostOthers = 3;
constexpr Cents kSameKey = 90;  // A piano's top notes lie nearly this sharp.
constexpr double kHintBoost = 1.3;
constexpr double kHintOctaveBoost = 1.2;

constexpr Decibels kStrongHarmonic = -12;
constexpr Decibels kLeastCancelling = 10;  // Unrelated channels lose 3 dB.

bool isSamePitch(Hertz a, Hertz b) {
  return std::abs(centsBetween(a, b)) < kSamePitch;
}

bool fadesBetween(const Signal& signal, Frames early, Frames late) {
  const auto levelFrom = [&](Frames first) {
    return rmsOf(excerpt(signal, first, nearestWhole(signal.sampleRate / kLowestPitch)).samples);
  };
  return levelFrom(late) < kFadedTo * levelFrom(early);
}

/// Boosts the candidates near the detected period, and leaves one reading of each pitch, the best first.
std::vector<PitchReading> ranked(std::vector<PitchReading> readings, std::span<const SpectralPeak> peaks,
                                 const std::optional<Period>& period) {
  if (period) {
    readings.push_back({period->pitch, harmonicScoreOf(peaks, period->pitch)});
    for (PitchReading& reading : readings) {
      if (!reading.ofModes && std::abs(centsBetween(reading.pitch, period->pitch)) < kAgreeing) {
        reading = {period->pitch, reading.score * (1 + kPeriodBoost * period->clarity)};
      }
    }
  }
  std::ranges::stable_sort(readings, std::greater(), &PitchReading::score);
  std::vector<PitchReading> distinct;
  for (const PitchReading& reading : readings) {
    if (std::ranges::none_of(
            distinct, [&](const PitchReading& kept) { return isSamePitch(kept.pitch, reading.pitch); })) {
      distinct.push_back(reading);
    }
  }
  return distinct;
}

/// One strong partial repeats at each fraction of its frequency too, such as a piano's top string at its
/// knock. Under a string that towers over it, the knock may repeat at any period.
bool isPeriodOfKnock(const PitchReading& rival, const Period& period, std::span<const SpectralPeak> peaks) {
  const double multiple = std::round(rival.pitch / period.pitch);
  const bool fraction =
      isSamePitch(rival.pitch, multiple * period.pitch) && period.pitch > kMissingFundamentalsBelow;
  return multiple > 1 && (fraction || rival.towers) &&
         harmonicScoreOf(peaks, period.pitch) < kDoubtfulShare * rival.score;
}

/// A wide vibrato or a glide smears the peaks, and then any series explains some of them.
bool periodOverrules(const Period& period, const PitchReading& rival, std::span<const SpectralPeak> peaks,
                     bool struck) {
  const bool unconvincing = rival.score < kConvincingScore;
  if (struck) {
    // Unrelated modes make false periods, so this one must be clearer.
    return unconvincing && period.clarity > kClearStruckPeriod && !isPeriodOfKnock(rival, period, peaks);
  }
  // A held wave that needs the longer period has the partials for it, however weak.
  return unconvincing || (period.pitch < rival.pitch && period.clarity > kClearHeldPeriod);
}

double hintBoostOf(Hertz pitch, const PitchClues& clues) {
  double credit = 1;
  if (clues.root && std::abs(centsBetween(*clues.root, pitch)) < kSameKey) {
    credit *= kHintBoost;
  }
  if (clues.named) {
    const Cents distance = std::abs(centsBetween(*clues.named, pitch));
    if (distance < kSameKey) {
      credit *= kHintBoost;
    } else if (std::abs(distance - 1200) < kSameKey) {
      credit *= kHintOctaveBoost;
    }
  }
  return credit;
}

std::optional<CancelledHarmonic> cancelledHarmonicOf(std::span<const SpectralPeak> peaks, Hertz pitch) {
  std::optional<CancelledHarmonic> worst;
  for (const SpectralPeak& peak : peaks) {
    const auto harmonic = static_cast<int>(nearestWhole(peak.frequency / pitch));
    if (harmonic > 0 && isSamePitch(peak.frequency, harmonic * pitch) && peak.level > kStrongHarmonic &&
        peak.lostInMean > (worst ? worst->loss : kLeastCancelling)) {
      worst = {peak.frequency, peak.lostInMean};
    }
  }
  return worst;
}

}  // namespace

PitchClues PitchClues::from(Frames first) const {
  return {side.subspan(std::min(first, std::ssize(side))), root, named};
}

PitchVerdict judgePitch(const Signal& signal, const PitchClues& clues) {
  const std::vector<Frames> places = loudPlacesOf(signal, kVoters);
  if (places.empty()) {
    return {};
  }
  const bool struck = fadesBetween(signal, places[1], places[kVoters - 3]);
  const std::optional<Period> period = findPeriod(signal, places);
  std::vector<Frames> fewerPlaces;
  for (Index i = 0; i < kVoters; i += kVotersPerSpectrum) {
    fewerPlaces.push_back(places[i]);
  }
  const std::vector<SpectralPeak> peaks = spectralPeaks(
      signal, clues.side.first(std::min(clues.side.size(), signal.samples.size())), fewerPlaces);
  std::vector<PitchReading> readings = ranked(readingsOf(peaks, struck), peaks, period);
  const bool plainPeak = std::ranges::any_of(peaks, [](const SpectralPeak& peak) {
    return peak.prominence > kPlainProminence && peak.share > kPlainShare;
  });
  if (readings.empty() || (!period && !plainPeak)) {
    return {};
  }
  const double best = readings.front().score;
  if (period && !isSamePitch(period->pitch, readings.front().pitch) &&
      periodOverrules(*period, readings.front(), peaks, struck)) {
    return {period->pitch, best > kNotableScore ? std::vector{readings.front().pitch} : std::vector<Hertz>(),
            cancelledHarmonicOf(peaks, period->pitch)};
  }
  std::erase_if(readings,
                [best](const PitchReading& reading) { return reading.score < kDoubtfulShare * best; });
  std::ranges::stable_sort(readings, std::greater(), [&](const PitchReading& reading) {
    return reading.score * hintBoostOf(reading.pitch, clues);
  });

  PitchVerdict verdict;
  if (period || best >= kLeastScore || hintBoostOf(readings.front().pitch, clues) > 1) {
    verdict.pitch = readings.front().pitch;
    verdict.ofModes = readings.front().ofModes;
    verdict.cancelled = cancelledHarmonicOf(peaks, *verdict.pitch);
    readings.erase(readings.begin());
  }
  readings.resize(std::min(std::ssize(readings), kMostOthers));
  std::ranges::transform(readings, std::back_inserter(verdict.others), &PitchReading::pitch);
  return verdict;
}

std::optional<Hertz> findRoughPitch(const Signal& signal) {
  return judgePitch(signal, {}).pitch;
}

}  // namespace wavematch
