#include "core/analysis/envelopes/formula.h"

#include "core/analysis/envelopes/adsr_corners.h"
#include "core/analysis/envelopes/envelope.h"

namespace wavematch {
namespace {

constexpr Seconds kShortestStage = 1e-4;
constexpr double kLowestGrip = 1e-9;
constexpr double kLeastFall = 1e-6;                          // Nepers.
constexpr std::array<Index, 5> kLastCarried{2, 2, 2, 4, 4};  // For each corner of an ADSR.

std::array<double, 5> cornerLevelsOf(const AdsrFormula& adsr) {
  return adsrCornerLevels(adsr.peak, adsr.sustain);
}

std::vector<Seconds> gripTimesOf(const Formula& formula) {
  if (const auto* adsr = std::get_if<AdsrFormula>(&formula)) {
    return {adsr->times.begin(), adsr->times.end()};
  }
  const auto& slopes = std::get<ExponentialFormula>(formula);
  return {slopes.peakTime - slopes.attack, slopes.peakTime, slopes.peakTime + slopes.decay};
}

/// As on a synthesiser, the decay and the release keep their lengths when they start later. A corner also
/// pushes any that are in its way.
AdsrFormula withCornerMoved(AdsrFormula adsr, Index corner, Point to) {
  const Seconds step = std::max(to.time, corner * kShortestStage) - adsr.times.at(corner);
  for (Index i = corner; i <= kLastCarried.at(corner); ++i) {
    adsr.times.at(i) += step;
  }
  for (Index i = corner + 1; i < std::ssize(adsr.times); ++i) {
    adsr.times.at(i) = std::max(adsr.times.at(i), adsr.times.at(i - 1) + kShortestStage);
  }
  for (Index i = corner - 1; i >= 0; --i) {
    adsr.times.at(i) = std::min(adsr.times.at(i), adsr.times.at(i + 1) - kShortestStage);
  }
  if (corner == 1) {
    adsr.peak = std::max(to.value, kLowestGrip);
  } else if (corner == 2 || corner == 3) {
    adsr.sustain = std::max(to.value, 0.0);
  }
  adsr.sustain = std::min(adsr.sustain, adsr.peak);
  return adsr;
}

double adsrValueAt(const AdsrFormula& adsr, Seconds time) {
  const Index stage = std::ranges::upper_bound(adsr.times, time) - adsr.times.begin() - 1;
  if (stage < 0 || stage + 1 == std::ssize(adsr.times)) {
    return 0;
  }
  double share = (time - adsr.times.at(stage)) / (adsr.times.at(stage + 1) - adsr.times.at(stage));
  if (adsr.bend > 0 && stage % 2 == 1) {
    share = std::expm1(-adsr.bend * share) / std::expm1(-adsr.bend);
  }
  const std::array levels = cornerLevelsOf(adsr);
  return std::lerp(levels.at(stage), levels.at(stage + 1), share);
}

}  // namespace

double valueOf(const Formula& formula, Seconds time) {
  if (const auto* adsr = std::get_if<AdsrFormula>(&formula)) {
    return adsrValueAt(*adsr, time);
  }
  const auto& slopes = std::get<ExponentialFormula>(formula);
  const Seconds since = time - slopes.peakTime;
  return slopes.peak * std::exp(since < 0 ? since / slopes.attack : -since / slopes.decay);
}

std::vector<Point> gripsOf(const Formula& formula, Seconds duration) {
  std::vector<Point> grips;
  for (const Seconds time : gripTimesOf(formula)) {
    const Seconds inside = std::clamp(time, 0.0, duration);
    grips.push_back({inside, valueOf(formula, inside)});
  }
  return grips;
}

Formula withGripMoved(const Formula& formula, Index grip, Point to, Seconds duration) {
  if (const auto* adsr = std::get_if<AdsrFormula>(&formula)) {
    // A corner beyond the note's end moves by as much as its grip does.
    const Point from = gripsOf(formula, duration).at(grip);
    const Point step{to.time - from.time, to.value - from.value};
    return withCornerMoved(*adsr, grip,
                           {adsr->times.at(grip) + step.time, cornerLevelsOf(*adsr).at(grip) + step.value});
  }
  to.time = std::clamp(to.time, 0.0, duration);
  ExponentialFormula slopes = std::get<ExponentialFormula>(formula);
  if (grip == 1) {
    slopes.peakTime = to.time;
    slopes.peak = std::max(to.value, kLowestGrip);
    return slopes;
  }
  const Seconds distance = std::max(kShortestStage, (grip == 0 ? -1 : 1) * (to.time - slopes.peakTime));
  const double fall = std::max(kLeastFall, std::log(slopes.peak / std::max(to.value, kLowestGrip)));
  (grip == 0 ? slopes.attack : slopes.decay) = distance / fall;
  return slopes;
}

Envelope envelopeOf(const Formula& formula, Frames frames, int sampleRate) {
  Envelope envelope{.upper = std::vector<float>(frames), .formula = formula};
  for (Frames i = 0; i < frames; ++i) {
    envelope.upper[i] = static_cast<float>(valueOf(formula, static_cast<double>(i) / sampleRate));
  }
  if (const auto* adsr = std::get_if<AdsrFormula>(&formula)) {
    const std::array<Seconds, 5>& at = adsr->times;
    envelope.readings = {{"delay", at[0], "s"},
                         {"attack", at[1] - at[0], "s"},
                         {"decay", at[2] - at[1], "s"},
                         {"sustain", 100 * adsr->sustain / adsr->peak, "%"},
                         {"key held", at[3] - at[0], "s"},
                         {"release", at[4] - at[3], "s"},
                         {"bend", adsr->bend, ""}};
  } else {
    const auto& slopes = std::get<ExponentialFormula>(formula);
    envelope.readings = {{"attack time constant", slopes.attack, "s"},
                         {"decay time constant", slopes.decay, "s"}};
  }
  return envelope;
}

}  // namespace wavematch
