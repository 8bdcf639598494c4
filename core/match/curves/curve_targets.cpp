#include "core/match/curves/curve_targets.h"

#include "core/dsp/wide.h"
#include "core/synth/kernels.h"

namespace wavematch {

WAVEMATCH_WIDE double errorOfPiece(const CurveTargets& targets, CurvePiece piece, Index begin, Index end) {
  const Seconds* times = targets.times.data();
  const double* values = targets.values.data();
  const double* weights = targets.weights.data();
  double sum = 0;
  if (piece.rate != 0) {
    kernels::Block<Seconds> padded{};
    kernels::Block<double> fall;
    for (Index first = begin; first < end; first += kernels::kBlock) {
      const Index count = std::min(kernels::kBlock, end - first);
      std::copy_n(times + first, count, padded.begin());
      kernels::samplePiece(piece, padded.data(), count, fall.data(), nullptr);
#pragma omp simd reduction(+ : sum)
      for (Index i = 0; i < count; ++i) {
        sum += weights[first + i] * square(fall[i] - values[first + i]);
      }
    }
    return sum;
  }
#pragma omp simd reduction(+ : sum)
  for (Index i = begin; i < end; ++i) {
    sum += weights[i] * square(piece.valueAt(times[i]) - values[i]);
  }
  if (!targets.slopes.empty()) {
    const double* slopes = targets.slopes.data();
    const double* slopeWeights = targets.slopeWeights.data();
#pragma omp simd reduction(+ : sum)
    for (Index i = begin; i < end; ++i) {
      sum += slopeWeights[i] * square(piece.slopeAt(times[i]) - slopes[i]);
    }
  }
  return sum;
}

double CurveTargets::errorOf(const Curve& curve, TimeRange part) const {
  const auto first = std::ranges::lower_bound(times, part.start);
  const Index offset = first - times.begin();
  double error = 0;
  curve.forEachPiece({first, std::upper_bound(first, times.end(), part.end)}, outerSlope,
                     [&](const CurvePiece& piece, Index begin, Index end) {
                       error += vectorised<errorOfPiece>(*this, piece, offset + begin, offset + end);
                     });
  return error;
}

CurveTargets CurveTargets::within(TimeRange part) const {
  CurveTargets kept{{},         {},     {},
                    outerSlope, lowest, {std::max(range.start, part.start), std::min(range.end, part.end)},
                    closest};
  for (Index i = 0; i < size(); ++i) {
    if (part.contains(times[i])) {
      kept.add(times[i], values[i], weights[i]);
      if (!slopes.empty()) {
        kept.slopes.push_back(slopes[i]);
        kept.slopeWeights.push_back(slopeWeights[i]);
      }
    }
  }
  return kept;
}

}  // namespace wavematch
