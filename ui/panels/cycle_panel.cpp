#include "ui/panels/cycle_panel.h"

#include <QHBoxLayout>
#include <QLineEdit>

#include "ui/panels/harmonics_plot.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/drawing.h"
#include "ui/widgets/file_dialogs.h"

namespace wavematch::ui {
namespace {

class PeriodPlot : public Plot {
 public:
  explicit PeriodPlot(Document& document) : Plot({4, 4, 4, 4}) {
    describe(*this, tr("One period"), tr("One period of the repeated wave"));
    setMinimumHeight(60);
    connect(&document, &Document::opened, this, [this] { showWhole(); });
    connect(&document, &Document::noteChanged, this, [this, &document] {
      if (document.note().cycle.harmonics != harmonics_) {
        harmonics_ = document.note().cycle.harmonics;
        period_ = periodOf(harmonics_, kLength);
        redraw();
      }
    });
  }

 protected:
  AxisRange xRange() const override { return {0, 1}; }
  AxisRange yRange() const override {
    const double top = 1.1 * std::max(peakOf(period_), 1e-9F);
    return {-top, top};
  }
  AxisStyle xStyle() const override { return {.grid = false, .labels = false}; }
  AxisStyle yStyle() const override { return {.labels = false, .ticks = {{0, ""}}}; }
  void paintLive(QPainter& painter) override {
    drawFunction(
        painter, map(), {0, 1},
        [this](Cycles place) { return period_[std::lrint(place * kLength) % kLength]; }, colours().synthetic);
  }

 private:
  static constexpr Index kLength = 2048;

  Harmonics harmonics_;
  std::vector<float> period_ = std::vector<float>(kLength);
};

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

CyclePanel::CyclePanel(Document& document, CycleController& cycle) {
  QPushButton* steadiest =
      makeButton(tr("Steadiest"), tr("Take the recording's steadiest period as the cycle"),
                 [&cycle] { cycle.takeFromRecording(std::nullopt); });
  connect(&document, &Document::recordingChanged, this,
          [&document, steadiest] { steadiest->setEnabled(document.recording() != nullptr); });

  auto* row = new QHBoxLayout;
  row->addWidget(makePitchField(document, cycle), 1);
  row->addWidget(steadiest);
  row->addWidget(makeButton(tr("Load…"), tr("Take the cycle from a file that holds one period"),
                            [&cycle, this] { cycle.chooseFile(this); }));

  auto* layout = new QVBoxLayout(this);
  layout->setContentsMargins(6, 6, 6, 6);
  layout->addWidget(new PeriodPlot(document), 2);
  layout->addWidget(new HarmonicsPlot(document), 3);
  layout->addLayout(row);
}

}  // namespace wavematch::ui
