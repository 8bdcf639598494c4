#include "ui/lanes/level_axis.h"

#include <QLocale>

namespace wavematch::ui {
namespace {

// From the full scale. Both -80 dB and 80 dB under the recording's peak lie clear of the floor.
constexpr Decibels kFloorOfAxis = -88;
constexpr Decibels kHeadroom = 5;
constexpr double kPixelsBetweenTicks = 26;
constexpr int kWidestTickStep = 40;
constexpr double kPixelsOfLabel = 7;  // To each side of its tick.

}  // namespace

LevelAxis::LevelAxis(double fullScale, const ViewState& view)
    : scale{view.decibels() ? fullScale * gainOfDecibels(kFloorOfAxis) : 0},
      top(scale.placeOf(fullScale / view.verticalZoom()) + (view.decibels() ? kHeadroom : 0)) {}

std::vector<Tick> LevelAxis::ticks(double pixels, double centre) const {
  if (!scale.inDecibels()) {
    const double step = QString::number(0.6 * top, 'g', 1).toDouble();
    return {{centre - step, QLocale().toString(-step, 'g', 1)},
            {centre, "0"},
            {centre + step, QLocale().toString(step, 'g', 1)}};
  }
  const Decibels perPixel = 2 * top / pixels;
  int step = 5;
  while (step < kWidestTickStep && step < kPixelsBetweenTicks * perPixel) {
    step *= 2;
  }
  const Decibels floor = decibelsOfGain(scale.floor);
  const Decibels margin = kPixelsOfLabel * perPixel;
  std::vector<Tick> marks{{centre, {}}};
  for (int level = step * static_cast<int>(std::ceil((floor + margin) / step)); level < floor + top - margin;
       level += step) {
    const QString label = QString("%1 dB").arg(level).replace('-', "−");
    marks.push_back({centre + level - floor, label});
    marks.push_back({centre - level + floor, label});
  }
  return marks;
}

}  // namespace wavematch::ui
