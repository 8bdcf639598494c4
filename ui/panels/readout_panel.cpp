#include "ui/panels/readout_panel.h"

#include <QGridLayout>

#include "ui/panels/grade_mark.h"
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
  QString meaning;
  QString unit;
  int decimals = 1;
  GradeLimits limits;
  std::function<std::optional<double>()> value;

  QString tip() const {
    const QString grades = limits.higherIsBetter()
                               ? QObject::tr("Higher is better: fair from %L1 %3, close from %L2 %3.")
                               : QObject::tr("Lower is better: fair up to %L1 %3, close up to %L2 %3.");
    return QString("<p>%1</p><p>%2</p>").arg(meaning, grades.arg(limits.fair).arg(limits.close).arg(unit));
  }
};

std::array<MeasureColumn, 4> columnsOf(const LiveMeasures& measures) {
  const auto decibels = [&measures](Decibels Measures::* measure) {
    return [&measures, measure] {
      const auto& latest = measures.latest();
      return latest ? std::optional((*latest).*measure) : std::nullopt;
    };
  };
  const auto cents = [&measures] {
    const auto& gap = measures.pitchGap();
    return gap ? std::optional(gap->mean) : std::nullopt;
  };
  return {{{QObject::tr("Match"),
            QObject::tr(
                "How well the two waves lie on each other, crest for crest. A note can sound right and still "
                "match poorly. To raise it, trace the pitch or add overtones."),
            "dB", 1, kMatchLimits, decibels(&Measures::match)},
           {QObject::tr("Tone error"),
            QObject::tr("How far the two sounds differ in colour, from moment to moment. To lower it, take "
                        "another cycle or add overtones."),
            "dB", 2, kToneErrorLimits, decibels(&Measures::toneError)},
           {QObject::tr("Level error"),
            QObject::tr(
                "How far the two sounds differ in loudness, from moment to moment. To lower it, move "
                "the amplitude points or trace the wave. Stereo channels that swell apart need overtones."),
            "dB", 2, kLevelErrorLimits, decibels(&Measures::levelError)},
           {QObject::tr("Pitch error"),
            QObject::tr("How far the two pitches differ, in hundredths of a semitone. A steady offset does "
                        "not count. To lower it, trace the pitch lane."),
            "¢", 1, kPitchErrorLimits, cents}}};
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
    caption->setToolTip(column.tip());
    caption->setWordWrap(false);
    QLabel* value = largeLabel(column.name, column.tip(), 1.1);
    auto* grade = new GradeMark;
    describe(*grade, tr("%1 grade").arg(column.name), column.tip());
    layout->addWidget(caption, 2, place);
    layout->addWidget(value, 3, place);
    layout->addWidget(grade, 4, place);
    layout->setColumnStretch(place++, 1);
    connect(&measures, &LiveMeasures::changed, this, [value, grade, column] {
      const std::optional<double> number = column.value();
      value->setText(
          number ? QString("%L1 %2").arg(*number, 0, 'f', column.decimals).arg(column.unit).replace('-', "−")
                 : QString("–"));
      grade->setGrade(number ? std::optional(column.limits.gradeOf(*number)) : std::nullopt);
    });
  }
}

}  // namespace wavematch::ui
