#include "core/match/cycle/ridge_targets.h"

#include "core/match/cycle/waveform_targets.h"

namespace wavematch {

Curve ridgeCurve(const Ridge& ridge, const Recording& recording) {
  std::vector<Point> points;
  for (Index i = 0; i < recording.frames.size(); ++i) {
    if (points.empty() || ridge.cycles[i] > points.back().value + 0.5) {
      points.push_back({recording.frames.times[i], ridge.cycles[i]});
    }
  }
  return Curve(std::move(points));
}

std::optional<Hertz> pitchAtBothEnds(const Ridge& ridge, const Recording& recording) {
  const std::vector<Seconds>& times = recording.frames.times;
  const Index count = std::ssize(times);
  const Index span = count / 64;
  if (span < 2) {
    return std::nullopt;
  }
  const auto pitchFrom = [&](Index first) {
    return (ridge.cycles[first + span] - ridge.cycles[first]) / (times[first + span] - times[first]);
  };
  const Hertz start = pitchFrom(2);
  const Hertz end = pitchFrom(count - 3 - span);
  const Hertz mean = (start + end) / 2;
  return std::abs(centsBetween(start, end)) < 0.6 && std::abs(centsBetween(mean, recording.pitch)) < 45
             ? std::optional(mean)
             : std::nullopt;
}

void reconcile(Ridge& ridge, const Recording& recording, const Note& note, bool turnCycle) {
  std::vector<Point> misses;  // How far each locked point lies ahead of the ridge.
  const Curve path = ridgeCurve(ridge, recording);
  std::complex<double> agreement;
  for (const Point& point : note.frequency.points()) {
    if (point.locked) {
      misses.push_back({point.time, point.value - path.valueAt(point.time, note.cycle.frequency)});
      agreement += std::polar(1.0, kTwoPi * misses.back().value);
    }
  }
  if (misses.empty()) {
    return;
  }
  const Cycles turn = turnCycle ? std::arg(agreement) / kTwoPi : 0;
  ridge.cycle = turnCycle ? shifted(ridge.cycle, -turn) : ridge.cycle;

  const std::vector<Seconds>& times = recording.frames.times;
  const auto frameAt = [&](Seconds time) { return std::ranges::lower_bound(times, time) - times.begin(); };
  Cycles offset = turn + std::round(misses.front().value - turn);
  std::vector<Cycles> offsets(times.size(), offset);
  for (std::size_t i = 1; i < misses.size(); ++i) {
    const Cycles slip = turn + std::round(misses[i].value - turn) - offset;
    if (std::abs(slip) < 0.5) {
      continue;
    }
    // Spread over enough frames that the pitch strays by no more than a fifth.
    const Index begin = frameAt(misses[i - 1].time);
    const Index end = frameAt(misses[i].time);
    const Index length =
        std::min<Index>(end - begin, 1 + nearestWhole(3 * std::abs(slip) / recording.frames.cyclesPerFrame));
    const auto powers = recording.frames.powers.begin();
    const Index first = std::clamp<Index>(
        std::min_element(powers + begin, powers + end) - powers - length / 2, begin, end - length);
    for (Index frame = first; frame < std::ssize(times); ++frame) {
      offsets[frame] = offset + slip * std::min(1.0, (frame - first + 1.0) / (length + 1));
    }
    offset += slip;
  }
  std::ranges::transform(ridge.cycles, offsets, ridge.cycles.begin(), std::plus());
}

CurveTargets ridgeTargets(const Ridge& ridge, const Recording& recording, const Note& note, Aim aim) {
  const HarmonicFrames& frames = recording.frames;
  const double samplesPerFrame = static_cast<double>(note.frames) / frames.size();
  const double stiffest = std::ranges::max(ridge.stiffnesses) + 1e-100;
  const double exponent = aim == Aim::Sound ? 0.7 : 1;
  CurveTargets targets = emptyTargets(note, CurveId::Frequency);
  for (Index i = 0; i < frames.size(); ++i) {
    // The outer frames hang over the recording's ends.
    const double inside = frames.size() > 4 && (i == 0 || i + 1 == frames.size()) ? 0.01 : 1;
    const double share = inside * ridge.stiffnesses[i] / stiffest + 1e-7;
    targets.add(std::min(frames.times[i], note.duration()), ridge.cycles[i],
                samplesPerFrame * stiffest * std::pow(share, exponent));
  }
  return targets;
}

}  // namespace wavematch
