#include "ui/panels/partial_picker.h"

#include <QHBoxLayout>

#include "core/model/part_layout.h"
#include "ui/widgets/controls.h"

namespace wavematch::ui {
namespace {

QStringList partialNames(const Note& note) {
  QStringList names;
  for (const PartialId id : partialsOf(note)) {
    const QString kind = id.resonance ? QObject::tr("Resonance")
                                      : QObject::tr("Overtone %1").arg(note.overtones[id.index].harmonic);
    names << QString("%1, %L2 Hz").arg(kind).arg(frequencyOf(note, id), 0, 'f', 0);
  }
  return names;
}

}  // namespace

PartialPicker::PartialPicker(const Document& document, LayerController& layers) {
  QComboBox* partials =
      makeChoice(tr("Partial"), tr("The partial to see and edit; or click one in the spectrogram"), {});
  partials->setSizeAdjustPolicy(QComboBox::AdjustToContents);
  QCheckBox* mute =
      makeCheckBox(tr("Mute"), tr("Silence this partial"), [&layers](bool on) { layers.setPickedMuted(on); });
  QCheckBox* solo = makeCheckBox(tr("Solo"), tr("Hear only this partial"),
                                 [&layers](bool on) { layers.setPickedSolo(on); });
  solo->setAccessibleName(tr("Solo partial"));
  auto* tuning = new NumberField(tr("Resonance frequency"), tr("Tune this resonance"), 1, 24000, 1, " Hz");
  tuning->onChange([&layers](Hertz frequency) { layers.tunePickedResonance(frequency); });
  QPushButton* remove =
      makeButton(tr("Remove"), tr("Remove this resonance"), [&layers] { layers.removePickedResonance(); });
  auto* stiffness = new QLabel;
  describe(*stiffness, tr("Inharmonicity"),
           tr("B, where overtone k lies at k·√(1 + B·k²) times the fundamental"));

  stiffness->setMinimumWidth(1);  // In a narrow window it gives way.

  auto* layout = new QHBoxLayout(this);
  layout->setContentsMargins(0, 0, 6, 0);
  layout->addStretch();
  for (QWidget* widget : std::initializer_list<QWidget*>{stiffness, tuning, remove, partials, mute, solo}) {
    layout->addWidget(widget);
  }
  connect(partials, &QComboBox::activated, this,
          [&layers, &document](int index) { layers.pick(partialsOf(document.note()).at(index)); });
  connect(&layers, &LayerController::changed, this, [=, &layers, &document, shown = QStringList()]() mutable {
    const Note& note = document.shown().mono;
    if (const QStringList names = partialNames(note); std::exchange(shown, names) != names) {
      partials->clear();
      partials->addItems(names);
    }
    const auto picked = layers.picked();
    const bool resonance = picked && picked->resonance;
    for (QWidget* widget : std::initializer_list<QWidget*>{partials, mute, solo}) {
      widget->setVisible(picked.has_value());
    }
    tuning->setVisible(resonance);
    remove->setVisible(resonance);
    const auto inharmonicity = inharmonicityOf(note);
    stiffness->setVisible(inharmonicity && !resonance);
    stiffness->setText(tr("Inharmonicity B = %L1  ").arg(inharmonicity.value_or(0), 0, 'f', 6));
    if (picked) {
      partials->setCurrentIndex(static_cast<int>(PartLayout(note).indexOf(*picked)));
      tuning->display(frequencyOf(note, *picked));
      mute->setChecked(layers.isPickedMuted());
      solo->setChecked(layers.isPickedSolo());
    }
  });
}

}  // namespace wavematch::ui
