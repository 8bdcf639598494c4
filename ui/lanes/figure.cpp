#include "ui/lanes/figure.h"

#include <QComboBox>
#include <QPainter>
#include <algorithm>

#include "ui/lanes/amount_lane.h"
#include "ui/lanes/difference_lane.h"
#include "ui/lanes/handles.h"
#include "ui/lanes/overview_lane.h"
#include "ui/lanes/partial_lane.h"
#include "ui/lanes/pitch_lane.h"
#include "ui/lanes/ruler.h"
#include "ui/lanes/spectrogram_lane.h"
#include "ui/lanes/timbre_lane.h"
#include "ui/lanes/wave_lane.h"

namespace wavematch::ui {
namespace {

// Room for an axis title, and for at least two labels on each scale.
constexpr int kMinPanelHeight = 84;
constexpr int kMinWaveHeight = 100;
constexpr int kMinDecibelWaveHeight = 150;
constexpr int kMinDecibelDifferenceHeight = 124;
constexpr int kMinSpectrogramHeight = 140;

template <typename Kind>
bool isA(const Lane& lane) {
  return dynamic_cast<const Kind*>(&lane) != nullptr;
}

/// The axis titles name these units.
void dropUnits(std::vector<Tick>& ticks) {
  for (Tick& tick : ticks) {
    tick.label.remove(" dB").remove(" ¢").remove(" s");
  }
}

/// A scale of decibels is mirrored at silence, where two labels would meet.
void dropLabelsAtSilence(std::vector<Tick>& ticks) {
  constexpr double kMinPixels = 8;
  const std::vector<Tick> all = ticks;
  std::erase_if(ticks, [&all](const Tick& tick) {
    return !tick.label.isEmpty() && std::ranges::any_of(all, [&tick](const Tick& other) {
      return other.label.isEmpty() && std::abs(other.value - tick.value) < kMinPixels;
    });
  });
}

/// A spectrogram keeps the shades of the theme in which it was computed.
QPicture inInkOnWhite(const PrintedPlot& plot, const Colours& theme) {
  constexpr int kDotsInPixel = 3;
  QImage image(plot.area.size().toSize() * kDotsInPixel, QImage::Format_RGB32);
  image.fill(theme.background);
  QPainter rasteriser(&image);
  rasteriser.scale(kDotsInPixel, kDotsInPixel);
  paintPicture(rasteriser, -plot.area.topLeft(), plot.backdrop);
  rasteriser.end();
  image.convertTo(QImage::Format_Grayscale8);
  image.reinterpretAsFormat(QImage::Format_Indexed8);
  const int quiet = qGray(theme.background.rgb());
  const int loud = qGray(theme.text.rgb());
  QList<QRgb> shades;
  for (int grey = 0; grey < 256; ++grey) {
    const int shade = std::clamp(255 * (loud - grey) / std::max(1, loud - quiet), 0, 255);
    shades << qRgb(shade, shade, shade);
  }
  image.setColorTable(shades);
  QPicture picture;
  QPainter(&picture).drawImage(plot.area, image.convertToFormat(QImage::Format_RGB32));
  return picture;
}

/// Gives each lane the words and the legend that the window around it makes needless on the screen.
class LaneCaptions {
 public:
  LaneCaptions(const QWidget& canvas, const Document& document, const ViewState& view, Plot::Marks marks)
      : canvas_(&canvas), document_(&document), view_(&view), marks_(marks) {}

  bool isBlank(const Lane& lane) const {
    const bool compares = isA<DifferenceLane>(lane) ||
                          (isA<TimbreLane>(lane) && timbreView() == TimbreLane::View::MfccDifference);
    return isA<OverviewLane>(lane) || isA<Ruler>(lane) || (compares && !document_->recording()) ||
           (isA<PartialLane>(lane) && partialsOf(document_->shown().mono).empty());
  }

