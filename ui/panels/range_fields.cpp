#include "ui/panels/range_fields.h"

#include <QGridLayout>

#include "ui/widgets/controls.h"

namespace wavematch::ui {
namespace {

constexpr TimeRange kFirstRangeOfNotes{0, 0.5};
constexpr Seconds kShortestRangeOfNotes = 0.01;

NumberField* addTimeField(QGridLayout& grid, int place, const QString& name, const QString& tip) {
  auto* field = new NumberField(name, tip, 0, kLongestSound, 2, QObject::tr(" s"));
  field->setSingleStep(0.1);
  grid.addWidget(new QLabel(name), place / 2, 2 * (place % 2));
  grid.addWidget(field, place / 2, 2 * (place % 2) + 1);
  return field;
}

std::optional<Seconds> fadeOfField(const NumberField& field) {
  return field.value() > 0 ? std::optional(field.value()) : std::nullopt;
}

}  // namespace

QWidget* makeRangeFields(InstrumentAdjuster& adjusting) {
  auto* fields = new QWidget;
  auto* grid = new QGridLayout(fields);
  grid->setContentsMargins(0, 0, 0, 4);
  grid->setSpacing(3);
  NumberField* from =
      addTimeField(*grid, 0, QObject::tr("From"), QObject::tr("Counted from each note's start"));
  NumberField* to = addTimeField(*grid, 1, QObject::tr("To"), QObject::tr("Counted from each note's start"));
  NumberField* in =
      addTimeField(*grid, 2, QObject::tr("Fade in"), QObject::tr("How long the change takes to come"));
  NumberField* out =
      addTimeField(*grid, 3, QObject::tr("Fade out"), QObject::tr("How long the change takes to go"));
  in->setSpecialValueText(QObject::tr("quick"));
  out->setSpecialValueText(QObject::tr("quick"));
  for (NumberField* field : {from, to, in, out}) {
    field->onChange([=, &adjusting](double) {
      adjusting.mark({from->value(), std::max(to->value(), from->value() + kShortestRangeOfNotes)},
                     {fadeOfField(*in), fadeOfField(*out)});
    });
  }
  QCheckBox* tick = makeCheckBox(
      QObject::tr("Only a part of each note"), QObject::tr("Mark a range, and then move a control"),
      [&adjusting](bool on) { adjusting.mark(on ? kFirstRangeOfNotes : TimeRange(), {}); });
  QObject::connect(&adjusting, &Adjuster::changed, fields, [=, &adjusting] {
    const Adjustments settings = adjusting.settings();
    tick->setChecked(!settings.range.empty());
    fields->setVisible(!settings.range.empty());
    for (const auto& [field, value] :
         {std::pair(from, settings.range.start), std::pair(to, settings.range.end),
          std::pair(in, settings.fades.in.value_or(0)), std::pair(out, settings.fades.out.value_or(0))}) {
      // A new measurement must not wipe what is being typed.
      if (field->value() != value) {
        field->display(value);
      }
    }
  });
  auto* section = new QWidget;
  auto* layout = new QVBoxLayout(section);
  layout->setContentsMargins({});
  layout->setSpacing(2);
  layout->addWidget(tick);
  layout->addWidget(fields);
  return section;
}

}  // namespace wavematch::ui
