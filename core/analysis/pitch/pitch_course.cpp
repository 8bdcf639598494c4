#include "core/analysis/pitch/pitch_course.h"

#include <array>

#include "core/dsp/cancellation.h"
#include "core/dsp/resample.h"
#include "core/dsp/spline.h"

namespace wavematch {
namespace {

constexpr double kFarthestRatio = 1.65;  // The pitch may move by this ratio either way.
constexpr double kSamplesPerPeriod = 32;
constexpr double kLeastClarity = 0.6;
constexpr double kJumpCost = 6;      // For each octave between two steps, in units of clarity.
constexpr double kStrayCost = 0.12;  // For each octave away from the rough pitch, at each step.
constexpr Index kCandidates = 4;

struct Candidate {
  double octaves = 0;  ///< Above the rough pitch.
  double clarity = 0;
};

/// The last is always the rough pitch itself, with no clarity: the path's way through noise.
using Candidates = std::array<Candidate, kCandidates + 1>;

/// The peak of the cosine through three evenly spaced values: exact for a pure tone at any pitch.
Candidate peakBetween(double before, double middle, double after, Index lag, double period) {
  const double step = std::acos(std::clamp((before + after) / (2 * middle), -0.999, 0.999999));
  const double angle = std::atan((after - before) / (2 * middle * std::sin(step)));
  return {std::log2(period / (lag + std::clamp(angle / step, -0.5, 0.5))),
          std::min(1.0, middle / std::cos(angle))};
}

/// Compares a window with its copies over a range of lags, all centred on one time.
class Correlator {
 public:
  Correlator(double period, double rate)
      : period_(period),
        shortest_(std::max<Index>(1, static_cast<Index>(period / kFarthestRatio) - 1)),
        longest_(static_cast<Index>(period * kFarthestRatio) + 2),
        window_(nearestWhole(period * std::max(2.0, std::ceil(0.006 * rate / period)))),
        stretch_(window_ + longest_ + 2),
        energies_(stretch_.size() + 1),
        likeness_(longest_ + 1) {}

  Candidates candidatesAt(std::span<const float> samples, Frames centre) {
    const Index size = std::ssize(stretch_);
    copyPadded(samples,
               std::clamp<Frames>(centre - size / 2, 0, std::max<Frames>(0, std::ssize(samples) - size)),
               stretch_);
    for (Index i = 0; i < size; ++i) {
      energies_[i + 1] = energies_[i] + square(stretch_[i]);
    }
    for (Index lag = shortest_; lag <= longest_; ++lag) {
      const Index first = (size - window_ - lag) / 2;
      const double scale = std::sqrt(energyFrom(first) * energyFrom(first + lag));
      likeness_[lag] =
          scale > 0 ? dot(std::span(stretch_).subspan(first, window_), &stretch_[first + lag]) / scale : 0;
    }
    Candidates found{};
    for (Index lag = shortest_ + 1; lag < longest_; ++lag) {
      const double here = likeness_[lag];
      auto* const weakest = std::min_element(found.begin(), found.end() - 1,
                                             [](auto a, auto b) { return a.clarity < b.clarity; });
      if (here > std::max(0.2, weakest->clarity) && here > likeness_[lag - 1] && here >= likeness_[lag + 1]) {
        *weakest = peakBetween(likeness_[lag - 1], here, likeness_[lag + 1], lag, period_);
      }
    }
    return found;
  }

  /// The RMS of the whole periods in the middle of the last stretch.
  double level() const { return std::sqrt(energyFrom((std::ssize(stretch_) - window_) / 2) / window_); }

 private:
  double energyFrom(Index first) const { return energies_[first + window_] - energies_[first]; }

