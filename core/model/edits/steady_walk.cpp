#include "core/model/edits/steady_walk.h"

#include <numeric>

#include "core/model/curve_points.h"
#include "core/model/outline.h"

namespace wavematch {
namespace {

constexpr Seconds kStepOfTurns = 0.004;
constexpr Seconds kOneTurnIn = 0.128;  // Half the period of a slow vibrato, so it holds a crest or a trough.
constexpr Seconds kMirroredSpan = 0.048;   // To each side of a turn.
constexpr double kUnheardAsymmetry = 0.5;  // Squared decibels, summed over that span.
constexpr double kFlank = 1.2;
constexpr Index kFewestTurns = 3;
constexpr Seconds kClosestTurns = 0.04;
constexpr Seconds kPitchSpan = 0.012;  // To each side.
constexpr Cents kCentsLikeOneDecibel = 4;
constexpr Index kLeadingOvertones = 4;

constexpr Seconds kShortestLeg = 0.3;
constexpr Seconds kGapBeforeCopies = 1;

/// The overtones that are loudest in `range`, each with its share of their power.
std::vector<std::pair<double, const Overtone*>> leadingOvertonesOf(const Note& note, TimeRange range) {
  constexpr Index kProbes = 16;
  const std::vector<Seconds> times = probesOver(range, kProbes);
  std::vector<std::pair<double, const Overtone*>> leading;
  double whole = square(rmsOf(note.overtones.empty() ? Harmonics() : harmonicsAt(note, times[kProbes / 2])));
  for (const Overtone& overtone : note.overtones) {
    const std::vector<double> levels = overtone.level.sampled(times);
    if (const double power =
            std::inner_product(levels.begin(), levels.end(), levels.begin(), 0.0) / kProbes / 2;
        power > 0 && overtone.ratio > 0) {
      leading.emplace_back(power, &overtone);
    }
  }
  std::ranges::sort(leading, std::greater());
  leading.resize(std::min(std::ssize(leading), kLeadingOvertones));
  whole = std::max(whole, std::accumulate(leading.begin(), leading.end(), 0.0,
                                          [](double sum, const auto& one) { return sum + one.first; }));
  for (auto& [share, overtone] : leading) {
    share /= whole;
  }
  return leading;
}

/// What the ear follows at `times`: the level, the pitch and the leading overtones, all scaled as decibels.
std::vector<std::vector<double>> coursesOf(const Note& note, std::span<const Seconds> times) {
  const auto leading = leadingOvertonesOf(note, {times.front(), times.back()});
  std::vector<std::vector<double>> courses{levelsOf(note, times), {}};
  std::ranges::transform(courses[0], courses[0].begin(), decibelsOfGain);
  for (const Seconds time : times) {
    Cycles cycles = note.cyclesAt(time + kPitchSpan) - note.cyclesAt(time - kPitchSpan);
    // With few frequency points, the vibrato is in the phases.
    for (const auto& [share, overtone] : leading) {
      cycles += share *
                (overtone->phase.valueAt(time + kPitchSpan) - overtone->phase.valueAt(time - kPitchSpan)) /
                (kTwoPi * overtone->ratio);
    }
    courses[1].push_back(1200 / std::numbers::ln2 * cycles / (2 * kPitchSpan * note.cycle.frequency) /
                         kCentsLikeOneDecibel);
  }
  for (const auto& [share, overtone] : leading) {
    std::vector<double>& course = courses.emplace_back(overtone->level.sampled(times));
    for (double& level : course) {
      level = std::sqrt(share) * decibelsOfGain(std::abs(level));
    }
  }
  return courses;
}

/// In each short stretch, the time around which the sound is most like its mirror image.
std::vector<Seconds> turnsOf(const Note& note, TimeRange steady) {
  const Index reach = nearestWhole(kMirroredSpan / kStepOfTurns);
  const Index steps = std::max(kFewestTurns, nearestWhole(steady.length() / kStepOfTurns));
  const Seconds margin = reach * steady.length() / steps;
  const std::vector<Seconds> times =
      probesOver({steady.start - margin, steady.end + margin}, steps + 2 * reach);
  std::vector<double> asymmetries(steps);
  for (const std::vector<double>& course : coursesOf(note, times)) {
    for (Index i = 0; i < steps; ++i) {
      for (Index away = 1; away <= reach; ++away) {
        asymmetries[i] += square(course[reach + i + away] - course[reach + i - away]);
      }
    }
  }
  const Index stretches = std::max(kFewestTurns, static_cast<Index>(steady.length() / kOneTurnIn));
  std::vector<Seconds> turns;
  for (Index i = 0; i < stretches; ++i) {
    const auto best = std::min_element(asymmetries.begin() + i * steps / stretches,
                                       asymmetries.begin() + (i + 1) * steps / stretches);
    // A stretch on the flank of a slow swing has a better place just beside it.
    const auto near = std::span(asymmetries).subspan(std::max<Index>(0, best - asymmetries.begin() - reach));
    const bool onFlank =
        *best >
        kUnheardAsymmetry + kFlank * std::ranges::min(near.first(std::min(std::ssize(near), 2 * reach + 1)));
    if (const Seconds time = times[reach + (best - asymmetries.begin())];
        !onFlank && (turns.empty() || time > turns.back() + kClosestTurns)) {
      turns.push_back(time);
    }
  }
  return std::ssize(turns) >= kFewestTurns
             ? turns
             : std::vector{steady.start, std::midpoint(steady.start, steady.end), steady.end};
}

/// From 0 to 1, and the same on every machine. It mixes as SplitMix64 does (Steele, Lea and Flood 2014).
double chanceOf(std::uint32_t seed, Index number) {
  std::uint64_t bits =
      ((std::uint64_t{seed} << 32U) + static_cast<std::uint64_t>(number)) * 0x9E3779B97F4A7C15U;
  bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9U;
  bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBU;
  return std::ldexp(static_cast<double>(bits >> 32U), -32);
}

}  // namespace

SteadyWalk::SteadyWalk(const Note& note, TimeRange steady)
    : turns_(turnsOf(note, steady)),
      entry_(std::clamp<Index>(turnNearest(std::midpoint(turns_.front(), turns_.back())), 1,
                               std::ssize(turns_) - 2)),
      copiesStart_(note.duration() + kGapBeforeCopies) {}

Index SteadyWalk::turnNearest(Seconds time) const {
  const auto next = std::lower_bound(turns_.begin() + 1, turns_.end() - 1, time);
  return next - turns_.begin() - (time - *(next - 1) < *next - time ? 1 : 0);
}

TimeRange SteadyWalk::between(Index from, Index to) const {
  return from <= to ? TimeRange{inForwardCopy(turns_[from]), inForwardCopy(turns_[to])}
                    : TimeRange{inBackwardCopy(turns_[from]), inBackwardCopy(turns_[to])};
}

SteadyWalk::Leg SteadyWalk::legFrom(Index turn, Index number, std::uint32_t seed) const {
  const bool forwards = number % 2 == 1;
  const Seconds room = forwards ? turns_.back() - turns_[turn] : turns_[turn] - turns_.front();
  // All of the steady part is heard once before any of it comes again.
  const Seconds length =
      number == 1 ? room : std::lerp(std::min(kShortestLeg, room / 3), room, chanceOf(seed, number));
  const Index to = forwards ? std::max(turn + 1, turnNearest(turns_[turn] + length))
                            : std::min(turn - 1, turnNearest(turns_[turn] - length));
  return {to, between(turn, to)};
}

std::vector<TimeRange> SteadyWalk::roundTrip(Seconds length) const {
  const Seconds longestDetour = copies().length();
  std::vector<TimeRange> trip;
  Index turn = entry_;
  const auto goThereAndBack = [&](Index high, Index low) {
    trip.insert(trip.end(), {between(turn, high), between(high, low)});
    length -= 2 * (turns_[high] - turns_[low]);
    turn = low;
  };
  while (length > longestDetour) {
    const Index high = legFrom(turn, std::ssize(trip) + 1, 0).turn;
    const Index low = legFrom(high, std::ssize(trip) + 2, 0).turn;
    const bool nearsEnd = length - 2 * (turns_[high] - turns_[low]) <= longestDetour;
    goThereAndBack(high, nearsEnd ? std::min(low, entry_) : low);
  }
  // The last detour is the one that comes nearest to what is left.
  std::pair best(turn, turn);
  const auto missOf = [&](std::pair<Index, Index> detour) {
    return std::abs(length - 2 * (turns_[detour.first] - turns_[detour.second]));
  };
  for (Index high = turn; high < std::ssize(turns_); ++high) {
    const std::pair detour(high, std::min(entry_, turnNearest(turns_[high] - length / 2)));
    best = detour.second < high && missOf(detour) < missOf(best) ? detour : best;
  }
  goThereAndBack(best.first, best.second);
  trip.push_back(between(turn, entry_));
  std::erase_if(trip, [](TimeRange leg) { return leg.empty(); });
  return trip;
}

}  // namespace wavematch
