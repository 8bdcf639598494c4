#include "core/model/edits/knock.h"

#include <numeric>

#include "core/model/curve_points.h"
#include "core/model/outline.h"
#include "core/model/stereo.h"

namespace wavematch {
namespace {

constexpr TimeRange kOfKnock{0, 0.1};  // These count from the onset.
constexpr TimeRange kAfterKnock{0.3, 0.5};
constexpr Index kKnockProbes = 24;
constexpr double kUnderNote = 0.8;  // Of the pitch.
// The most power that a knock has left afterwards. A bar's upper modes die quickly too, but are stronger.
constexpr double kLeftOfKnock = 0.08;
constexpr double kLeftOfHighKnock = 0.02;
constexpr double kMostShareOfHighKnock = 0.03;
constexpr double kLeftOfNote = 2e-5;
constexpr double kDeepestCut = -12;  // In nepers.
constexpr std::array<Seconds, 9> kTimesOfKnockGain{0.01, 0.025, 0.05, 0.1, 0.2, 0.4, 0.8, 1.6, 3.2};

/// Tells which parts of a note are its knock.
class KnockFinder {
 public:
  KnockFinder(const Note& note, Seconds onset)
      : note_(&note),
        early_(probesOver({onset + kOfKnock.start, onset + kOfKnock.end}, kKnockProbes)),
        late_(probesOver({onset + kAfterKnock.start, onset + kAfterKnock.end}, kKnockProbes)) {
    whole_ = energyOfNoteOver(early_);
  }

  /// A sound that is all knock is stretched like any other.
  bool outlastsItsKnock() const { return energyOfNoteOver(late_) > kLeftOfNote * whole_; }

  bool isKnock(const Resonance& resonance) const {
    const double early = energyOver(early_, resonance.level) / 2;
    const double left = energyOver(late_, resonance.level) / 2 / (early + 1e-200);
    return resonance.frequency < kUnderNote * note_->cycle.frequency
               ? left < kLeftOfKnock
               : left < kLeftOfHighKnock && early < kMostShareOfHighKnock * whole_;
  }

  bool isKnock(const NoiseBand& band) const {
    return band.follows != NoiseFollows::Pitch &&
           energyOver(late_, band.level) < kLeftOfKnock * energyOver(early_, band.level);
  }

 private:
  double energyOfNoteOver(const std::vector<Seconds>& times) const {
    const std::vector<double> levels = levelsOf(*note_, times);
    return std::inner_product(levels.begin(), levels.end(), levels.begin(), 0.0);
  }

  double energyOver(const std::vector<Seconds>& times, const Curve& level) const {
    return std::transform_reduce(times.begin(), times.end(), 0.0, std::plus(), [&](Seconds time) {
      return time < note_->duration() ? square(note_->meanGainAt(time) * level.valueAt(time)) : 0;
    });
  }

  const Note* note_;
  std::vector<Seconds> early_;
  std::vector<Seconds> late_;
  double whole_;
};

/// A key or a finger may be heard well before it.
Seconds timeOfBlow(const Note& note, const Outline& outline) {
  constexpr Index kProbesOfBlow = 200;
  constexpr double kLevelOfBlow = 0.15;  // Of the attack's peak.
  const std::vector<Seconds> times = probesOver({outline.audible.start, outline.attackEnd}, kProbesOfBlow);
  const std::vector<double> levels = levelsOf(note, times);
  const auto risen = std::ranges::find_if(
      levels, [least = kLevelOfBlow * std::ranges::max(levels)](double level) { return level >= least; });
  return std::max(outline.audible.start, times[risen - levels.begin()] - kTimesOfKnockGain.front());
}

/// What undoes any rise of the amplitude, in nepers.
Curve gainAgainstAmplitude(const Note& original, const Note& retimed, Seconds onset) {
  std::vector<Point> nepers;
  for (const Seconds since : kTimesOfKnockGain) {
    double had = 1e-200;
    double has = 1e-200;
    for (const Seconds time : probesOver({onset + 0.7 * since, onset + 1.3 * since}, 6)) {
      had += square(original.meanGainAt(time));
      has += square(retimed.meanGainAt(time));
    }
    nepers.push_back({onset + since, std::clamp(std::log(had / has) / 2, kDeepestCut,
                                                nepers.empty() ? 0 : nepers.back().value)});
  }
  return Curve(std::move(nepers));
}

}  // namespace

Note withKnockOf(const Note& original, Note retimed) {
  if (!original.pitched || (original.resonances.empty() && original.noise.bands.empty())) {
    return retimed;
  }
  const Outline outline = outlineWithoutLoop(original);
  // A held note has none.
  if (outline.releaseStart < original.duration()) {
    return retimed;
  }
  const Seconds blow = timeOfBlow(original, outline);
  const KnockFinder finder(original, blow);
  if (!finder.outlastsItsKnock()) {
    return retimed;
  }
  const Curve gain = gainAgainstAmplitude(original, retimed, blow);
  return withEachSide(std::move(retimed), [&](Note channel, Side side) {
    const Note source = channelOf(original, side);
    for (std::size_t i = 0; i < source.resonances.size(); ++i) {
      if (finder.isKnock(original.resonances[i])) {
        channel.resonances[i].level = withCourseOfGain(source.resonances[i].level, gain);
        channel.resonances[i].phase = source.resonances[i].phase;
      }
    }
    for (std::size_t i = 0; i < source.noise.bands.size(); ++i) {
      if (finder.isKnock(original.noise.bands[i])) {
        channel.noise.bands[i].level = withCourseOfGain(source.noise.bands[i].level, gain);
      }
    }
    return channel;
  });
}

}  // namespace wavematch
