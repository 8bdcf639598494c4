#include "core/analysis/pitch/period_path.h"

#include <array>

#include "core/dsp/cancellation.h"
#include "core/dsp/resample.h"
#include "core/dsp/smoothing.h"
#include "core/dsp/spline.h"

namespace wavematch {
namespace {

constexpr Hertz kLowestPathPitch = 24;
constexpr Seconds kShortestPathStep = 0.0025;
constexpr Index kMostPathSteps = 4000;

// Each octave is decimated until its periods have from 16 to 32 samples. The top one also takes shorter ones.
constexpr Index kShortestTopLag = 4;
constexpr Index kShortestOctaveLag = 16;
constexpr Index kLongestOctaveLag = 2 * kShortestOctaveLag;
constexpr Index kOctaveWindow = kLongestOctaveLag;
// Without its top harmonics, a peak is wide enough to be read between whole lags. In a fast glide, only the
// lowest few are alike from one period to the next.
constexpr std::array kBrightKernel{0.25F, 0.5F, 0.25F};
constexpr std::array kDullKernel{0.02F, 0.07F, 0.13F, 0.18F, 0.2F, 0.18F, 0.13F, 0.07F, 0.02F};

constexpr Index kBinsPerOctave = 24;
constexpr Index kMostBinsPerStep = 6;
constexpr float kSquaredBinCost = 0.025F;   // In units of clarity.
constexpr float kSubharmonicCost = 0.02F;   // For each octave down, since a wave repeats at 2T as at T.
constexpr double kLeastOctaveShare = 0.02;  // Of the power. Under it, an octave holds only rumble.
constexpr double kFullWeightLevel = 0.1;    // Of the loudest step.

struct PeriodPeak {
  float clarity = 0;
  float pitch = 0;
};

/// The peaks of the autocorrelation at each step, in bins that count down from the highest pitch.
class PeriodGrid {
 public:
  PeriodGrid(const Signal& signal, Seconds step)
      : highest_(static_cast<double>(signal.sampleRate) / kShortestTopLag),
        steps_(static_cast<Index>(signal.duration() / step) + 2),
        bins_(binOf(kLowestPathPitch) + 1),
        peaks_(steps_ * bins_) {
    const RunningSum energy(signal.samples, square);
    std::vector<float> samples = signal.samples;
    for (Index factor = 1; signal.sampleRate > kLowestPathPitch * kShortestOctaveLag * factor; factor *= 2) {
      const Hertz rate = static_cast<double>(signal.sampleRate) / factor;
      for (const std::span<const float> kernel : {std::span<const float>(kBrightKernel), {kDullKernel}}) {
        throwIfCancelled();
        const std::vector<float> smooth = convolved(samples, kernel);
        for (Index i = 0; i < steps_; ++i) {
          const double centre = i * step * signal.sampleRate;
          const double whole =
              energy.between(centre - kOctaveWindow * factor, centre + kOctaveWindow * factor);
          addPeaks(i, smooth, nearestWhole(centre / factor), rate,
                   factor == 1 ? kShortestTopLag : kShortestOctaveLag, whole / factor);
        }
      }
      samples = decimated(samples, 2);
    }
  }

  Index steps() const { return steps_; }
  Index bins() const { return bins_; }
  std::span<const PeriodPeak> at(Index step) const { return std::span(peaks_).subspan(step * bins_, bins_); }
  Hertz pitchOf(Index bin) const { return highest_ * std::exp2(-static_cast<double>(bin) / kBinsPerOctave); }

 private:
  Index binOf(Hertz pitch) const { return nearestWhole(kBinsPerOctave * std::log2(highest_ / pitch)); }

