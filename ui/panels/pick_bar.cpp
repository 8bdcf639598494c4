#include "ui/panels/pick_bar.h"

#include <QHBoxLayout>
#include <algorithm>

#include "ui/widgets/controls.h"
#include "ui/widgets/value_slider.h"

namespace wavematch::ui {
namespace {

constexpr Decibels kPickLevelStep = 1;
constexpr Cents kPickTuningStep = 10;

QString summaryOf(const PartialPick& pick) {
  const QString count =
      pick.keys.size() == 1 ? QObject::tr("1 partial") : QObject::tr("%1 partials").arg(pick.keys.size());
  return pick.times.empty() ? count
                            : QObject::tr("%1, %L2–%L3 s")
                                  .arg(count)
                                  .arg(pick.times.start, 0, 'f', 2)
                                  .arg(pick.times.end, 0, 'f', 2);
}

ValueSlider* makePickSlider(const QString& name, const QString& tip, PartialController& partials,
                            double PartialController::Settings::* setting, double step, const QString& unit) {
  const double low = PartialController::kLowest.*setting;
  const double high = PartialController::kHighest.*setting;
  return new ValueSlider(name, tip,
                         {.low = low, .high = high, .steps = qRound((high - low) / step), .suffix = unit},
                         [&partials, setting](double value, bool held) {
                           PartialController::Settings wanted = partials.settings();
                           wanted.*setting = value;
                           partials.change(wanted, held);
                         });
}

}  // namespace

PickBar::PickBar(PartialController& partials, QWidget* parent) : QFrame(parent) {
  setAccessibleName(tr("Picked partials"));
  setFrameShape(QFrame::StyledPanel);
  setAutoFillBackground(true);
  auto* summary = new QLabel;
  describe(*summary, tr("Pick"), tr("What these controls change"));
  summary->setMinimumWidth(1);  // In a narrow window it gives way.
  QCheckBox* solo = makeCheckBox(tr("Solo"), tr("Hear only the picked partials"),
                                 [&partials](bool on) { partials.setSolo(on); });
  solo->setAccessibleName(tr("Solo partial"));
  QCheckBox* mute = makeCheckBox(tr("Mute"), tr("Listen without the picked partials. This is not saved"),
                                 [&partials](bool on) { partials.setMuted(on); });
  ValueSlider* level = makePickSlider(tr("Level of the partials"), tr("Turn the picked partials up or down"),
                                      partials, &PartialController::Settings::level, kPickLevelStep, " dB");
  ValueSlider* tuning =
      makePickSlider(tr("Tuning of the partials"), tr("Retune the picked partials, in cents"), partials,
                     &PartialController::Settings::interval, kPickTuningStep, " ¢");
  QPushButton* remove =
      makeButton(tr("Remove"), tr("Remove the picked partials (Del)"), [&partials] { partials.remove(); });

  auto* layout = new QHBoxLayout(this);
  layout->setContentsMargins(8, 2, 3, 2);
  for (QWidget* widget : std::initializer_list<QWidget*>{summary, solo, mute, level, tuning, remove}) {
    layout->addWidget(widget, widget == level || widget == tuning ? 1 : 0);
  }
  connect(&partials, &PartialController::changed, this, [=, &partials] {
    summary->setText(summaryOf(partials.pick()));
    solo->setChecked(partials.isSolo());
    mute->setVisible(partials.canMute());
    mute->setChecked(partials.isMuted());
    level->display(partials.settings().level, 0);
    tuning->display(partials.settings().interval, 0);
  });
}

std::vector<PickStep> pickSteps() {
  return {{QObject::tr("&Louder"), Qt::Key_Up, {.level = kPickLevelStep}},
          {QObject::tr("&Quieter"), Qt::Key_Down, {.level = -kPickLevelStep}},
          {QObject::tr("&Higher"), Qt::SHIFT | Qt::Key_Up, {.interval = kPickTuningStep}},
          {QObject::tr("L&ower"), Qt::SHIFT | Qt::Key_Down, {.interval = -kPickTuningStep}}};
}

bool applyPickKey(PartialController& partials, const QKeyEvent& event) {
  if (!partials.hasPick()) {
    return false;
  }
  if (event.key() == Qt::Key_Delete || event.key() == Qt::Key_Backspace) {
    partials.remove();
    return true;
  }
  if (event.key() == Qt::Key_Escape) {
    partials.setPick({});
    return true;
  }
  const QKeyCombination key(event.modifiers() & ~Qt::KeypadModifier, static_cast<Qt::Key>(event.key()));
  const std::vector<PickStep> steps = pickSteps();
  const auto step = std::ranges::find(steps, key, &PickStep::key);
  if (step != steps.end()) {
    partials.changeBy(step->by);
  }
  return step != steps.end();
}

}  // namespace wavematch::ui
