#include "ui/panels/morph_controls.h"

#include <QGridLayout>

#include "core/adjust/morph/morph_memory.h"
#include "core/model/curve_peak.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/value_slider.h"

namespace wavematch::ui {
namespace {

/// A long name loses its middle.
class SecondSoundLabel : public QLabel {
 public:
  SecondSoundLabel() {
    setAccessibleName(tr("Second sound"));
    setTextFormat(Qt::PlainText);
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
  }

  void setName(const QString& name) {
    name_ = name;
    setToolTip("<qt>" + tr("The second sound: %1").arg(name.toHtmlEscaped()));
    setText(fontMetrics().elidedText(name_, Qt::ElideMiddle, width()));
  }

 protected:
  void resizeEvent(QResizeEvent* /*event*/) override { setName(name_); }

 private:
  QString name_;
};

QWidget* makeMorphHeading(MorphController& morphing) {
  QLabel* heading = makeHeading(QObject::tr("Morph"));
  heading->setWordWrap(false);
  auto* name = new SecondSoundLabel;
  QObject::connect(&morphing, &MorphController::changed, name,
                   [name, &morphing] { name->setName(morphing.name()); });
  auto* row = new QWidget;
  auto* layout = new QHBoxLayout(row);
  layout->setContentsMargins({});
  layout->setSpacing(8);
  layout->addWidget(heading);
  layout->addWidget(name, 1);
  QPushButton* remove = makeButton({}, {}, [&morphing] { morphing.remove(); });
  remove->setAccessibleName(QObject::tr("Remove the morph"));
  QObject::connect(&morphing, &MorphController::changed, remove, [remove, &morphing] {
    // After another edit, an earlier morph is a part of the note.
    const bool active = isActive(morphing.morph());
    remove->setText(active ? QObject::tr("Remove") : QObject::tr("Close"));
    remove->setToolTip(active ? QObject::tr("Take the morph out of the note")
                              : QObject::tr("Put the second sound away. The note stays as it is"));
  });
  layout->addWidget(remove);
  return row;
}

QWidget* makeAmountRow(MorphController& morphing) {
  auto* slider = new ValueSlider(
      QObject::tr("Morph Amount"),
      QObject::tr("0% is the note itself, and 100% the second sound at this note's pitch and length"),
      {.low = 0, .high = 100, .steps = 100, .suffix = " %"},
      [&morphing](double percent, bool held) { morphing.setAmount(Curve::constant(percent / 100), held); });
  QObject::connect(&morphing, &MorphController::changed, slider, [slider, &morphing] {
    slider->setEnabled(!morphing.isDrawn());
    slider->display(100 * peakValueOf(morphing.morph().amount), 0);
  });
  auto* row = new QWidget;
  auto* layout = new QHBoxLayout(row);
  layout->setContentsMargins({});
  layout->addWidget(makeText(QObject::tr("Amount")));
  layout->addWidget(slider, 1);
  return row;
}

QCheckBox* makeDrawTick(MorphController& morphing) {
  QCheckBox* tick = makeCheckBox(QObject::tr("Draw the amount along the note"),
                                 QObject::tr("The amount becomes a curve, in a lane above the waves"),
                                 [&morphing](bool on) { morphing.setDrawn(on); });
  tick->setAccessibleName(QObject::tr("Draw the amount"));
  QObject::connect(&morphing, &MorphController::changed, tick,
                   [tick, &morphing] { tick->setChecked(morphing.isDrawn()); });
  return tick;
}

QCheckBox* makeTraitTick(MorphController& morphing, bool MorphedTraits::* trait, const QString& text,
                         const QString& tip) {
  QCheckBox* tick = makeCheckBox(text, tip, [&morphing, trait](bool travels) {
    MorphedTraits traits = morphing.morph().traits;
    traits.*trait = travels;
    morphing.setTraits(traits);
  });
  tick->setAccessibleName(QObject::tr("Morph the %1").arg(text.toLower()));
  QObject::connect(&morphing, &MorphController::changed, tick,
                   [tick, &morphing, trait] { tick->setChecked(morphing.morph().traits.*trait); });
  return tick;
}

}  // namespace

MorphControls::MorphControls(const Adjuster& adjusting, MorphController& morphing, bool hasLane) {
  auto* grid = new QGridLayout(this);
  grid->setContentsMargins(0, 0, 0, 8);
  grid->setSpacing(2);
  grid->addWidget(makeMorphHeading(morphing), 0, 0, 1, 2);
  grid->addWidget(makeAmountRow(morphing), 1, 0, 1, 2);
  if (hasLane) {
    grid->addWidget(makeDrawTick(morphing), 2, 0, 1, 2);
  }
  grid->addWidget(makeTraitTick(morphing, &MorphedTraits::timbre, tr("Timbre"),
                                tr("The levels and the tuning of the partials travel")),
                  3, 0);
  grid->addWidget(makeTraitTick(morphing, &MorphedTraits::loudness, tr("Loudness"),
                                tr("The level travels, with its attack and its decay")),
                  3, 1);
  grid->addWidget(makeTraitTick(morphing, &MorphedTraits::vibrato, tr("Vibrato"),
                                tr("The course of the pitch travels, and the swings that go with it")),
                  4, 0);
  grid->addWidget(makeTraitTick(morphing, &MorphedTraits::noise, tr("Noise"),
                                tr("The breath, the bow or the knock travels")),
                  4, 1);
  QCheckBox* width = makeTraitTick(morphing, &MorphedTraits::width, tr("Width"),
                                   tr("The stereo image travels with the timbre and the noise"));
  grid->addWidget(width, 5, 0);
  connect(&adjusting, &Adjuster::changed, width,
          [width, &adjusting] { width->setVisible(adjusting.hasWidth()); });
  hide();
  connect(&morphing, &MorphController::changed, this,
          [this, &morphing] { setVisible(morphing.morph().toward != nullptr); });
}

void askForSecondSound(QWidget& window, MorphController& morphing, FileKinds kinds) {
  if (const Path path = askToOpen(&window, QObject::tr("Morph Toward"), kinds); !path.empty()) {
    morphing.choose(path);
  }
}

}  // namespace wavematch::ui
