#include "ui/panels/point_panel.h"

#include <QGridLayout>
#include <QHBoxLayout>

#include "core/workflow/point_values.h"
#include "ui/document/editing.h"

namespace wavematch::ui {
namespace {

constexpr Seconds kTimeStep = 0.001;
constexpr Decibels kLevelStep = 0.5;
constexpr Decibels kFirstLevelFromSilence = -80;
constexpr Cents kPitchStep = 1;
constexpr double kCountStep = 0.01;

/// How a point's value is put to the user.
struct ValueTexts {
  QString caption;
  QString value;
  QString examples;
};

QString numberText(double number, int decimals) {
  QLocale locale;
  locale.setNumberOptions(QLocale::OmitGroupSeparator);
  const double unit = std::pow(10, -decimals);
  return locale.toString(std::abs(number) < unit / 2 ? 0 : number, 'f', decimals).replace('-', "−");
}

ValueTexts valueTextsOf(const Note& note, PointId id) {
  if (id.curve == CurveId::Cycle) {
    return {QObject::tr("Wave"),
            note.cyclePoints[id.index].recorded ? QObject::tr("Recorded") : QObject::tr("Shaped"),
            {}};
  }
  const double value = quantityAt(note, id);
  const PointQuantity quantity = quantityOf(note, id);
  if (quantity == PointQuantity::Level) {
    return {QObject::tr("Gain (× %L1)").arg(pointOf(note, id).value, 0, 'g', 3),
            (std::isinf(value) ? "−∞" : numberText(value, 2)) + " dB",
            QObject::tr("Type a gain such as −6 dB or 0.5x.")};
  }
  if (quantity == PointQuantity::Count) {
    return {QObject::tr("Cycles"), numberText(value, 4), QObject::tr("Type a number of cycles.")};
  }
  if (quantity == PointQuantity::Phase) {
    return {QObject::tr("Phase"), numberText(value, 4) + " rad",
            QObject::tr("Type a phase such as 1.5 rad or 90°.")};
  }
  const Cents cents = centsBetween(note.cycle.frequency, value);
  return {(quantity == PointQuantity::PitchBefore ? QObject::tr("Pitch before (%1%2 ¢)")
                                                  : QObject::tr("Pitch after (%1%2 ¢)"))
              .arg(cents > 0 ? "+" : "", numberText(cents, std::abs(cents) < 100 ? 1 : 0)),
          numberText(value, 2) + " Hz", QObject::tr("Type a pitch such as 440 Hz, A4 or +12 cents.")};
}

QString curveName(CurveId curve) {
  if (partialOf(curve)) {
    return isPhaseCurve(curve) ? QObject::tr("Phase point") : QObject::tr("Level point");
  }
  if (curve == CurveId::Frequency || curve == CurveId::Cycle) {
    return curve == CurveId::Cycle ? QObject::tr("Cycle point") : QObject::tr("Frequency point");
  }
  return curve == CurveId::Amplitude ? QObject::tr("Amplitude point") : QObject::tr("Lower amplitude point");
}

}  // namespace

PointPanel::PointPanel(Document& document, Messages& messages)
    : document_(&document),
      messages_(&messages),
      heading_(makeHeading({})),
      valueCaption_(new QLabel),
      time_(new QuantityField(
          tr("Point time"), tr("The selected point's time, in seconds or as 750 ms"),
          [this](const QString& text) { return typeTime(text); },
          [this](int steps) { moveBy(steps * kTimeStep); })),
      value_(new QuantityField(
          tr("Point value"),
          tr("The selected point's gain, as −6 dB or 0.5x. For a frequency point, the pitch of the stretch "
             "beside it, as 440 Hz, A4 or +12 cents"),
          [this](const QString& text) { return typeValue(text); }, [this](int steps) { stepValue(steps); })),
      locked_(makeCheckBox(tr("Locked"), tr("Automatic matching keeps a locked point and fits round it (K)"),
                           [&document](bool locked) { lockSelection(document, locked); })) {
  setFocusProxy(time_);
  auto* layout = new QGridLayout(this);
  layout->setContentsMargins({});
  layout->setVerticalSpacing(2);
  auto* top = new QHBoxLayout;
  top->addWidget(heading_, 1);
  top->addWidget(locked_);
  layout->addLayout(top, 0, 0, 1, 2);
  layout->addWidget(new QLabel(tr("Time")), 1, 0);
  layout->addWidget(valueCaption_, 1, 1);
  layout->addWidget(time_, 2, 0);
  layout->addWidget(value_, 2, 1);
  for (QWidget* widget : std::initializer_list<QWidget*>{heading_, valueCaption_, time_, value_}) {
    widget->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
  }
  layout->setColumnStretch(0, 4);
  layout->setColumnStretch(1, 5);

  connect(&document, &Document::selectionChanged, this, &PointPanel::refresh);
  connect(&document, &Document::noteChanged, this, &PointPanel::refresh);
}

std::optional<PointId> PointPanel::onlySelected() const {
  const PointIds& selection = document_->selection();
  return selection.size() == 1 ? std::optional(*selection.begin()) : std::nullopt;
}

void PointPanel::moveBy(Seconds step) {
  if (const auto id = onlySelected()) {
    document_->edit(tr("Set Time"), ShownChannel(withPointsMoved(document_->shown().mono, {*id}, step, 0)),
                    true);
  }
}

bool PointPanel::typeTime(const QString& text) {
  const std::optional<Seconds> time = parseTime(text.toStdString());
  if (!time) {
    emit messages_->remark(tr("“%1” was not taken. Type a time such as 0.75 s or 750 ms.").arg(text));
  } else if (const auto id = onlySelected()) {
    moveBy(*time - pointOf(document_->shown().mono, *id).time);
  }
  return time.has_value();
}

void PointPanel::setValue(PointId id, double value) {
  const Insertion edited = withQuantityAt(document_->shown().mono, id, value);
  document_->edit(tr("Set Value"), ShownChannel(edited.note), true);
  document_->select({edited.point});
}

bool PointPanel::typeValue(const QString& text) {
  const auto id = onlySelected();
  if (!id) {
    return true;
  }
  const Note& note = document_->shown().mono;
  const std::optional<double> value = parseQuantity(text.toStdString(), note, *id);
  if (value) {
    setValue(*id, *value);
  } else {
    emit messages_->remark(tr("“%1” was not taken. %2").arg(text, valueTextsOf(note, *id).examples));
  }
  return value.has_value();
}

void PointPanel::stepValue(int steps) {
  const auto id = onlySelected();
  if (!id) {
    return;
  }
  const Note& note = document_->shown().mono;
  const PointQuantity quantity = quantityOf(note, *id);
  double value = quantityAt(note, *id);
  if (quantity == PointQuantity::Level) {
    value = std::isinf(value) && steps > 0 ? kFirstLevelFromSilence : value + steps * kLevelStep;
  } else if (quantity == PointQuantity::Count || quantity == PointQuantity::Phase) {
    value += steps * kCountStep;
  } else {
    value *= ratioOfCents(steps * kPitchStep);
  }
  setValue(*id, value);
}

void PointPanel::refresh() {
  const auto id = onlySelected();
  const Note& note = document_->shown().mono;
  locked_->setEnabled(!document_->selection().empty());
  locked_->setChecked(isSelectionLocked(*document_));
  time_->setEnabled(id.has_value());
  value_->setEnabled(id && id->curve != CurveId::Cycle);
  const ValueTexts texts = id ? valueTextsOf(note, *id) : ValueTexts{tr("Gain"), {}, {}};
  valueCaption_->setText(texts.caption);
  value_->display(texts.value);
  if (id) {
    heading_->setText(
        tr("%1 %2 of %3").arg(curveName(id->curve)).arg(id->index + 1).arg(curveOf(note, id->curve).size()));
    time_->display(numberText(pointOf(note, *id).time, 6) + " s");
  } else {
    const auto count = document_->selection().size();
    heading_->setText(count == 0 ? tr("No point selected") : tr("%1 points selected").arg(count));
    time_->display({});
  }
}

}  // namespace wavematch::ui
