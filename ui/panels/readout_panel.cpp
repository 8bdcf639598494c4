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
  return {{{QObject::tr("Tone error"),
            QObject::tr("How far the two sounds differ in colour, from moment to moment. To lower it, take "
                        "the cycle from another place, add cycle points, or add overtones."),
            "dB", 2, kToneErrorLimits, decibels(&Measures::toneError)},
           {QObject::tr("Level error"),
            QObject::tr(
                "How far the two sounds differ in loudness, from moment to moment. To lower it, move "
                "the amplitude points or trace the wave. Stereo channels that swell apart need overtones."),
            "dB", 2, kLevelErrorLimits, decibels(&Measures::levelError)},
           {QObject::tr("Pitch error"),
            QObject::tr("How far the two pitches differ, in hundredths of a semitone. A steady offset does "
                        "not count. To lower it, trace the pitch lane."),
            "¢", 1, kPitchErrorLimits, cents},
           {QObject::tr("Match"),
            QObject::tr(
                "How well the two waves lie on each other, crest for crest. A note can sound right and still "
                "match poorly. To raise it, trace the pitch or add overtones."),
            "dB", 1, kMatchLimits, decibels(&Measures::match)}}};
}

constexpr std::size_t kWaveformColumn = 3;

/// Whether the note is still as a recording opens.
bool isUntouched(const Note& note) {
  const Curve& amplitude = note.amplitude;
  return amplitude.size() == 2 && amplitude[0].value == amplitude[1].value && note.frequency.empty() &&
         note.cyclePoints.empty() && fittedLayersOf(note) == Layers::Cycle;
}

/// The worst of the grades that count for the aim, and what has it.
QString verdictOf(const std::array<MeasureColumn, 4>& columns, Aim aim) {
  const auto gradeOf = [&](std::size_t column) {
    const std::optional<double> value = columns.at(column).value();
    return value ? columns.at(column).limits.gradeOf(*value) : Grade::Close;
  };
  if (aim == Aim::Waveform) {
    return std::array{QObject::tr("The waves lie apart"), QObject::tr("The waves lie fairly close"),
                      QObject::tr("The waves lie close")}
        .at(static_cast<std::size_t>(gradeOf(kWaveformColumn)));
  }
  // The level is the first thing to mend, then the tone.
  const std::size_t worst = std::ranges::min(std::array<std::size_t, 3>{1, 0, 2}, {}, gradeOf);
  const QString what = std::array{QObject::tr("tone"), QObject::tr("level"), QObject::tr("pitch")}.at(worst);
  return std::array{QObject::tr("Sounds different in %1").arg(what),
                    QObject::tr("Similar, but differs in %1").arg(what), QObject::tr("Sounds very alike")}
      .at(static_cast<std::size_t>(gradeOf(worst)));
}

}  // namespace

ReadoutPanel::ReadoutPanel(Document& document, const LiveMeasures& measures,
                           const MatchController& matching) {
  const std::array columns = columnsOf(measures);
  auto* layout = new QGridLayout(this);
  layout->setContentsMargins({});
  layout->setVerticalSpacing(0);
  QLabel* pitch =
      largeLabel(tr("Pitch"), tr("The note's pitch. Ctrl+Up and Ctrl+Down correct its octave."), 1);
  QLabel* verdict = largeLabel(
      tr("Likeness"), tr("By the worst of the grades below. They are a guide: trust your ears."), 1.2);
  layout->addWidget(pitch, 0, 0, 1, columns.size());
  layout->addWidget(verdict, 1, 0, 1, columns.size());
  layout->setRowMinimumHeight(2, 4);
  QLabel* firstStep =
      makeText(tr("Drag the orange squares until the orange wave fills the blue one. A double-click adds "
                  "another. Or press M to match it."));
  firstStep->setAccessibleName(tr("First step"));
  firstStep->setAlignment(Qt::AlignTop);
  firstStep->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
  layout->addWidget(firstStep, 3, 0, 3, columns.size());

  struct Cell {
    QLabel* caption;
    QLabel* value;
    GradeMark* grade;
  };
  std::vector<Cell> cells;
  for (const MeasureColumn& column : columns) {
    const int place = static_cast<int>(cells.size());
    const Cell& cell = cells.emplace_back(
        Cell{makeText(column.name), largeLabel(column.name, column.tip(), 1), new GradeMark});
    cell.caption->setToolTip(column.tip());
    cell.caption->setWordWrap(false);
    describe(*cell.grade, tr("%1 grade").arg(column.name), column.tip());
    int row = 3;
    for (QWidget* widget : std::initializer_list<QWidget*>{cell.caption, cell.value, cell.grade}) {
      QSizePolicy policy = widget->sizePolicy();
      policy.setRetainSizeWhenHidden(true);
      widget->setSizePolicy(policy);
      layout->addWidget(widget, row++, place);
    }
    layout->setColumnStretch(place, 1);
  }

  const auto refresh = [=, &document, &measures, &matching] {
    pitch->setText(document.note().pitched ? pitchText(document.note()) : tr("No pitch found"));
    const bool beginning =
        document.recording() && document.history().count() == 0 && isUntouched(document.note());
    firstStep->setVisible(beginning);
    const QString judged = measures.latest() ? verdictOf(columns, matching.aim()) : QString();
    verdict->setText(beginning ? tr("Shape the loudness first") : judged);
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const MeasureColumn& column = columns.at(i);
      const std::optional<double> number = column.value();
      // By ear, the waveform's match is a detail: it may fall while the sound improves.
      const bool counts = (i == kWaveformColumn) == (matching.aim() == Aim::Waveform);
      cells[i].value->setText(
          number ? QString("%L1 %2").arg(*number, 0, 'f', column.decimals).arg(column.unit).replace('-', "−")
                 : QString("–"));
      cells[i].grade->setGrade(number && counts ? std::optional(column.limits.gradeOf(*number))
                                                : std::nullopt);
      cells[i].value->setForegroundRole(counts ? QPalette::WindowText : QPalette::PlaceholderText);
      for (QWidget* widget :
           std::initializer_list<QWidget*>{cells[i].caption, cells[i].value, cells[i].grade}) {
        widget->setVisible(!beginning);
      }
    }
  };
  connect(&document, &Document::noteChanged, this, refresh);
  connect(&document, &Document::historyChanged, this, refresh);
  connect(&measures, &LiveMeasures::changed, this, refresh);
  connect(&matching, &MatchController::optionsChanged, this, refresh);
}

}  // namespace wavematch::ui
