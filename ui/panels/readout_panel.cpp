#include "ui/panels/readout_panel.h"

#include <QGridLayout>

#include "core/model/pitch_name.h"
#include "ui/widgets/controls.h"

namespace wavematch::ui {
namespace {

QLabel* largeLabel(const QString& name, const QString& tip, double scale) {
  QLabel* label = makeHeading({});
  describe(*label, name, tip);
  QFont font = label->font();
  font.setPointSizeF(scale * QFontInfo(font).pointSizeF());
  label->setFont(font);
  // A number that changes its width must not lay the window out again.
  label->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
  return label;
}

QString pitchText(Hertz pitch) {
  const long cents = std::lround(centsFromNote(pitch));
  return QString("%1 %2%3 ¢    %L4 Hz")
      .arg(QString::fromStdString(noteName(pitch)).replace('#', "♯"), cents < 0 ? "−" : "+")
      .arg(std::abs(cents))
      .arg(pitch, 0, 'f', 1);
}

}  // namespace

ReadoutPanel::ReadoutPanel(const Document& document, const LiveMeasures& measures) {
  struct Column {
    QString name;
    QString tip;
    Decibels Measures::* measure;
    int decimals;
  };
  const std::array<Column, 3> columns{
      {{tr("Match"),
        tr("How well the two waveforms coincide. Higher is better; one cycle usually stops near 15 dB."),
        &Measures::match, 1},
       {tr("Tone error"), tr("The mean gap between the two spectra, whatever their phase. Lower is better."),
        &Measures::toneError, 2},
       {tr("Level error"), tr("The mean gap in loudness from moment to moment. Lower is better."),
        &Measures::levelError, 2}}};

  auto* layout = new QGridLayout(this);
  layout->setContentsMargins({});
  layout->setVerticalSpacing(0);
  QLabel* pitch =
      largeLabel(tr("Pitch"), tr("The note's pitch. Ctrl+Up and Ctrl+Down correct its octave."), 1.35);
  layout->addWidget(pitch, 0, 0, 1, 3);
  layout->setRowMinimumHeight(1, 6);
  connect(&document, &Document::noteChanged, this, [&document, pitch] {
    const bool guessed = document.recording() && !document.recording()->pitched;
    pitch->setText(guessed ? tr("No pitch found") : pitchText(document.note().cycle.frequency));
  });

  int place = 0;
  for (const Column& column : columns) {
    QLabel* caption = makeText(column.name + (column.measure == &Measures::match ? " ↑" : " ↓"));
    caption->setToolTip(column.tip);
    caption->setWordWrap(false);
    QLabel* value = largeLabel(column.name, column.tip, 1.2);
    layout->addWidget(caption, 2, place);
    layout->addWidget(value, 3, place);
    layout->setColumnStretch(place++, 1);
    connect(&measures, &LiveMeasures::changed, this, [&measures, value, column] {
      const auto& latest = measures.latest();
      value->setText(
          latest ? QString("%L1 dB").arg((*latest).*column.measure, 0, 'f', column.decimals).replace('-', "−")
                 : "–");
    });
  }
}

}  // namespace wavematch::ui
