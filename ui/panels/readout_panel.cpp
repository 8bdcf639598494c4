#include "ui/panels/readout_panel.h"

#include <QGridLayout>

#include "ui/widgets/controls.h"
#include "ui/widgets/note_text.h"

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

QString pitchText(const Note& note) {
  const Hertz pitch = note.cycle.frequency;
  const Hertz ofKey = pitchOfKey(keyOf(pitch, note.namedKey));
  const long cents = std::lround(centsBetween(ofKey, pitch));
  return QString("%1 %2%3 ¢    %L4 Hz")
      .arg(noteText(ofKey), cents < 0 ? "−" : "+")
      .arg(std::abs(cents))
      .arg(pitch, 0, 'f', 1);
}

struct MeasureColumn {
  QString name;
  QString tip;
  std::function<QString()> value;
};

std::array<MeasureColumn, 4> columnsOf(const LiveMeasures& measures) {
  const auto decibels = [&measures](Decibels Measures::* measure, int decimals) {
    return [&measures, measure, decimals] {
      const auto& latest = measures.latest();
      return latest ? QString("%L1 dB").arg((*latest).*measure, 0, 'f', decimals).replace('-', "−")
                    : QString("–");
    };
  };
  const auto cents = [&measures] {
    const auto& gap = measures.pitchGap();
    return gap ? QString("%L1 ¢").arg(gap->mean, 0, 'f', 1) : QString("–");
  };
  return {{{QObject::tr("Match"),
            QObject::tr("How well the two waveforms coincide. Higher is better. One cycle reaches about 15 "
                        "dB on a clean held note, and much less on others."),
            decibels(&Measures::match, 1)},
           {QObject::tr("Tone error"),
            QObject::tr("The mean gap between the two spectra, whatever their phase. Lower is better."),
            decibels(&Measures::toneError, 2)},
           {QObject::tr("Level error"),
            QObject::tr("The mean gap in loudness from moment to moment. Lower is better."),
            decibels(&Measures::levelError, 2)},
           {QObject::tr("Pitch error"),
            QObject::tr("The mean gap in pitch from moment to moment, in cents, apart from any steady "
                        "offset. Lower is better."),
            cents}}};
}

}  // namespace

ReadoutPanel::ReadoutPanel(const Document& document, const LiveMeasures& measures) {
  const std::array columns = columnsOf(measures);
  auto* layout = new QGridLayout(this);
  layout->setContentsMargins({});
  layout->setVerticalSpacing(0);
  QLabel* pitch =
      largeLabel(tr("Pitch"), tr("The note's pitch. Ctrl+Up and Ctrl+Down correct its octave."), 1.35);
  layout->addWidget(pitch, 0, 0, 1, columns.size());
  layout->setRowMinimumHeight(1, 6);
  connect(&document, &Document::noteChanged, this, [&document, pitch] {
    pitch->setText(document.note().pitched ? pitchText(document.note()) : tr("No pitch found"));
  });

  int place = 0;
  for (const MeasureColumn& column : columns) {
    QLabel* caption = makeText(column.name);
    caption->setToolTip(column.tip);
    caption->setWordWrap(false);
    QLabel* value = largeLabel(column.name, column.tip, 1.1);
    layout->addWidget(caption, 2, place);
    layout->addWidget(value, 3, place);
    layout->setColumnStretch(place++, 1);
    connect(&measures, &LiveMeasures::changed, this, [value, column] { value->setText(column.value()); });
  }
}

}  // namespace wavematch::ui