  void addPeaks(Index step, std::span<const float> samples, Frames centre, Hertz rate, Index shortest,
                double wholeEnergy) {
    std::array<float, kOctaveWindow + kLongestOctaveLag + 2> stretch{};
    const Index size = std::ssize(stretch);
    copyPadded(samples, centre - size / 2, stretch);
    std::array<double, stretch.size() + 1> energies{};
    for (Index i = 0; i < size; ++i) {
      energies[i + 1] = energies[i] + square(stretch[i]);
    }
    if (energies.back() <= 0) {
      return;
    }
    std::array<double, kLongestOctaveLag + 2> likeness{};
    for (Index lag = shortest / 2; lag < std::ssize(likeness); ++lag) {
      const Index first = (size - kOctaveWindow - lag) / 2;
      const double product = (energies[first + kOctaveWindow] - energies[first]) *
                             (energies[first + lag + kOctaveWindow] - energies[first + lag]);
      likeness[lag] = product > 0
                          ? dot(std::span(stretch).subspan(first, kOctaveWindow), &stretch[first + lag]) /
                                std::sqrt(product)
                          : 0;
    }
    const double heard = std::min(1.0, energies.back() / (kLeastOctaveShare * wholeEnergy + 1e-100));
    for (Index lag = shortest; lag <= kLongestOctaveLag; ++lag) {
      if (likeness[lag] <= std::max(0.0, likeness[lag - 1]) || likeness[lag] < likeness[lag + 1]) {
        continue;
      }
      const ParabolaVertex top = parabolaVertex(likeness[lag - 1], likeness[lag], likeness[lag + 1]);
      // A slope of a far longer period is like itself at every lag. A true period has a trough before it.
      const double trough = *std::min_element(&likeness[lag / 2], &likeness[lag]);
      const auto clarity = static_cast<float>(heard * (std::min(1.0, top.value) - std::max(0.0, trough)));
      const Hertz pitch = rate / (lag + top.offset);
      if (const Index bin = binOf(pitch); bin >= 0 && bin < bins_) {
        PeriodPeak& peak = peaks_[step * bins_ + bin];
        peak = clarity > peak.clarity ? PeriodPeak{clarity, static_cast<float>(pitch)} : peak;
      }
    }
  }

  Hertz highest_;
  Index steps_;
  Index bins_;
  std::vector<PeriodPeak> peaks_;
};

/// One bin a step, by Viterbi's algorithm.
std::vector<Index> bestBinsOf(const PeriodGrid& grid, std::span<const double> levels) {
  const Index bins = grid.bins();
  const double full = kFullWeightLevel * std::ranges::max(levels) + 1e-100;
  // Each row has a margin that no path enters.
  const Index width = bins + 2 * kMostBinsPerStep;
  std::vector<float> scores((grid.steps() + 1) * width, -1e30F);
  const auto rowBefore = [&](Index step) { return &scores[step * width + kMostBinsPerStep]; };
  const auto costOf = [](Index move) { return kSquaredBinCost * static_cast<float>(move * move); };
  std::fill_n(rowBefore(0), bins, 0.0F);
  for (Index step = 0; step < grid.steps(); ++step) {
    const float* const before = rowBefore(step);
    float* const after = rowBefore(step + 1);
    for (Index move = -kMostBinsPerStep; move <= kMostBinsPerStep; ++move) {
      for (Index bin = 0; bin < bins; ++bin) {
        after[bin] = std::max(after[bin], before[bin + move] - costOf(move));
      }
    }
    const auto weight = static_cast<float>(std::min(1.0, levels[step] / full));
    for (Index bin = 0; bin < bins; ++bin) {
      after[bin] += weight * grid.at(step)[bin].clarity *
                    (1 - kSubharmonicCost * static_cast<float>(bin) / kBinsPerOctave);
    }
  }
  std::vector<Index> path(grid.steps());
  const float* const last = rowBefore(grid.steps());
  Index bin = std::max_element(last, last + bins) - last;
  for (Index step = grid.steps() - 1; step >= 0; --step) {
    path[step] = bin;
    const float* const before = rowBefore(step) + bin;
    Index best = 0;
    for (Index move = -kMostBinsPerStep; move <= kMostBinsPerStep; ++move) {
      best = before[move] - costOf(move) > before[best] - costOf(best) ? move : best;
    }
    bin += best;
  }
  return path;
}

}  // namespace

PitchCourse periodPathOf(const Signal& signal) {
  PitchCourse course;
  course.step = std::max(kShortestPathStep, signal.duration() / kMostPathSteps);
  const PeriodGrid grid(signal, course.step);
  const RunningSum energy(signal.samples, square);
  const double reach = signal.sampleRate / (2 * kLowestPathPitch);
  for (Index i = 0; i < grid.steps(); ++i) {
    const double centre = i * course.step * signal.sampleRate;
    course.levels.push_back(
        std::sqrt(std::max(0.0, energy.between(centre - reach, centre + reach)) / (2 * reach)));
  }
  const std::vector<Index> path = bestBinsOf(grid, course.levels);
  for (Index i = 0; i < grid.steps(); ++i) {
    // The path may cut a corner, and pass beside its peak.
    const auto near = grid.at(i).subspan(std::clamp<Index>(path[i] - 1, 0, grid.bins() - 3), 3);
    const PeriodPeak peak = std::ranges::max(near, {}, &PeriodPeak::clarity);
    course.pitches.push_back(peak.clarity > 0 ? peak.pitch : grid.pitchOf(path[i]));
    course.clarities.push_back(peak.clarity);
  }
  bridgeUnclearSteps(course, grid.pitchOf(path[grid.steps() / 2]));
  return course;
}

}  // namespace wavematch
