#include "core/analysis/envelopes/methods.h"
#include "core/dsp/smoothing.h"

namespace wavematch {
namespace {

/// Frames against levels: the largest maximum of each step, or zero in a step that has none.
std::vector<Point> knotsOf(std::span<const float> samples, Frames step) {
  std::vector<Point> best((std::ssize(samples) + step - 1) / step);
  for (Index i = 0; i < std::ssize(best); ++i) {
    best[i].time = (i * step + std::min((i + 1) * step, std::ssize(samples)) - 1) / 2.0;
  }
  for (const Frames maximum : localMaxima(samples)) {
    if (Point& knot = best[maximum / step]; samples[maximum] > knot.value) {
      knot = {static_cast<double>(maximum), samples[maximum]};
    }
  }
  // The ends are apart: a last step cut short may have missed its crest.
  if (best.size() > 1 && std::ssize(samples) % step != 0) {
    best.pop_back();
  }
  // Two knots close together, either side of a step's edge, would throw the spline far out.
  std::vector<Point> knots;
  for (const Point& knot : best) {
    if (knots.empty() || knot.time - knots.back().time > step / 4.0) {
      knots.push_back(knot);
    } else if (knot.value > knots.back().value) {
      knots.back() = knot;
    }
  }
  return knots;
}

/// The cubic spline that is level at its first and last knots, and stays so beyond them.
std::vector<float> splineThrough(const std::vector<Point>& knots, Frames count) {
  const Index last = std::ssize(knots) - 1;
  std::vector<double> diagonal(knots.size(), 1);
  std::vector<double> beside(knots.size());
  std::vector<double> right(knots.size());
  for (Index i = 1; i < last; ++i) {
    const double before = 1 / (knots[i].time - knots[i - 1].time);
    const double after = 1 / (knots[i + 1].time - knots[i].time);
    diagonal[i] = 2 * (before + after);
    beside[i] = i + 1 < last ? after : 0;
    right[i] = 3 * ((knots[i].value - knots[i - 1].value) * square(before) +
                    (knots[i + 1].value - knots[i].value) * square(after));
  }
  const std::vector<double> slopes = solveTridiagonal(diagonal, beside, right);
  std::vector<float> curve(count, static_cast<float>(knots.back().value));
  Frames frame = 0;
  for (Index i = 0; i < last; ++i) {
    const CurvePiece piece = hermitePiece(knots[i], knots[i + 1], slopes[i], slopes[i + 1]);
    for (; frame < piece.end; ++frame) {
      curve[frame] = static_cast<float>(piece.valueAt(std::max<double>(frame, piece.origin)));
    }
  }
  return withoutNegatives(std::move(curve));
}

}  // namespace

Envelope empiricalEnvelope(const Signal& signal, Seconds step) {
  const Frames frames = std::max<Frames>(2, nearestWhole(step * signal.sampleRate));
  return onBothSides(signal.samples, [frames](std::span<const float> samples) {
    return splineThrough(knotsOf(samples, frames), std::ssize(samples));
  });
}

}  // namespace wavematch
