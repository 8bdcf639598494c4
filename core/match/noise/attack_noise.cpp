#include "core/match/noise/attack_noise.h"

#include <numeric>

#include "core/dsp/parallel.h"
#include "core/match/background/noise_floor.h"
#include "core/match/curves/curve_refiner.h"
#include "core/match/curves/line_merger.h"
#include "core/match/noise/quick_powers.h"
#include "core/model/curve_points.h"
#include "core/model/stereo.h"

namespace wavematch {
namespace {

constexpr std::array<Hertz, 5> kOctaveStarts{500, 1000, 2000, 4000, 8000};
constexpr Seconds kBeforeAttack = 0.03;
constexpr Seconds kAfterAttack = 0.068;
constexpr Seconds kLongestRise = 0.06;
constexpr double kLevelOfAttack = 0.14;  // Of the peak.
constexpr Seconds kCell = 0.001;
constexpr double kSwingsOfEstimate = 4;  // Its length times its bandwidth. With fewer, chance is followed.
constexpr double kUnheardShare = 1e-6;   // Of the loudest moment in any octave, tilted up by 6 dB an octave.
constexpr double kLeastPointGain = 0.2;  // In squared nepers times cells.
constexpr double kLeastWorthyShare = 0.15;  // Of the error, which the new curve must remove.
constexpr Index kMostPointsOfOctave = 20;
constexpr double kLeastBandShare = 0.15;  // Of the energy of the octave's loudest band.
// The most RMS of an octave's noise against the cycle's, so that a raised onset does not hiss.
constexpr double kMostNoiseOfAttack = 0.8;
constexpr double kMostNoiseBeforeAttack = 0.4;

/// The note's bands of noise in about one octave, and the level that they should have together.
struct Octave {
  Hertz low = 0;
  Hertz high = 0;
  std::vector<Index> bands{};
  std::vector<double> shares{};  ///< Of that level, for each band.
  double heldLevel = 0;          ///< Before the attack.
  CurveTargets targets{};
  Index points = 0;
};

std::vector<Octave> octavesOf(const Noise& noise) {
  std::vector<Octave> octaves;
  Index present = -1;
  for (Index i = 0; i < std::ssize(noise.bands); ++i) {
    const NoiseBand& band = noise.bands[i];
    const Index octave = std::ranges::upper_bound(kOctaveStarts, std::midpoint(band.low, band.high)) -
                         kOctaveStarts.begin() - 1;
    if (octave > present) {
      octaves.push_back({octaves.empty() ? band.low : octaves.back().high});
      present = octave;
    }
    if (octave >= 0) {
      octaves.back().high = band.high;
      octaves.back().bands.push_back(i);
    }
  }
  return octaves;
}

/// The mean of its square over the note's channels.
std::vector<double> bandPowersAt(std::span<const Seconds> times, const Note& note, Index band) {
  std::vector<double> powers = note.noise.bands[band].level.sampled(times);
  const std::vector<double> right = note.right ? note.right->noise[band].level.sampled(times) : powers;
  std::ranges::transform(powers, right, powers.begin(),
                         [](double a, double b) { return (square(a) + square(b)) / 2; });
  return powers;
}

/// Sets its shares and its targets, and how many points they are worth. An error counts against the whole
/// sound.
void aimOctave(Octave& octave, QuickPowers powers, const std::vector<Seconds>& times, double unheard,
               const Note& note, const Presence& presence) {
  const Index reach = nearestWhole((kSwingsOfEstimate / (octave.high - octave.low) / kCell - 1) / 2);
  std::vector<double> gains(times.size());
  std::ranges::transform(times, gains.begin(), [&](Seconds time) {
    return square(note.meanGainAt(time) *
                  pulseGainAt(note.noise.bands[octave.bands.back()].pulse, note.cyclesAt(time)));
  });
  for (std::vector<double>* course : {&gains, &powers.recorded, &powers.tonal, &powers.rest}) {
    *course = smoothedPowers(*course, std::clamp<Index>(reach, 0, 3));
  }
  std::vector<double> present(times.size());
  for (const Index band : octave.bands) {
    const std::vector<double> own = bandPowersAt(times, note, band);
    std::ranges::transform(present, own, present.begin(), std::plus());
    octave.shares.push_back(std::inner_product(own.begin(), own.end(), gains.begin(), 1e-100));
  }
  // Each band that takes part costs points.
  std::ranges::replace_if(
      octave.shares,
      [least = kLeastBandShare * std::ranges::max(octave.shares)](double energy) { return energy < least; },
      0.0);
  std::ranges::transform(octave.shares, octave.shares.begin(),
                         [total = std::reduce(octave.shares.begin(), octave.shares.end())](double energy) {
                           return std::sqrt(energy / total);
                         });
  const std::vector<double> heard = smoothedPowers(powers.recorded, 1);
  const double loudness = cycleLevelOf(note);
  octave.heldLevel = std::sqrt(present.front());
  octave.targets = {
      .times = {}, .values = {}, .weights = {}, .lowest = 0, .range = {times.front(), times.back()}};
  double error = 0;
  for (Index i = 0; i < std::ssize(times); ++i) {
    const double hiss = noisePowerAt(times[i], note.background.hiss, octave.low, octave.high);
    const double masker = powers.tonal[i] + hiss + unheard;
    const double most =
        loudness * (times[i] < presence.loud.start ? kMostNoiseBeforeAttack : kMostNoiseOfAttack);
    const double level =
        std::min(most, std::sqrt(std::max(0.0, powers.missingAt(i) - hiss) / (gains[i] + 1e-100)));
    const double whole = std::max(heard[i], masker);
    const double weight =
        gains[i] * std::max(whole - masker, 0.1 * masker) / square(whole) + 1e-6 / square(loudness);
    octave.targets.add(times[i], level, weight);
    error += weight * square(std::sqrt(present[i]) - level);
  }
  const Index points = std::min(kMostPointsOfOctave, pointsWorth(octave.targets, kLeastPointGain));
  const double gain = error - octave.targets.errorOf(Curve(pointsByMerging(octave.targets, points)));
  octave.points = gain > kLeastWorthyShare * error && gain > points * kLeastPointGain ? points : 0;
}

/// Where the amplitude is silent, no error holds the level down, and a raised curve would bring it out.
Curve withLeadInQuiet(const Curve& fitted, Seconds onset, double most) {
  const auto leadIn = fitted.points().first(fitted.countUpTo(onset - kCell / 2));
  if (std::ranges::none_of(leadIn, [most](const Point& point) { return point.value > most; })) {
    return fitted;
  }
  return heldOutside(fitted, {onset, std::max(onset + kCell, fitted.points().back().time)});
}

/// `level`, with `inside` in place of its own points within `range`.
Curve withStretchReplaced(const Curve& level, TimeRange range, const Curve& inside) {
  std::vector<Point> points = pointsWithTimes(level, std::array{range.start, range.end});
  std::erase_if(points, [range](const Point& point) {
    return point.time > range.start + kCell / 8 && point.time < range.end - kCell / 8;
  });
  const auto place = std::ranges::lower_bound(points, range.start + kCell / 4, {}, &Point::time);
  points.insert(place, inside.points().begin(), inside.points().end());
  return Curve(std::move(points), level.shape());
}

/// What the octaves' points would add to the noise, at most.
Index addedPointsOf(const std::vector<Octave>& octaves, const Noise& noise, TimeRange range) {
  Index added = 0;
  for (const Octave& octave : octaves) {
    for (std::size_t i = 0; i < octave.bands.size() && octave.points > 0; ++i) {
      const Curve& level = noise.bands[octave.bands[i]].level;
      added += (octave.shares[i] > 0 ? octave.points : 1) + 2 -
               (level.countUpTo(range.end - kCell) - level.countUpTo(range.start + kCell));
    }
  }
  return added;
}

TimeRange attackRangeOf(const Presence& presence, Seconds duration) {
  Seconds risen = presence.loud.start;
  while (risen < presence.loud.start + kLongestRise && presence.level.valueAt(risen) < kLevelOfAttack) {
    risen += kCell;
  }
  return {std::max(0.0, presence.loud.start - kBeforeAttack), std::min(duration, risen + kAfterAttack)};
}

}  // namespace

Note withAttackNoiseFitted(const Recording& recording, Note note, const Sound& tonal,
                           const Presence& presence, Index sparePoints) {
  const TimeRange range = attackRangeOf(presence, note.duration());
  std::vector<Octave> octaves = octavesOf(note.noise);
  if (octaves.empty() || range.length() < kBeforeAttack || !(cycleLevelOf(note) > 0)) {
    return note;
  }
  const std::vector<Seconds> times = probesOver(range, nearestWhole(range.length() / kCell));
  std::vector<Hertz> edges{octaves.front().low};
  std::ranges::transform(octaves, std::back_inserter(edges), &Octave::high);
  const std::vector<QuickPowers> powers = quickPowersOf(recording, tonal, range, std::ssize(times), edges);
  double loudest = 1e-100;
  for (std::size_t i = 0; i < octaves.size(); ++i) {
    loudest = std::max(loudest, std::ranges::max(powers[i].recorded) * square(octaves[i].high));
  }
  forEachInParallel(std::ssize(octaves), [&](Index i) {
    aimOctave(octaves[i], powers[i], times, kUnheardShare * loudest / square(octaves[i].high), note,
              presence);
  });
  while (addedPointsOf(octaves, note.noise, range) > std::max<Index>(0, sparePoints)) {
    Index& most = std::ranges::max_element(octaves, {}, &Octave::points)->points;
    most = most > 3 ? most - 1 : 0;
  }
  for (const Octave& octave : octaves) {
    if (octave.points == 0) {
      continue;
    }
    const Curve fitted = withLeadInQuiet(
        refinedCurve(Curve(pointsByMerging(octave.targets, octave.points)), octave.targets, 3),
        presence.clear.start, octave.heldLevel);
    for (std::size_t i = 0; i < octave.bands.size(); ++i) {
      Curve& left = note.noise.bands[octave.bands[i]].level;
      Curve* const right = note.right ? &note.right->noise[octave.bands[i]].level : nullptr;
      const double balance = right != nullptr ? gainBetween(left, *right).value_or(1) : 1;
      left = withStretchReplaced(
          left, range,
          octave.shares[i] > 0 ? withGain(fitted, octave.shares[i] * std::sqrt(2 / (1 + square(balance))))
                               : Curve({{std::midpoint(range.start, range.end), 0}}));
      if (right != nullptr) {
        *right = withGain(left, balance);
      }
    }
  }
  return note;
}

}  // namespace wavematch
