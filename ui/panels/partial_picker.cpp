#include "ui/panels/partial_picker.h"

#include <QHBoxLayout>

#include "ui/panels/controls.h"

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

PartialPicker::PartialPicker(Session& session) {
  LayerDesk& desk = session.layers();
  const Document& document = session.document();
  QComboBox* partials =
      makeChoice(tr("Partial"), tr("The partial to see and edit; or click one in the spectrogram"), {});
  partials->setSizeAdjustPolicy(QComboBox::AdjustToContents);
  QCheckBox* mute =
      makeCheckBox(tr("Mute"), tr("Silence this partial"), [&desk](bool on) { desk.setPickedMuted(on); });
  QCheckBox* solo =
      makeCheckBox(tr("Solo"), tr("Hear only this partial"), [&desk](bool on) { desk.setPickedSolo(on); });
  solo->setAccessibleName(tr("Solo partial"));
  auto* tuning = new NumberField(tr("Resonance frequency"), tr("Tune this resonance"), 1, 24000, 1, " Hz");
  tuning->onChange([&desk](Hertz frequency) { desk.tunePickedResonance(frequency); });
  QPushButton* remove =
      makeButton(tr("Remove"), tr("Remove this resonance"), [&desk] { desk.removePickedResonance(); });
  auto* stiffness = new QLabel;
  describe(*stiffness, tr("Inharmonicity"),
           tr("B, where overtone k lies at k·√(1 + B·k²) times the fundamental"));

  auto* layout = new QHBoxLayout(this);
  layout->setContentsMargins(0, 0, 6, 0);
  layout->addStretch();
  for (QWidget* widget : std::initializer_list<QWidget*>{stiffness, tuning, remove, partials, mute, solo}) {
    layout->addWidget(widget);
  }
  connect(partials, &QComboBox::activated, this,
          [&desk, &document](int index) { desk.pick(partialsOf(document.note()).at(index)); });
  connect(&desk, &LayerDesk::changed, this, [=, &desk, &document, shown = QStringList()]() mutable {
    const Note& note = document.note();
    if (const QStringList names = partialNames(note); std::exchange(shown, names) != names) {
      partials->clear();
      partials->addItems(names);
    }
    const auto picked = desk.picked();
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
      partials->setCurrentIndex(
          static_cast<int>(picked->index + (resonance ? std::ssize(note.overtones) : 0)));
      tuning->display(frequencyOf(note, *picked));
      mute->setChecked(desk.isPickedMuted());
      solo->setChecked(desk.isPickedSolo());
    }
  });
}

}  // namespace wavematch::ui
