#include "ui/panels/layers_panel.h"

#include <QHBoxLayout>

#include "ui/widgets/controls.h"
#include "ui/widgets/layer_names.h"

namespace wavematch::ui {
namespace {

QString contributionText(const LayerController& layers, const Note& note, Part part) {
  if (part == Part::Background && !hasPart(note, part) && hasPart(note, Part::Noise)) {
    return QObject::tr("None. Switch it on to look for one.");
  }
  if (!hasPart(note, part)) {
    return QObject::tr("Not fitted yet. Switch it on to fit it.");
  }
  const auto measures = layers.contribution(part);
  const QString points = QObject::tr("%L1 points").arg(pointCountOf(note, part));
  return !measures || std::isnan(measures->match)
             ? points
             : QObject::tr("%1. Tone error with it: %L2 dB").arg(points).arg(measures->toneError, 0, 'f', 2);
}

QString contributionTip(const LayerController& layers, Part part) {
  const auto measures = layers.contribution(part);
  if (!measures || std::isnan(measures->match)) {
    return QObject::tr("How close the note comes with this layer and those above it");
  }
  return QObject::tr(
             "With this layer and those above it: tone error %L1 dB, level error %L2 dB, fine error %L3 dB, "
             "match %L4 dB. "
             "The fine error tells a harmonic from hiss.")
      .arg(measures->toneError, 0, 'f', 2)
      .arg(measures->levelError, 0, 'f', 2)
      .arg(measures->fineError, 0, 'f', 2)
      .arg(measures->match, 0, 'f', 1);
}

QLayout* makeBudgetRow(LayerController& layers, Part part) {
  auto* row = new QHBoxLayout;
  if (part == Part::Resonances) {
    row->addWidget(makeButton(QObject::tr("Add One"),
                              QObject::tr("Add a resonance to tune and shape by hand"),
                              [&layers] { layers.addResonance(); }));
    row->addStretch();
    return row;
  }
  const bool noise = part == Part::Noise;
  auto* budget = new NumberField(
      QObject::tr("%1 budget").arg(nameOf(part)),
      noise ? QObject::tr("The most points that a fit may use")
            : QObject::tr("The most points that a fit may use, for overtones and resonances together"),
      noise ? 40 : 2, noise ? 10000 : 100000, 0, QObject::tr(" points"));
  budget->setSingleStep(100);
  const auto display = [&layers, budget, noise] {
    budget->display(noise ? layers.options().noisePoints : layers.options().partialPoints);
  };
  display();
  QObject::connect(&layers, &LayerController::changed, budget, display);
  budget->onChange([&layers, noise](double points) {
    noise ? layers.setNoisePoints(nearestWhole(points)) : layers.setPartialPoints(nearestWhole(points));
  });
  QPushButton* fit =
      makeButton(QObject::tr("Fit"),
                 QObject::tr("Fit this layer to the recording. Your amplitude and frequency points stay."),
                 [&layers, part] { layers.fit(part); });
  fit->setAccessibleName(QObject::tr("Fit %1").arg(nameOf(part)));
  row->addWidget(budget, 1);
  row->addWidget(fit, 1);
  return row;
}

void addPart(QVBoxLayout& layout, Document& document, LayerController& layers, Part part) {
  QCheckBox* on =
      makeCheckBox(nameOf(part),
                   part == Part::Background
                       ? QObject::tr("The recording's hiss, hum and rumble. Switch it off for a clean note")
                       : QObject::tr("Hear, see and export this layer"),
                   [&layers, part](bool wanted) { layers.setOn(part, wanted); });
  on->setFont(std::unique_ptr<QLabel>(makeHeading({}))->font());
  QCheckBox* solo = makeCheckBox(
      QObject::tr("Solo"), QObject::tr("Only this layer"),
      [&layers, part](bool wanted) { layers.setSolo(wanted ? std::optional(part) : std::nullopt); });
  solo->setAccessibleName(QObject::tr("Solo %1").arg(nameOf(part)));
  auto* level =
      new NumberField(QObject::tr("%1 level").arg(nameOf(part)),
                      QObject::tr("The layer's level against how it was fitted"), -40, 20, 1, " dB");
  level->onChange([&document, part](Decibels wanted) {
    document.edit(QObject::tr("Change %1 Level").arg(nameOf(part)),
                  withPartLevel(document.note(), part, wanted), true);
  });
  QLabel* gain = makeText();
  describe(*gain, QObject::tr("%1 measures").arg(nameOf(part)), contributionTip(layers, part));
  gain->setWordWrap(false);
  gain->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);

  auto* row = new QHBoxLayout;
  row->addWidget(on, 1);
  row->addWidget(solo);
  row->addWidget(level);
  layout.addLayout(row);
  layout.addWidget(gain);
  if (part != Part::Cycle && part != Part::Background) {
    layout.addLayout(makeBudgetRow(layers, part));
  }
  layout.addSpacerItem(
      new QSpacerItem(0, 14, QSizePolicy::Minimum, QSizePolicy::Maximum));  // A low window does without.
  QObject::connect(&layers, &LayerController::changed, on, [=, &layers, &document] {
    const bool present = hasPart(document.note(), part);
    on->setChecked(layers.isOn(part));
    solo->setChecked(document.mix().solo == part);
    solo->setEnabled(present || solo->isChecked());
    level->setEnabled(present);
    level->display(partLevelOf(document.note(), part));
    gain->setToolTip(contributionTip(layers, part));
    gain->setText(contributionText(layers, document.note(), part));
  });
}

}  // namespace

LayersPanel::LayersPanel(Document& document, LayerController& layers) : layers_(&layers) {
  auto* layout = new QVBoxLayout(this);
  layout->setContentsMargins(8, 8, 8, 0);
  layout->setSpacing(3);
  for (const Part part : kAllParts) {
    addPart(*layout, document, layers, part);
  }
  layout->addStretch();
}

}  // namespace wavematch::ui
