#include "ui/lanes/partial_marks.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace wavematch::ui {
namespace {

constexpr double kTickPixels = 6;
constexpr double kPixelsForDash = 12;
constexpr double kPixelsBetweenMarks = 4;  // Closer marks would hide the picture.
constexpr double kBoxMarginPixels = 7;
constexpr double kDashReachPixels = 3;

double octavesAboveOneHertz(Hertz frequency) {
  return std::log2(std::max(1.0, frequency));
}

/// Takes the row at `y`, if it is in sight and no other is taken near it.
bool claimMarkRow(std::set<double>& taken, double y, const QRectF& area) {
  const auto next = taken.lower_bound(y - kPixelsBetweenMarks);
  return y >= area.top() && y <= area.bottom() && (next == taken.end() || *next > y + kPixelsBetweenMarks) &&
         taken.insert(y).second;
}

/// With the loudest first, as those have the first claim to a row.
std::vector<std::pair<PartialKey, PartialTrace>> loudestTracesOf(const PartialSurvey& survey,
                                                                 const PartialKeys& keys, TimeRange times) {
  std::vector<std::pair<PartialKey, PartialTrace>> traces;
  traces.reserve(keys.size());
  for (const PartialKey key : keys) {
    traces.emplace_back(key, survey.traceOf(key, times));
  }
  std::ranges::sort(traces, std::greater(), [](const auto& entry) { return entry.second.peak(); });
  return traces;
}

}  // namespace

AxisRange octavesOf(const PartialSurvey& survey, const PartialPick& pick) {
  std::vector<double> octaves(pick.keys.size());
  std::ranges::transform(pick.keys, octaves.begin(), [&](PartialKey key) {
    return octavesAboveOneHertz(survey.traceOf(key, pick.times).frequency());
  });
  const auto [low, high] = std::ranges::minmax(octaves);
  return {low, high};
}

PartialMarks::PartialMarks(const PartialSurvey& survey, const PartialPick& pick, Seconds duration,
                           double faintest, const PlotMap& plot) {
  addTicks(survey, {std::max(0.0, plot.x.low), std::min(duration, plot.x.high)}, faintest, plot);
  const TimeRange picked = pick.times.empty() ? TimeRange{0, duration} : pick.times;
  const TimeRange shown{std::max(picked.start, plot.x.low), std::min(picked.end, plot.x.high)};
  if (pick.keys.empty() || shown.empty()) {
    return;
  }
  const AxisRange octaves = octavesOf(survey, pick);
  box_ = QRectF(plot.pointOf(picked.start, octaves.high), plot.pointOf(picked.end, octaves.low))
             .adjusted(0, -kBoxMarginPixels, 0, kBoxMarginPixels)
             .intersected(plot.area.adjusted(-2, -2, 2, 2));
  const Index count = std::max<Index>(1, nearestWhole(shown.length() * plot.xScale() / kPixelsForDash));
  std::set<double> taken;
  for (const auto& [key, whole] : loudestTracesOf(survey, pick.keys, shown)) {
    if (!claimMarkRow(taken, plot.yOf(octavesAboveOneHertz(whole.frequency())), plot.area)) {
      continue;
    }
    const PartialTrace trace = survey.evenTraceOf(key, shown, count);
    for (Index i = 0; i < count; ++i) {
      if (trace.levels[i] >= faintest) {
        const QPointF middle = plot.pointOf(trace.times[i], octavesAboveOneHertz(trace.frequencies[i]));
        const QPointF half(kPixelsForDash / 4, 0);
        dashes_.append({middle - half, middle + half});
      }
    }
  }
}

void PartialMarks::addTicks(const PartialSurvey& survey, TimeRange times, double faintest,
                            const PlotMap& plot) {
  std::set<double> taken;
  for (const auto& [key, trace] :
       loudestTracesOf(survey, {survey.keys().begin(), survey.keys().end()}, times)) {
    const double y = std::round(plot.yOf(octavesAboveOneHertz(trace.frequency())));
    if (trace.peak() > faintest && claimMarkRow(taken, y, plot.area)) {
      (key.harmonic > 0 ? overtoneTicks_ : resonanceTicks_)
          .append({plot.area.left(), y, plot.area.left() + kTickPixels, y});
    }
  }
}

void PartialMarks::paintBox(QPainter& painter, const QRectF& box, const Colours& colours) {
  painter.setPen(QPen(withAlpha(colours.text, 0.7F), 1));
  painter.setBrush(withAlpha(colours.selection, 0.16F));
  painter.drawRect(box);
}

void PartialMarks::paint(QPainter& painter, const Colours& colours) const {
  if (!box_.isEmpty()) {
    paintBox(painter, box_, colours);
  }
  painter.setPen(QPen(colours.mark, 2, Qt::SolidLine, Qt::FlatCap));
  painter.drawLines(resonanceTicks_);
  painter.setPen(QPen(colours.synthetic, 2, Qt::SolidLine, Qt::FlatCap));
  painter.drawLines(overtoneTicks_);
  painter.setPen(QPen(colours.synthetic, 1));
  painter.drawLines(dashes_);
}

bool PartialMarks::isOnDash(QPointF position) const {
  return std::ranges::any_of(dashes_, [position](const QLineF& dash) {
    const QPointF apart = dash.center() - position;
    return std::abs(apart.x()) <= kPixelsForDash / 2 + 1 && std::abs(apart.y()) <= kDashReachPixels;
  });
}

}  // namespace wavematch::ui
