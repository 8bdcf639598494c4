#include "ui/panels/point_panel.h"

#include <QGridLayout>
#include <QHBoxLayout>

#include "ui/document/editing.h"

namespace wavematch::ui {
namespace {

QString curveName(CurveId curve) {
  if (partialOf(curve)) {
    return isPhaseCurve(curve) ? QObject::tr("Phase point") : QObject::tr("Level point");
  }
  if (curve == CurveId::Frequency) {
    return QObject::tr("Frequency point");
  }
  return curve == CurveId::Amplitude ? QObject::tr("Amplitude point") : QObject::tr("Lower amplitude point");
}

}  // namespace

PointPanel::PointPanel(Document& document)
    : document_(&document),
      heading_(makeHeading({})),
      valueCaption_(new QLabel),
      time_(new NumberField(tr("Point time"), tr("The selected point's time"), 0, kLongestSound, 6, " s")),
      value_(new NumberField(tr("Point value"), tr("The selected point's gain, or the cycles elapsed at it"),
                             -1e8, 1e8, 4)),
      locked_(makeCheckBox(tr("Locked"), tr("Automatic matching keeps a locked point and fits round it (K)"),
                           [&document](bool locked) { lockSelection(document, locked); })) {
  setFocusProxy(time_);
  time_->setSingleStep(0.001);
  value_->setSingleStep(0.01);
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
  layout->setColumnStretch(0, 1);
  layout->setColumnStretch(1, 1);

  time_->onChange([this](Seconds time) {
    if (const auto id = onlySelected()) {
      const Note& note = document_->note();
      document_->edit(tr("Set Time"), withPointsMoved(note, {*id}, time - pointOf(note, *id).time, 0), true);
    }
    refresh();
  });
  value_->onChange([this](double value) {
    if (const auto id = onlySelected()) {
      document_->edit(tr("Set Value"), withPointValue(document_->note(), *id, value), true);
    }
    refresh();
  });
  connect(&document, &Document::selectionChanged, this, &PointPanel::refresh);
  connect(&document, &Document::noteChanged, this, &PointPanel::refresh);
}

std::optional<PointId> PointPanel::onlySelected() const {
  const PointIds& selection = document_->selection();
  return selection.size() == 1 ? std::optional(*selection.begin()) : std::nullopt;
}

void PointPanel::refresh() {
  const auto id = onlySelected();
  const Note& note = document_->note();
  locked_->setEnabled(!document_->selection().empty());
  locked_->setChecked(isSelectionLocked(*document_));
  time_->setEnabled(id.has_value());
  value_->setEnabled(id.has_value());
  const QString unit = id && isPhaseCurve(id->curve) ? tr("Radians") : tr("Gain");
  valueCaption_->setText(id && id->curve == CurveId::Frequency ? tr("Cycles") : unit);
  if (id) {
    heading_->setText(
        tr("%1 %2 of %3").arg(curveName(id->curve)).arg(id->index + 1).arg(curveOf(note, id->curve).size()));
    time_->display(pointOf(note, *id).time);
    value_->display(pointOf(note, *id).value);
  } else {
    const auto count = document_->selection().size();
    heading_->setText(count == 0 ? tr("No point selected") : tr("%1 points selected").arg(count));
    time_->clear();
    value_->clear();
  }
}

}  // namespace wavematch::ui
