#include "ui/dialogs/figure_charts.h"

#include <QPainter>
#include <algorithm>
#include <functional>

#include "ui/widgets/drawing.h"

namespace wavematch::ui {
namespace {

constexpr Index kPointsInPeriod = 1024;
constexpr Decibels kDepthOfBars = 60;
constexpr Index kMinBars = 8;
constexpr Index kMaxBars = 24;
constexpr Index kMaxNumberedBars = 10;
constexpr Decibels kDepthOfSpectrum = 90;
constexpr Decibels kMinTopOfSpectrum = -120;
// The spectrum ends after the last peak within this of the highest, or where harmonics would run together.
constexpr Decibels kDepthOfLastPeak = 60;
constexpr double kMinHarmonicsInSpectrum = 8.5;
constexpr double kMaxHarmonicsInSpectrum = 64.5;
constexpr Hertz kHighestInHertz = 5000;
constexpr Seconds kShortRange = 0.05;
// The recording's line is wider and paler, so that it shows where the two agree, and in grey.
constexpr float kAlphaOfRecorded = 0.6F;

/// A plot that exists only to be printed.
class PaperChart : public Plot {
 public:
  struct Axis {
    AxisRange range;
    AxisStyle style{};
  };
  using Paint = std::function<void(QPainter&, const PlotMap&, const Colours&)>;

  PaperChart(Axis across, Axis up, Paint paint)
      : Plot({}), across_(std::move(across)), up_(std::move(up)), paint_(std::move(paint)) {}

 protected:
  AxisRange xRange() const override { return across_.range; }
  AxisRange yRange() const override { return up_.range; }
  AxisStyle xStyle() const override { return across_.style; }
  AxisStyle yStyle() const override { return up_.style; }
  void paintLive(QPainter& painter) override {
    painter.setRenderHint(QPainter::Antialiasing);
    paint_(painter, map(), colours());
  }