  double period_;
  Index shortest_;
  Index longest_;
  Index window_;
  std::vector<float> stretch_;
  std::vector<double> energies_;
  std::vector<double> likeness_;
};

/// One candidate a step, by Viterbi's algorithm.
std::vector<Candidate> bestPath(const std::vector<Candidates>& steps) {
  constexpr Index kCount = kCandidates + 1;
  std::vector<std::array<Index, kCount>> origins(steps.size());
  std::array<double, kCount> scores{};
  for (Index step = 0; step < std::ssize(steps); ++step) {
    const std::array<double, kCount> before = scores;
    for (Index to = 0; to < kCount; ++to) {
      const Candidate& here = steps[step][to];
      double best = -1e300;
      for (Index from = 0; from < kCount; ++from) {
        const double score =
            before[from] -
            kJumpCost * std::abs(here.octaves - steps[std::max<Index>(0, step - 1)][from].octaves);
        if (score > best) {
          best = score;
          origins[step][to] = from;
        }
      }
      scores[to] = best + here.clarity - kStrayCost * std::abs(here.octaves);
    }
  }
  std::vector<Candidate> path(steps.size());
  Index chosen = std::ranges::max_element(scores) - scores.begin();
  for (Index step = std::ssize(steps) - 1; step >= 0; --step) {
    path[step] = steps[step][chosen];
    chosen = origins[step][chosen];
  }
  return path;
}

/// Jitter from step to step would smear the high harmonics of whatever follows this course.
void smooth(std::vector<Hertz>& pitches) {
  const std::vector<Hertz> raw = pitches;
  for (Index i = 1; i + 1 < std::ssize(raw); ++i) {
    pitches[i] = (raw[i - 1] + 2 * raw[i] + raw[i + 1]) / 4;
  }
}

}  // namespace

Hertz PitchCourse::pitchAt(Seconds time) const {
  return valueBetween(pitches, time / step);
}

double PitchCourse::levelAt(Seconds time) const {
  return valueBetween(levels, time / step);
}

bool PitchCourse::isClear(Index index) const {
  return clarities[index] >= kLeastClarity;
}

Curve PitchCourse::cycles() const {
  std::vector<Point> points(pitches.size());
  for (Index i = 1; i < size(); ++i) {
    points[i] = {i * step, points[i - 1].value + step * (pitches[i - 1] + pitches[i]) / 2};
  }
  return Curve(std::move(points));
}

void bridgeUnclearSteps(PitchCourse& course, Hertz rough) {
  std::vector<Point> clear;
  for (Index i = 0; i < course.size(); ++i) {
    if (course.isClear(i)) {
      clear.push_back({static_cast<double>(i), course.pitches[i]});
    }
  }
  const Curve bridge = clear.empty() ? Curve::constant(rough) : Curve(std::move(clear));
  for (Index i = 0; i < course.size(); ++i) {
    if (!course.isClear(i)) {
      course.pitches[i] = bridge.valueAt(i);
    }
  }
}

PitchCourse followPitch(const Signal& signal, Hertz rough) {
  const Index factor = std::max<Index>(1, static_cast<Index>(signal.sampleRate / rough / kSamplesPerPeriod));
  const std::vector<float> samples = decimated(signal.samples, factor);
  const double rate = static_cast<double>(signal.sampleRate) / factor;
  Correlator correlator(rate / rough, rate);

  PitchCourse course;
  course.step = std::max(0.005, 0.5 / rough);
  std::vector<Candidates> steps(static_cast<Index>(signal.duration() / course.step) + 2);
  for (Index i = 0; i < std::ssize(steps); ++i) {
    throwIfCancelled();
    steps[i] = correlator.candidatesAt(samples, nearestWhole(i * course.step * rate));
    course.levels.push_back(correlator.level());
  }
  for (const Candidate& chosen : bestPath(steps)) {
    course.pitches.push_back(rough * std::exp2(chosen.octaves));
    course.clarities.push_back(chosen.clarity);
  }
  bridgeUnclearSteps(course, rough);
  smooth(course.pitches);
  return course;
}

}  // namespace wavematch
