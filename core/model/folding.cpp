#include "core/model/folding.h"

#include <numeric>
#include "core/model/background.h"
#include "core/model/curve_points.h"
#include "core/model/cycle_course.h"

namespace wavematch {
namespace {

constexpr Index kFoldingProbes = 400;
constexpr Seconds kSwellOfFold = 0.06;  // To each side. What is quicker is one channel's own beating.
constexpr double kLargestMakeUp = 3;    // Of a level, where only the other channel has it.
constexpr double kClearLead =
    4;  // In energy. Short of it, all partials keep to one channel, as an attack needs.

/// Weighs the level curves of a note's channels as they are heard.
class LevelFolder {
 public:
  explicit LevelFolder(const Note& note) : step_(std::max(note.duration(), kSwellOfFold) / kFoldingProbes) {
    for (Index i = 0; i < kFoldingProbes; ++i) {
      times_.push_back((i + 0.5) * step_);
      gains_.push_back(note.meanGainAt(times_.back()));
    }
  }

  double energyOf(const Curve& level) const {
    const std::vector<double> values = level.sampled(times_);
    return std::transform_reduce(values.begin(), values.end(), gains_.begin(), 0.0, std::plus(),
                                 [](double value, double gain) { return square(value * gain); });
  }

  /// `kept`, raised or lowered smoothly to the mean of the two powers.
  Curve folded(const Curve& kept, const Curve& other) const {
    if (const auto gain = gainBetween(kept, other)) {
      return withGain(kept, std::sqrt((1 + square(*gain)) / 2));
    }
    const Curve raised = withValues(kept, [&](const Point& point) {
      const double ratio = powerNear(other, point.time) / powerNear(kept, point.time);
      return point.value * std::min(kLargestMakeUp, std::sqrt((1 + ratio) / 2));
    });
    const double energy = energyOf(raised);
    return energy > 0 ? withGain(raised, std::sqrt((energyOf(kept) + energyOf(other)) / (2 * energy)))
                      : raised;
  }

 private:
  static double powerNear(const Curve& level, Seconds time) {
    constexpr int kProbesToEachSide = 4;
    double power = 1e-100;
    for (int i = -kProbesToEachSide; i <= kProbesToEachSide; ++i) {
      power += (kProbesToEachSide + 1 - std::abs(i)) *
               square(level.valueAt(time + i * kSwellOfFold / kProbesToEachSide));
    }
    return power;
  }

  Seconds step_;
  std::vector<Seconds> times_;
  std::vector<double> gains_;
};

template <typename Partial>
void foldPartials(std::vector<Partial>& lead, const std::vector<Partial>& other, const LevelFolder& folder) {
  for (std::size_t i = 0; i < lead.size(); ++i) {
    if (folder.energyOf(other[i].level) > kClearLead * folder.energyOf(lead[i].level)) {
      lead[i].level = folder.folded(other[i].level, lead[i].level);
      lead[i].phase = other[i].phase;
    } else {
      lead[i].level = folder.folded(lead[i].level, other[i].level);
    }
  }
}

Harmonics foldedHarmonics(Harmonics lead, Harmonics other) {
  lead.resize(std::max(lead.size(), other.size()));
  other.resize(lead.size());
  for (std::size_t k = 0; k < lead.size(); ++k) {
    lead[k].level =
        std::copysign(std::sqrt((square(lead[k].level) + square(other[k].level)) / 2), lead[k].level);
  }
  return lead;
}

/// `lead`, with the mean of the two powers.
Background foldedBackground(const Background& lead, const Background& other, Seconds duration) {
  const std::vector<Seconds> times = probesOver({0, duration}, kFoldingProbes);
  const auto energyOfAll = [&](const Background& background) {
    double energy = 1e-100;
    const auto addAll = [&](const auto& items, double share) {
      for (const auto& item : items) {
        const std::vector<double> levels = item.level.sampled(times);
        energy += share * std::inner_product(levels.begin(), levels.end(), levels.begin(), 0.0);
      }
    };
    addAll(background.rumble, 0.5);
    addAll(background.hiss.bands, 1);
    return energy;
  };
  return withGain(lead,
                  std::min(kLargestMakeUp, std::sqrt((1 + energyOfAll(other) / energyOfAll(lead)) / 2)));
}

}  // namespace

Note foldedNote(const Note& note) {
  if (!note.right) {
    return note;
  }
  const Side louder = rmsOf(note.right->harmonics) > rmsOf(note.cycle.harmonics) ? Side::Right : Side::Left;
  Note lead = channelOf(note, louder);
  const Note other = channelOf(note, otherSide(louder));
  const LevelFolder folder(note);
  lead.cyclePoints = withEachPoint(lead.cyclePoints, [&](CyclePoint& point) {
    point.harmonics = foldedHarmonics(soundingCycleAt(lead, point.time), soundingCycleAt(other, point.time));
  });
  lead.cycle.harmonics = foldedHarmonics(lead.cycle.harmonics, other.cycle.harmonics);
  foldPartials(lead.overtones, other.overtones, folder);
  foldPartials(lead.resonances, other.resonances, folder);
  for (std::size_t i = 0; i < lead.noise.bands.size(); ++i) {
    Curve& level = lead.noise.bands[i].level;
    const Curve& second = other.noise.bands[i].level;
    level = folder.energyOf(second) > folder.energyOf(level) ? folder.folded(second, level)
                                                             : folder.folded(level, second);
    lead.noise.bands[i].likeness = 1;
  }
  lead.background = foldedBackground(lead.background, other.background, note.duration());
  return lead;
}

}  // namespace wavematch