  int minHeightOf(const Lane& lane) const {
    if (isA<WaveLane>(lane)) {
      const bool halved = showsBoth() || (view_->stacked() && document_->recording());
      return (halved ? 2 : 1) * (view_->decibels() ? kMinDecibelWaveHeight : kMinWaveHeight);
    }
    if (isA<SpectrogramLane>(lane)) {
      return kMinSpectrogramHeight;
    }
    return isA<DifferenceLane>(lane) && view_->decibels() ? kMinDecibelDifferenceHeight : kMinPanelHeight;
  }

  FigurePanel panelOf(Lane& lane, QSize size) const {
    FigurePanel panel{lane.print(size, marks_)};
    if (isA<WaveLane>(lane)) {
      captionWaves(panel);
    } else if (isA<PitchLane>(lane)) {
      captionPitch(panel);
    } else if (isA<DifferenceLane>(lane)) {
      captionDifference(panel);
    } else if (isA<SpectrogramLane>(lane)) {
      captionSpectrogram(panel, lane.colours());
    } else if (isA<PartialLane>(lane)) {
      captionPartial(panel);
    } else if (isA<TimbreLane>(lane)) {
      captionTimbre(panel);
    } else if (const auto* amount = dynamic_cast<const AmountLane*>(&lane)) {
      panel.heading = amount->title();
      panel.yTitle = QObject::tr("Amount\n(%)");
    }
    dropUnits(panel.plot.xTicks);
    dropUnits(panel.plot.yTicks);
    if (marks_ == Plot::Marks::Shown && !view_->range().empty()) {
      panel.plot.legend.push_back(rangeEntry());
    }
    return panel;
  }

 private:
  bool showsBoth() const { return document_->channelView() == ChannelView::Both; }

  /// The list above the lower lanes that has this name.
  const QComboBox* choiceNamed(const QString& name) const {
    const QList<QComboBox*> choices = canvas_->findChildren<QComboBox*>();
    const auto found = std::ranges::find(choices, name, &QComboBox::accessibleName);
    return found != choices.end() ? *found : nullptr;
  }

  TimbreLane::View timbreView() const {
    const QComboBox* choice = choiceNamed(QObject::tr("Timbre view"));
    return static_cast<TimbreLane::View>(choice != nullptr ? choice->currentIndex() : 0);
  }

  QString levelTitle() const {
    return view_->decibels() ? QObject::tr("Level\n(dBFS)") : QObject::tr("Amplitude\n(full scale)");
  }

  LegendEntry handleEntry(const QString& text, CurveId curve) const {
    const bool edited = (curve == CurveId::Frequency) == (view_->mode() == EditMode::Frequency);
    LegendEntry entry{text, {}};
    QPainter painter(&entry.mark);
    drawAllHandles(painter, std::array{Handle{{curve, 0}, {}, edited}}, paperColours());
    painter.end();
    return entry;
  }

  static LegendEntry rangeEntry() {
    LegendEntry entry{QObject::tr("Marked range"), {}};
    QPainter painter(&entry.mark);
    painter.setPen(withAlpha(Qt::black, 0.3F));
    painter.setBrush(withAlpha(Qt::black, 0.07F));
    painter.drawRect(-8, -6, 16, 12);
    painter.end();
    return entry;
  }

  void captionWaves(FigurePanel& panel) const {
    dropLabelsAtSilence(panel.plot.yTicks);
    panel.heading = QObject::tr("Wave");
    panel.yTitle = levelTitle();
    panel.remark = showsBoth() ? QObject::tr("Left channel above, right below") : QString();
    if (marks_ == Plot::Marks::Shown) {
      panel.plot.legend.push_back(handleEntry(QObject::tr("Amplitude point"), CurveId::Amplitude));
      panel.plot.legend.push_back(handleEntry(QObject::tr("Frequency point"), CurveId::Frequency));
      if (!document_->note().cyclePoints.empty()) {
        panel.plot.legend.push_back(handleEntry(QObject::tr("Cycle point"), CurveId::Cycle));
      }
    }
  }

