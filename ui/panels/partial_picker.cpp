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

PartialPicker::PartialPicker(const Document& document, PartialController& controller)
    : list_(
          makeChoice(tr("Partial"), tr("The partial to see and edit; or click one in the spectrogram"), {})) {
  list_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
  QCheckBox* mute = makeCheckBox(tr("Mute"), tr("Silence this partial"),
                                 [&controller](bool on) { controller.setMuted(on); });
  QCheckBox* solo = makeCheckBox(tr("Solo"), tr("Hear only this partial"),
                                 [&controller](bool on) { controller.setSolo(on); });
  solo->setAccessibleName(tr("Solo partial"));
  auto* tuning = new NumberField(tr("Resonance frequency"), tr("Tune this resonance"), 1, 24000, 1, " Hz");
  tuning->onChange([&controller](Hertz frequency) { controller.tuneLeadResonance(frequency); });
  QPushButton* remove = makeButton(tr("Remove"), tr("Remove this resonance"),
                                   [&controller] { controller.removeLeadResonance(); });
  auto* stiffness = new QLabel;
  describe(*stiffness, tr("Inharmonicity"),
           tr("B, where overtone k lies at k·√(1 + B·k²) times the fundamental"));

  stiffness->setMinimumWidth(1);  // In a narrow window it gives way.

  auto* layout = new QHBoxLayout(this);
  layout->setContentsMargins(0, 0, 6, 0);
  layout->addStretch();
  for (QWidget* widget : std::initializer_list<QWidget*>{stiffness, tuning, remove, list_, mute, solo}) {
    layout->addWidget(widget);
  }
  connect(list_, &QComboBox::activated, this,
          [&controller, &document](int index) { controller.pickOne(partialsOf(document.note()).at(index)); });
  connect(&controller, &PartialController::changed, this,
          [=, this, &controller, &document, shown = QStringList()]() mutable {
            if (document.inGesture()) {
              return;
            }
            const Note& note = document.shown().mono;
            if (const QStringList names = partialNames(note); std::exchange(shown, names) != names) {
              list_->clear();
              list_->addItems(names);
            }
            const auto picked = controller.lead();
            const bool resonance = picked && picked->resonance;
            for (QWidget* widget : std::initializer_list<QWidget*>{mute, solo}) {
              widget->setVisible(picked.has_value());
            }
            list_->setVisible(picked && listWanted_);
            tuning->setVisible(resonance);
            remove->setVisible(resonance);
            const auto inharmonicity = inharmonicityOf(note);
            stiffness->setVisible(inharmonicity && !resonance);
            stiffness->setText(tr("Inharmonicity B = %L1  ").arg(inharmonicity.value_or(0), 0, 'f', 6));
            if (picked) {
              list_->setCurrentIndex(static_cast<int>(PartLayout(note).indexOf(*picked)));
              tuning->display(frequencyOf(note, *picked));
              mute->setChecked(controller.isMuted());
              solo->setChecked(controller.isSolo());
            }
          });
}

void PartialPicker::setListWanted(bool wanted) {
  listWanted_ = wanted;
  list_->setVisible(wanted && list_->count() > 0);
}

}  // namespace wavematch::ui