 private:
  Axis across_;
  Axis up_;
  Paint paint_;
};

PrintedPlot printedChart(PaperChart&& chart, QSize size, bool hasRecording) {
  PrintedPlot plot = std::move(chart).print(size, Plot::Marks::Hidden);
  plot.legend = legendOfWaves(hasRecording);
  return plot;
}

QString atTimeOf(const ComparedCycles& cycles, const QString& heading) {
  return cycles.time ? QObject::tr("%1 at %L2 s").arg(heading).arg(*cycles.time, 0, 'f', 2) : heading;
}

/// Against the strongest harmonic of either wave.
Decibels relativeLevelOf(const Harmonics& wave, Index number, double strongest) {
  return decibelsOfGain(number <= std::ssize(wave) ? std::abs(wave[number - 1].level) / strongest : 0);
}

}  // namespace

FigurePanel cyclePanelOf(const ComparedCycles& cycles, QSize size) {
  const std::vector<float> synthetic = periodOf(cycles.synthetic, kPointsInPeriod);
  const std::vector<float> recorded =
      cycles.recorded.empty() ? std::vector<float>() : periodOf(cycles.recorded, kPointsInPeriod);
  const double peak = std::max({peakOf(synthetic), peakOf(recorded), 1e-9F});
  const double milliseconds = 1000 / cycles.pitch;
  const auto paint = [&](QPainter& painter, const PlotMap& map, const Colours& colours) {
    const auto draw = [&](const std::vector<float>& period, const QColor& colour, double width) {
      QPolygonF line;
      for (Index i = 0; i <= kPointsInPeriod && !period.empty(); ++i) {
        line << map.pointOf(milliseconds * static_cast<double>(i) / kPointsInPeriod,
                            period[i % kPointsInPeriod] / peak);
      }
      painter.setPen(QPen(colour, width, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
      painter.drawPolyline(line);
    };
    draw(recorded, withAlpha(colours.recording, kAlphaOfRecorded), 3.6);
    draw(synthetic, colours.synthetic, 1.4);
  };
  return {printedChart({{{0, milliseconds}}, {{-1.12, 1.12}}, paint}, size, !recorded.empty()),
          atTimeOf(cycles, QObject::tr("Cycle")), QObject::tr("Amplitude (peak = 1)"),
          QObject::tr("Time (ms)")};
}

FigurePanel harmonicsPanelOf(const ComparedCycles& cycles, QSize size) {
  double strongest = 1e-9;
  for (const Harmonics* wave : {&cycles.synthetic, &cycles.recorded}) {
    for (const Harmonic& harmonic : *wave) {
      strongest = std::max(strongest, std::abs(harmonic.level));
    }
  }
  Index count = kMaxBars;
  while (count > kMinBars && std::max(relativeLevelOf(cycles.synthetic, count, strongest),
                                      relativeLevelOf(cycles.recorded, count, strongest)) <= -kDepthOfBars) {
    --count;
  }
  AxisStyle numbers{.grid = false};
  for (Index number = 1; number <= count; ++number) {
    if (count <= kMaxNumberedBars || number == 1 || number % 5 == 0) {
      numbers.ticks.push_back({static_cast<double>(number), QString::number(number)});
    }
  }
  const bool compares = !cycles.recorded.empty();
  const auto paint = [&](QPainter& painter, const PlotMap& map, const Colours& colours) {
    constexpr double kHalfBar = 0.38;
    const auto draw = [&](const Harmonics& wave, AxisRange sides, const QColor& colour) {
      for (Index number = 1; number <= count; ++number) {
        const auto middle = static_cast<double>(number);
        if (const Decibels level = relativeLevelOf(wave, number, strongest); level > -kDepthOfBars) {
          painter.fillRect(
              QRectF(map.pointOf(middle + sides.low, level), map.pointOf(middle + sides.high, -kDepthOfBars)),
              colour);
        }
      }
    };
    draw(cycles.recorded, {-kHalfBar, 0}, withAlpha(colours.recording, kAlphaOfRecorded));
    draw(cycles.synthetic, {compares ? 0 : -kHalfBar, kHalfBar}, colours.synthetic);
  };
  return {printedChart({{{0.3, static_cast<double>(count) + 0.7}, numbers}, {{-kDepthOfBars, 4}}, paint},
                       size, compares),
          atTimeOf(cycles, QObject::tr("Harmonics")), QObject::tr("Relative level (dB)"),
          QObject::tr("Harmonic of %L1 Hz").arg(cycles.pitch, 0, 'f', 1)};
}

FigurePanel spectrumPanelOf(const ComparedSpectra& spectra, QSize size) {
  const Decibels peak = std::max({spectra.synthetic.peak(), spectra.recorded.peak(), kMinTopOfSpectrum});
  const Decibels top = 5 * std::ceil(peak / 5 + 0.5);
  const Hertz lastPeak = std::max(spectra.synthetic.highestAbove(peak - kDepthOfLastPeak),
                                  spectra.recorded.highestAbove(peak - kDepthOfLastPeak));
  const Hertz highest =
      std::min(std::clamp(1.1 * lastPeak, kMinHarmonicsInSpectrum * spectra.pitch,
                          kMaxHarmonicsInSpectrum * spectra.pitch),
               spectra.synthetic.step * static_cast<double>(spectra.synthetic.levels.size() - 1));
  const Hertz unit = highest > kHighestInHertz ? 1000 : 1;
  const auto paint = [&](QPainter& painter, const PlotMap& map, const Colours& colours) {
    const auto draw = [&](const MeanSpectrum& spectrum, const QColor& colour, double width) {
      std::vector<Point> points;
      points.reserve(spectrum.levels.size());
      for (const Decibels level : spectrum.levels) {
        points.push_back({spectrum.step * static_cast<double>(points.size()) / unit, level});
      }
      drawDenseCurve(painter, map, Curve(std::move(points)), 1, colour, width);
    };
    draw(spectra.recorded, withAlpha(colours.recording, kAlphaOfRecorded), 2);
    draw(spectra.synthetic, colours.synthetic, 0.7);
  };
  // Enough decimals to tell the two ends apart.
  const int decimals = spectra.times.length() < kShortRange ? 4 : 2;
  return {printedChart({{{0, highest / unit}}, {{top - kDepthOfSpectrum, top}}, paint}, size,
                       !spectra.recorded.levels.empty()),
          QObject::tr("Spectrum from %L1 to %L2 s")
              .arg(spectra.times.start, 0, 'f', decimals)
              .arg(spectra.times.end, 0, 'f', decimals),
          QObject::tr("Level (dBFS)"),
          unit == 1 ? QObject::tr("Frequency (Hz)") : QObject::tr("Frequency (kHz)")};
}

}  // namespace wavematch::ui
