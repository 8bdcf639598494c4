#include "core/analysis/envelopes/methods.h"
#include "core/dsp/smoothing.h"
#include "core/dsp/spline.h"

namespace wavematch {
namespace {

std::vector<float> kernelOf(Kernel shape, double length) {
  const Index half = nearestWhole(length / 2);
  std::vector<float> kernel(2 * half + 1, 1);
  for (Index i = -half; i <= half && half > 0 && shape != Kernel::Box; ++i) {
    const double u = static_cast<double>(i) / half;
    kernel[i + half] =
        static_cast<float>(shape == Kernel::Triangle ? 1 - std::abs(u) : std::pow(1 - u * u, 3));
  }
  return kernel;
}

Envelope scaledToPeak(std::vector<float> curve, const Signal& signal) {
  const float highest = peakOf(curve);
  const float gain = highest > 0 ? peakOf(signal.samples) / highest : 0;
  std::ranges::transform(curve, curve.begin(), [gain](float value) { return gain * value; });
  return {withoutNegatives(std::move(curve))};
}

}  // namespace

Envelope pitchEnvelope(const Signal& signal, Hertz pitch, Kernel kernel, double cycles) {
  return scaledToPeak(
      convolved(rectified(signal.samples), kernelOf(kernel, cycles * signal.sampleRate / pitch)), signal);
}

Envelope pitchEnvelope(const Signal& signal, const PitchCourse& course, Kernel kernel, double cycles) {
  // Counted in cycles instead of seconds, the kernel has one length.
  const Curve elapsed = course.cycles();
  const Curve frameAt = inverseOf(elapsed, signal.sampleRate);
  const Hertz highest = std::ranges::max(course.pitches);
  const double binsPerCycle = 2 * std::clamp(std::round(signal.sampleRate / highest / 4), 2.0, 32.0);
  std::vector<Cycles> edges(static_cast<Index>(elapsed.valueAt(signal.duration()) * binsPerCycle) + 2);
  for (Index i = 0; i < std::ssize(edges); ++i) {
    edges[i] = (i - 0.5) / binsPerCycle;
  }
  const std::vector<double> frames = frameAt.sampled(edges, signal.sampleRate / highest);
  const RunningSum sums(signal.samples, [](float sample) { return std::abs(sample); });
  std::vector<float> bins(frames.size() - 1);
  for (std::size_t i = 0; i < bins.size(); ++i) {
    bins[i] = static_cast<float>(sums.between(frames[i], frames[i + 1]) / (frames[i + 1] - frames[i]));
  }
  const std::vector<float> smooth = convolved(bins, kernelOf(kernel, cycles * binsPerCycle));

  const std::vector<double> values(smooth.begin(), smooth.end());
  std::vector<float> curve(signal.frames());
  CurvePiece piece;
  for (Frames i = 0; i < signal.frames(); ++i) {
    const Seconds time = static_cast<double>(i) / signal.sampleRate;
    piece = time < piece.end ? piece : elapsed.pieceAt(time);
    curve[i] = static_cast<float>(valueBetween(values, piece.valueAt(time) * binsPerCycle));
  }
  return scaledToPeak(std::move(curve), signal);
}

}  // namespace wavematch