  void captionPitch(FigurePanel& panel) const {
    const bool inCents =
        std::ranges::any_of(panel.plot.yTicks, [](const Tick& tick) { return tick.label.endsWith("¢"); });
    panel.heading =
        inCents ? QObject::tr("Pitch, around %L1 Hz").arg(document_->note().cycle.frequency, 0, 'f', 1)
                : QObject::tr("Pitch");
    panel.yTitle = inCents ? QObject::tr("Pitch\n(cents)") : QObject::tr("Pitch\n(note)");
    panel.plot.legend = legendOfWaves(document_->recording() != nullptr);
  }

  void captionDifference(FigurePanel& panel) const {
    const Colours colours = paperColours();
    panel.heading = QObject::tr("Difference: recording less synthetic");
    panel.yTitle = levelTitle();
    panel.plot.legend = {
        {QObject::tr("Recording"), colours.recording},
        {showsBoth() ? QObject::tr("Difference, left") : QObject::tr("Difference"), colours.difference}};
    if (showsBoth()) {
      panel.remark = QObject::tr("Both channels");
      panel.plot.legend.push_back({QObject::tr("Difference, right"), colours.faintText});
    }
  }

  static void captionSpectrogram(FigurePanel& panel, const Colours& theme) {
    const std::vector<LegendEntry> source = std::exchange(panel.plot.legend, {});
    panel.heading = QObject::tr("Spectrogram: %1 (darker is louder)").arg(source.at(0).text.toLower());
    panel.yTitle = QObject::tr("Frequency");
    if (theme.dark) {
      panel.plot.backdrop = inInkOnWhite(panel.plot, theme);
    }
  }

  void captionPartial(FigurePanel& panel) const {
    const QComboBox* choice = choiceNamed(QObject::tr("Partial"));
    panel.heading = choice != nullptr ? choice->currentText() : QObject::tr("Partial");
    panel.yTitle = view_->mode() == EditMode::Frequency ? QObject::tr("Detuning\n(cents)")
                                                        : QObject::tr("Level\n(relative)");
    panel.plot.legend = legendOfWaves(document_->recording() != nullptr);
  }

  void captionTimbre(FigurePanel& panel) const {
    const auto index = static_cast<int>(timbreView());
    panel.heading = QStringList{QObject::tr("Brightness"), QObject::tr("Tristimulus"),
                                QObject::tr("Odd and even harmonics"),
                                QObject::tr("MFCCs: the colour of the sound in which each is higher")}
                        .at(index);
    panel.yTitle = QStringList{QObject::tr("Mean\nharmonic"), QObject::tr("Share\n(each 0 to 1)"),
                               QObject::tr("Share\n(each 0 to 1)"), QObject::tr("Coefficient")}
                       .at(index);
    panel.plot.legend = legendOfWaves(document_->recording() != nullptr);
  }

  const QWidget* canvas_;
  const Document* document_;
  const ViewState* view_;
  Plot::Marks marks_;
};

}  // namespace

bool areLanesDrawn(const QWidget& canvas) {
  return std::ranges::none_of(canvas.findChildren<Lane*>(),
                              [](const Lane* lane) { return lane->isVisible() && lane->isDrawing(); });
}

std::vector<FigurePanel> panelsOfLanes(const QWidget& canvas, const Document& document, const ViewState& view,
                                       QSize size, Plot::Marks marks) {
  const LaneCaptions captions(canvas, document, view, marks);
  QList<Lane*> lanes = canvas.findChildren<Lane*>();
  lanes.removeIf([&](const Lane* lane) { return !lane->isVisible() || captions.isBlank(*lane); });
  std::ranges::stable_sort(lanes, {}, [&](const Lane* lane) { return lane->mapTo(&canvas, QPoint()).y(); });
  int onScreen = 1;
  for (const Lane* lane : lanes) {
    onScreen += lane->height();
  }
  std::vector<FigurePanel> panels;
  panels.reserve(lanes.size());
  for (Lane* lane : lanes) {
    const int height = std::max(captions.minHeightOf(*lane), size.height() * lane->height() / onScreen);
    panels.push_back(captions.panelOf(*lane, {size.width(), height}));
  }
  if (!panels.empty()) {
    panels.back().xTitle = QObject::tr("Time (s)");
  }
  return panels;
}

}  // namespace wavematch::ui
