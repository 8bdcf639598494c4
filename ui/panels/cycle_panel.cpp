#include "ui/panels/cycle_panel.h"

#include <QHBoxLayout>
#include <QLineEdit>

#include "ui/document/editing.h"
#include "ui/panels/harmonics_plot.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/drawing.h"
#include "ui/widgets/file_dialogs.h"

namespace wavematch::ui {
namespace {

class PeriodPlot : public Plot {
 public:
  PeriodPlot(Document& document, const RecordedCycle& recorded) : Plot({4, 4, 4, 4}) {
    describe(*this, tr("One period"),
             tr("One period of the repeated wave, with the recording's in blue behind it"));
    setMinimumHeight(40);
    const auto followWave = [this, &recorded] {
      if (Harmonics wave = recorded.ownWave(); wave != harmonics_) {
        harmonics_ = std::move(wave);
        period_ = periodOf(harmonics_, kLength);
        redraw();
      }
    };
    connect(&recorded, &RecordedCycle::changed, this, [this, &recorded, followWave] {
      recorded_ =
          recorded.harmonics().empty() ? std::vector<float>() : periodOf(recorded.harmonics(), kLength);
      followWave();
      redraw();
    });
    connect(&document, &Document::opened, this, [this] { showWhole(); });
    connect(&recorded, &RecordedCycle::ownWaveChanged, this, followWave);
  }

 protected:
  AxisRange xRange() const override { return {0, 1}; }
  AxisRange yRange() const override {
    const double top = 1.1 * std::max({peakOf(period_), peakOf(recorded_), 1e-9F});
    return {-top, top};
  }
  AxisStyle xStyle() const override { return {.grid = false, .labels = false}; }
  AxisStyle yStyle() const override { return {.labels = false, .ticks = {{0, ""}}}; }
  void paintLive(QPainter& painter) override {
    const auto draw = [&](const std::vector<float>& period, const QColor& colour, double width) {
      drawFunction(
          painter, map(), {0, 1},
          [&](Cycles place) { return period[nearestWhole(place * kLength) % kLength]; }, colour, width);
    };
    // Wider, so that it shows where the two agree.
    if (!recorded_.empty()) {
      draw(recorded_, withAlpha(colours().recording, 0.65F), 4);
    }
    draw(period_, colours().synthetic, 1.5);
  }

 private:
  static constexpr Index kLength = 2048;

  Harmonics harmonics_;
  std::vector<float> recorded_;
  std::vector<float> period_ = std::vector<float>(kLength);
};

QString captionOf(const Document& document, const RecordedCycle& recorded) {
  const QString time = QLocale().toString(recorded.time(), 'f', 2);
  if (const auto index = recorded.point()) {
    return QObject::tr("Cycle point %1, at %2 s").arg(*index + 1).arg(time);
  }
  if (!document.note().cyclePoints.empty()) {
    return QObject::tr("What sounds at %1 s").arg(time);
  }
  if (!document.recording()) {
    return QObject::tr("There is no recording");
  }
  return (recorded.harmonics().empty() ? QObject::tr("The recording is silent at %1 s")
                                       : QObject::tr("Blue: the recording at %1 s"))
      .arg(time);
}

QLineEdit* makePitchField(Document& document, CycleController& cycle) {
  auto* field = new QLineEdit;
  describe(*field, QObject::tr("Cycle pitch"),
           QObject::tr("If the pitch was found wrongly, type the right one: 440 or A4"));
  const auto display = [&document, field] {
    field->setText(QString("%1 Hz").arg(
        QString::number(document.note().cycle.frequency, 'f', 2).replace('.', QLocale().decimalPoint())));
  };
  QObject::connect(&document, &Document::noteChanged, field, [&document, display, shown = 0.0]() mutable {
    if (std::exchange(shown, document.note().cycle.frequency) != document.note().cycle.frequency) {
      display();
    }
  });
  QObject::connect(field, &QLineEdit::returnPressed, field, [field] { returnFocus(*field); });
  QObject::connect(field, &QLineEdit::editingFinished, field, [&cycle, field, display] {
    if (field->isModified()) {
      cycle.correctPitchTo(field->text());
      display();
    }
  });
  return field;
}

}  // namespace

CyclePanel::CyclePanel(Document& document, const ViewState& view, CycleController& cycle) {
  auto* recorded = new RecordedCycle(document, view, this);
  QLabel* caption = makeText();
  describe(*caption, tr("Recorded period"),
           tr("Click on the ruler, or play, to see the recording at another time"));
  caption->setWordWrap(false);
  caption->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
  QPushButton* take =
      makeButton(tr("Take It"), tr("Take the recording's wave, in blue"), [&cycle, &document, recorded] {
        document.note().cyclePoints.empty() ? cycle.takeFromRecording(recorded->time())
                                            : cycle.addPoint(recorded->time());
      });
  connect(recorded, &RecordedCycle::changed, this, [=, &document] {
    take->setEnabled(!recorded->harmonics().empty());
    caption->setText(captionOf(document, *recorded));
  });
  // A click on the ruler asks to see that time.
  connect(&view, &ViewState::cursorMoved, this, [&document] {
    if (selectedCyclePoint(document) && !document.inGesture()) {
      document.select({});
    }
  });
  auto* top = new QHBoxLayout;
  top->addWidget(caption, 1);
  top->addWidget(take);

  QPushButton* steadiest =
      makeButton(tr("Steadiest"),
                 tr("Repeat the recording's steadiest period as the one cycle, in place of any cycle points"),
                 [&cycle] { cycle.takeFromRecording(std::nullopt); });
  connect(&document, &Document::recordingChanged, this,
          [&document, steadiest] { steadiest->setEnabled(document.recording() != nullptr); });

  // Beside a selected point, it would seem to act on that point alone.
  connect(recorded, &RecordedCycle::changed, this, [&document, steadiest] {
    steadiest->setText(document.note().cyclePoints.empty() ? tr("Steadiest") : tr("One Cycle"));
  });

  auto* row = new QHBoxLayout;
  row->addWidget(makePitchField(document, cycle), 1);
  row->addWidget(steadiest);
  row->addWidget(
      makeButton(tr("Load…"),
                 tr("Take the cycle, or the selected cycle point's wave, from a file that holds one period"),
                 [&cycle, this] { cycle.chooseFile(this); }));

  auto* layout = new QVBoxLayout(this);
  layout->setContentsMargins(6, 6, 6, 6);
  layout->addLayout(top);
  layout->addWidget(new PeriodPlot(document, *recorded), 2);
  layout->addWidget(new HarmonicsPlot(document, view, *recorded), 3);
  layout->addLayout(row);
}

}  // namespace wavematch::ui
