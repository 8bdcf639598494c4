#include "ui/panels/cycle_panel.h"

#include <QHBoxLayout>
#include <QLineEdit>

#include "core/match/starting_note.h"
#include "core/model/pitch_name.h"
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

QLineEdit* makePitchField(Session& session) {
  auto* field = new QLineEdit;
  describe(*field, QObject::tr("Cycle pitch"),
           QObject::tr("If the pitch was found wrongly, type the right one: 440 or A4"));
  const auto display = [&session, field] {
    field->setText(QString("%1 Hz").arg(QString::number(session.document().note().cycle.frequency, 'f', 2)
                                            .replace('.', QLocale().decimalPoint())));
  };
  QObject::connect(&session.document(), &Document::noteChanged, field,
                   [&session, display, shown = 0.0]() mutable {
                     if (std::exchange(shown, session.document().note().cycle.frequency) !=
                         session.document().note().cycle.frequency) {
                       display();
                     }
                   });
  QObject::connect(field, &QLineEdit::returnPressed, field, [field] { returnFocus(*field); });
  QObject::connect(field, &QLineEdit::editingFinished, field, [&session, field, display] {
    if (!field->isModified()) {
      return;
    }
    if (const auto pitch = parsePitch(field->text().toStdString())) {
      session.correctPitch(*pitch);
    } else {
      emit session.remark(
          QObject::tr("“%1” is not a pitch. Type a frequency, such as 440, or a note, such as A4.")
              .arg(field->text()));
    }
    display();
  });
  return field;
}

}  // namespace

CyclePanel::CyclePanel(Session& session) {
  QPushButton* steadiest =
      makeButton(tr("Steadiest"), tr("Take the recording's steadiest period as the cycle"),
                 [&session] { takeCycle(session, std::nullopt); });
  connect(&session.document(), &Document::recordingChanged, this,
          [&session, steadiest] { steadiest->setEnabled(session.document().recording() != nullptr); });

  auto* row = new QHBoxLayout;
  row->addWidget(makePitchField(session), 1);
  row->addWidget(steadiest);
  row->addWidget(makeButton(tr("Load…"), tr("Take the cycle from a file that holds one period"),
                            [&session, this] { chooseCycleFile(session, this); }));

  auto* layout = new QVBoxLayout(this);
  layout->setContentsMargins(6, 6, 6, 6);
  layout->addWidget(new PeriodPlot(session.document()), 2);
  layout->addWidget(new HarmonicsPlot(session.document()), 3);
  layout->addLayout(row);
}

void chooseCycleFile(Session& session, QWidget* parent) {
  const Path path = askToOpen(parent, QObject::tr("Load a Single Cycle"), FileKinds::Audio);
  if (!path.empty()) {
    session.startEditTask(
        QObject::tr("Loading the cycle"),
        [path, note = session.document().note()](Progress&) { return withCycle(note, readCycleFile(path)); },
        [&session](Note note) { session.document().edit(QObject::tr("Load Cycle"), std::move(note)); });
  }
}

void takeCycle(Session& session, std::optional<Seconds> time) {
  Document& document = session.document();
  if (const auto& recording = document.recording()) {
    document.edit(QObject::tr("Take Another Cycle"),
                  withCycleFrom(document.note(), *recording, time ? *time : steadyTimeOf(*recording)));
  }
}

}  // namespace wavematch::ui
