#include <numeric>

#include "core/analysis/envelopes/envelope.h"
#include "core/dsp/parallel.h"
#include "core/dsp/spline.h"
#include "core/dsp/stft.h"
#include "core/timbre/blend/matching_filter.h"
#include "core/timbre/blend/yule_walker.h"

namespace wavematch {
namespace {

constexpr double kSilentFrame = 1e-4;
constexpr double kEnvelopeFloor = 1e-4;
constexpr Index kFramesAtOnce = 128;

/// Centred, and narrower toward the ends.
void average(Row& curve, Index reach) {
  Row sums(curve.size() + 1);
  std::partial_sum(curve.begin(), curve.end(), sums.begin() + 1);
  for (Index i = 0; i < std::ssize(curve); ++i) {
    const Index own = std::min({reach, i, std::ssize(curve) - 1 - i});
    curve[i] = (sums[i + own + 1] - sums[i - own]) / (2 * own + 1);
  }
}

/// Through the spectrum's peaks, with a top of 1. Empty if it has too few.
Row peakEnvelope(std::span<const float> power, Index reach) {
  std::vector<Point> peaks;
  for (const Frames bin : localMaxima(power)) {
    peaks.push_back({static_cast<double>(bin), std::sqrt(power[bin])});
  }
  if (peaks.size() < 2) {
    return {};
  }
  Row bins(power.size());
  std::iota(bins.begin(), bins.end(), 0.0);
  Row envelope = Curve(std::move(peaks), CurveShape::Smooth).sampled(bins);
  for (int pass = 0; pass < 5; ++pass) {
    average(envelope, reach);
  }
  const double top = std::ranges::max(envelope);
  std::ranges::transform(envelope, envelope.begin(),
                         [top](double value) { return std::max(value / top, kEnvelopeFloor); });
  return envelope;
}

/// Empty if either frame is too faint to tell.
Row transferCurve(const Signal& source, const Signal& modifier, Frames first, Index size,
                  const RecursiveSettings& settings) {
  const Index fftSize = powerOfTwoAtLeast(std::max(2.0 * size, 0.7 * source.sampleRate / settings.binWidth));
  const Hertz binWidth = static_cast<double>(source.sampleRate) / fftSize;
  PowerAnalyser analyser(size, fftSize);
  const auto envelopeOf = [&](const Signal& sound) {
    return rmsOf(excerpt(sound, first, size).samples) < kSilentFrame
               ? Row()
               : peakEnvelope(analyser.at(sound.samples, first),
                              nearestWhole((settings.averaging / binWidth - 1) / 2));
  };
  const Row own = envelopeOf(source);
  Row ratio = envelopeOf(modifier);
  if (own.empty() || ratio.empty()) {
    return {};
  }
  std::ranges::transform(ratio, own, ratio.begin(), [most = gainOfDecibels(24)](double wanted, double had) {
    return std::min(wanted / had, most);
  });
  const double keep = std::exp(-binWidth / settings.frequencySmoothing);
  for (int pass = 0; pass < 2; ++pass) {
    std::partial_sum(ratio.begin(), ratio.end(), ratio.begin(),
                     [keep](double before, double here) { return here + keep * (before - here); });
    std::ranges::reverse(ratio);
  }
  Row curve(kResponsePoints);
  for (Index i = 0; i < kResponsePoints; ++i) {
    curve[i] = valueBetween(ratio, i * (ratio.size() - 1.0) / (kResponsePoints - 1));
  }
  return curve;
}

Signal withPeakOfOne(Signal sound) {
  amplify(sound.samples, 1 / std::max(peakOf(sound.samples), 1e-20F));
  return sound;
}

/// Filters one frame by `curve`, and notes what the filter really does.
Row filteredFrame(const Signal& frame, Row curve, Index order, double amount,
                  std::array<float, FilterCourse::kPoints>& gains) {
  // Two passes square the response.
  std::ranges::transform(curve, curve.begin(), [amount](double gain) { return std::pow(gain, amount / 2); });
  const RecursiveFilter filter = curve.empty() ? RecursiveFilter() : yuleWalker(curve, order);
  for (Index point = 0; point < FilterCourse::kPoints; ++point) {
    gains[point] = static_cast<float>(
        square(filter.magnitudeAt(std::min(0.5, FilterCourse::frequencyOf(point) / frame.sampleRate))));
  }
  return filteredBothWays(filter, {frame.samples.begin(), frame.samples.end()});
}

}  // namespace

RecursiveSettings RecursiveSettings::forPitch(Hertz pitch) {
  const Seconds frame = std::max(0.02, 4 / pitch);
  return {.frame = frame,
          .binWidth = 0.25 / frame,
          .averaging = 100,
          .frequencySmoothing = 50,
          .timeSmoothing = frame};
}

void smoothToward(Row& curve, const Row& target, double timeConstant) {
  std::ranges::transform(curve, target, curve.begin(),
                         [keep = std::exp(-1 / timeConstant)](double before, double now) {
                           return now + keep * (before - now);
                         });
}

Filtered recursiveFilter(const Signal& source, const Signal& modifier, const RecursiveSettings& settings,
                         double amount, Progress& progress) {
  const Index hop = std::max<Index>(2 * settings.order, nearestWhole(settings.frame * source.sampleRate / 2));
  const Seconds step = static_cast<double>(hop) / source.sampleRate;
  const Index count = std::max<Index>(1, (source.frames() - 1) / hop);
  const Signal own = withPeakOfOne(source);
  const Signal wanted = withPeakOfOne(modifier);
  const std::vector<float> window = hannWindow(2 * hop);
  Filtered result{{std::vector<float>((count + 1) * hop), source.sampleRate}, {step, step}};
  result.course.gains.resize(count);
  Row curve;
  for (Index first = 0; first < count; first += kFramesAtOnce) {
    progress.report(static_cast<double>(first) / count);
    Rows frames(std::min(kFramesAtOnce, count - first));
    forEachInParallel(std::ssize(frames), [&](Index i) {
      frames[i] = transferCurve(own, wanted, (first + i) * hop, 2 * hop, settings);
    });
    for (Row& target : frames) {
      if (curve.empty()) {
        curve = target;
      } else if (!target.empty()) {
        smoothToward(curve, target, settings.timeSmoothing / step);
      }
      target = curve;
    }
    forEachInParallel(std::ssize(frames), [&](Index i) {
      frames[i] = filteredFrame(excerpt(source, (first + i) * hop, 2 * hop), frames[i], settings.order,
                                amount, result.course.gains[first + i]);
    });
    for (Index frame = first; frame < first + std::ssize(frames); ++frame) {
      for (Index i = 0; i < 2 * hop; ++i) {
        const bool alone = i < hop ? frame == 0 : frame == count - 1;
        result.sound.samples[frame * hop + i] +=
            (alone ? 1 : window[i]) * static_cast<float>(frames[frame - first][i]);
      }
    }
  }
  result.sound.samples.resize(source.frames());
  return result;
}

}  // namespace wavematch
