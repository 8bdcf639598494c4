#include "core/analysis/measures/fine_error.h"

#include <limits>

#include "core/analysis/measures/conforming.h"
#include "core/analysis/recording.h"
#include "core/dsp/batch_fft.h"
#include "core/dsp/cancellation.h"
#include "core/dsp/infrasound.h"
#include "core/dsp/parallel.h"
#include "core/dsp/wide.h"

namespace wavematch {
namespace {

constexpr Seconds kFineFrame = 0.186;
constexpr Index kFramesToEachSide = 2;  // Power is averaged over five frames and three bins.
constexpr Index kLongestFineRun = 60;   // Frames that one thread takes at a time.
constexpr Index kMostRunsKept = 16;     // The rest of a long recording is analysed again, to save memory.

WAVEMATCH_WIDE void addWithNeighbours(const float* power, std::span<float> sums) {
  for (Index bin = 0; bin < std::ssize(sums); ++bin) {
    sums[bin] += power[bin - 1] + power[bin] + power[bin + 1];
  }
}

/// Adds one frame's cells to each bin's count of those that are heard, and its product of their gaps.
WAVEMATCH_WIDE void addGaps(const float* recorded, const float* other, float floor,
                            std::span<double> products, float* counts) {
#pragma omp simd
  for (Index bin = 0; bin < std::ssize(products); ++bin) {
    const float louder = recorded[bin] > other[bin] ? recorded[bin] : other[bin];
    const float softer = recorded[bin] > other[bin] ? other[bin] : recorded[bin];
    products[bin] *= (louder > floor ? louder : floor) / (softer > floor ? softer : floor);
    counts[bin] += louder > floor ? 1.0F : 0.0F;
  }
}

/// Hann frames a quarter apart, the first centred on time 0, in runs of about equal length.
class FineFraming {
 public:
  explicit FineFraming(const Signal& recording)
      : hop_(nearestWhole(kFineFrame * recording.sampleRate / 4)),
        window_(hannWindow(4 * hop_)),
        binWidth_(recording.sampleRate / (4.0 * hop_)),
        firstBin_(static_cast<Index>(std::ceil(kLowestAudible / binWidth_))),
        bins_(std::min(2 * hop_, static_cast<Index>(kHighestMeasured / binWidth_)) + 1 - firstBin_),
        frames_(recording.frames() / hop_ + 1),
        runs_(std::min(frames_, 2 * (frames_ / (2 * kLongestFineRun) + 1))) {}

  Index runs() const { return runs_; }

  /// The averaged powers of a run, frame by frame.
  std::vector<float> powersOf(const Signal& signal, Index run) const {
    const Index first = frames_ * run / runs_;
    const Index end = frames_ * (run + 1) / runs_;
    const Index last = std::min(end + kFramesToEachSide, frames_) - 1;
    BatchFft fft(4 * hop_);
    std::vector<float> samples(4 * hop_);
    std::vector<float> power(firstBin_ + bins_ + 1);
    const Index known = std::min(std::ssize(power), 2 * hop_ + 1);
    std::vector<float> sums((end - first) * bins_);
    for (Index next = std::max<Index>(0, first - kFramesToEachSide); next <= last;
         next += BatchFft::kFrames) {
      throwIfCancelled();
      const Index batch = std::min(BatchFft::kFrames, last + 1 - next);
      for (Index i = 0; i < batch; ++i) {
        copyPadded(signal.samples, (next + i - 2) * hop_, samples);
        fft.load(i, samples, window_);
      }
      fft.transform();
      for (Index i = 0; i < batch; ++i) {
        fft.powers(i, std::span(power).first(known));
        power.back() = power[known - 1];  // The last bin of all stands for the one beyond.
        addFrame(next + i, &power[firstBin_], first, sums);
      }
    }
    return sums;
  }

  struct Gaps {
    double sum = 0;  ///< Of natural logarithms.
    double weight = 0;
  };

  Gaps gapsBetween(std::span<const float> recorded, std::span<const float> other, float floor) const {
    constexpr Index kFramesInProduct = 8;  // One logarithm serves them all. More could overflow.
    Gaps gaps;
    for (Index first = 0; first < std::ssize(recorded); first += kFramesInProduct * bins_) {
      std::vector<double> products(bins_, 1);
      std::vector<float> counts(bins_);
      for (Index at = first; at < std::min(std::ssize(recorded), first + kFramesInProduct * bins_);
           at += bins_) {
        vectorised<addGaps>(&recorded[at], &other[at], floor, products, counts.data());
      }
      for (Index bin = 0; bin < bins_; ++bin) {
        const double weight = melDensityAt((firstBin_ + bin) * binWidth_);
        gaps.sum += counts[bin] > 0 ? weight * std::log(products[bin]) : 0;
        gaps.weight += weight * counts[bin];
      }
    }
    return gaps;
  }

 private:
  /// Adds a frame to the sums, from frame `first` on, that it has a part in. The frames at the ends of the
  /// sound also stand for those beyond.
  void addFrame(Index frame, const float* power, Index first, std::span<float> sums) const {
    const Index end = std::min(first + std::ssize(sums) / bins_, frame + kFramesToEachSide + 1);
    for (Index centre = std::max(first, frame - kFramesToEachSide); centre < end; ++centre) {
      for (Index near = centre - kFramesToEachSide; near <= centre + kFramesToEachSide; ++near) {
        if (std::clamp<Index>(near, 0, frames_ - 1) == frame) {
          vectorised<addWithNeighbours>(power, sums.subspan((centre - first) * bins_, bins_));
        }
      }
    }
  }

  Index hop_;
  std::vector<float> window_;
  Hertz binWidth_;
  Index firstBin_;
  Index bins_;
  Index frames_;
  Index runs_;
};

}  // namespace

FineMeasure::FineMeasure(Signal recording) : FineMeasure(withoutInfrasound(std::move(recording)), {}) {}

FineMeasure FineMeasure::of(const Recording& recording) {
  return {recording.signal, Audible()};
}

FineMeasure::FineMeasure(Signal recording, Audible /*tag*/) : recording_(std::move(recording)) {
  const FineFraming framing(recording_);
  keptRuns_.resize(std::min(framing.runs(), kMostRunsKept));
  std::vector<float> peaks(framing.runs());
  forEachInParallel(framing.runs(), [&](Index run) {
    std::vector<float> powers = framing.powersOf(recording_, run);
    peaks[run] = peakOf(powers);
    if (run < kMostRunsKept) {
      keptRuns_[run] = std::move(powers);
    }
  });
  floor_ = peakOf(peaks) * static_cast<float>(square(gainOfDecibels(-kFineRange)));
}

Decibels FineMeasure::errorOf(Signal other) const {
  if (floor_ == 0) {
    return std::numeric_limits<double>::quiet_NaN();
  }
  other = conformedTo(recording_, std::move(other));
  other = withoutInfrasound(std::move(other));
  const FineFraming framing(recording_);
  std::vector<FineFraming::Gaps> gaps(framing.runs());
  forEachInParallel(framing.runs(), [&](Index run) {
    const std::vector<float> powers = framing.powersOf(other, run);
    gaps[run] = run < kMostRunsKept ? framing.gapsBetween(keptRuns_[run], powers, floor_)
                                    : framing.gapsBetween(framing.powersOf(recording_, run), powers, floor_);
  });
  FineFraming::Gaps total;
  for (const FineFraming::Gaps& run : gaps) {
    total = {total.sum + run.sum, total.weight + run.weight};
  }
  return 10 / std::numbers::ln10 * total.sum / total.weight;
}

}  // namespace wavematch
