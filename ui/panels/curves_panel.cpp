#include "ui/panels/curves_panel.h"

#include <QFormLayout>
#include <QHideEvent>
#include <QMenu>
#include <QStackedWidget>
#include <QStyle>

#include "ui/panels/curve_list.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/paths.h"

namespace wavematch::ui {
namespace {

QString capitalised(const std::string& words) {
  QString text = QString::fromStdString(words);
  return text.replace(0, 1, text.left(1).toUpper());
}

QWidget* makeSettingField(Audition& audition, Index method, Index index) {
  const EnvelopeSetting& setting = envelopeMethods()[method].settings[index];
  const QString help = QString::fromStdString(setting.help);
  if (setting.choices.empty()) {
    const bool fractional = setting.unit == "periods" || setting.high <= 50;
    auto* field = new NumberField(capitalised(setting.name), help, setting.low, setting.high,
                                  fractional ? 1 : 0, QString::fromStdString(" " + setting.unit));
    field->display(setting.standard);
    field->setSingleStep(fractional && setting.standard < 1 ? 0.1 : 1);
    field->setSpecialValueText(setting.name == "reach" ? QObject::tr("automatic") : QString());
    field->onChange([&audition, method, index](double value) { audition.setValue(method, index, value); });
    return field;
  }
  QComboBox* choice = makeChoice(capitalised(setting.name), help, {});
  for (const std::string& word : setting.choices) {
    choice->addItem(QString::fromStdString(word));
  }
  choice->setCurrentIndex(static_cast<int>(setting.standard));
  QObject::connect(choice, &QComboBox::activated, choice,
                   [&audition, method, index](int chosen) { audition.setValue(method, index, chosen); });
  return choice;
}

/// In sight only while the curve has been shaped by hand.
QPushButton* makeRefitButton(Audition& audition, Index method) {
  QPushButton* button = makeButton(QObject::tr("Fit Again"),
                                   QObject::tr("Forget what you dragged, and fit the curve to the recording"),
                                   [&audition, method] {
                                     const std::optional<Formula> before = audition.byHand(method);
                                     audition.setByHand(method, std::nullopt);
                                     audition.rememberShaping(before);
                                   });
  button->hide();
  QObject::connect(&audition, &Audition::changed, button,
                   [&audition, method, button] { button->setVisible(audition.byHand(method).has_value()); });
  return button;
}

QWidget* makeColumnHeadings() {
  QLabel* error = makeHeading(QObject::tr("Level error"));
  error->setToolTip(QObject::tr("The level error that each curve would give. Lower is better."));
  QLabel* curve = makeHeading(QObject::tr("Curve"));
  curve->setToolTip(QObject::tr("Click a curve to hear it. Tick it to keep it drawn."));
  QWidget* row = makeRow({curve, nullptr, error});
  row->setContentsMargins(4, 0, 4 + row->style()->pixelMetric(QStyle::PM_ScrollBarExtent), 0);
  return row;
}

/// A page for each method, its settings side by side; the last page is for no method.
QStackedWidget* makeSettingPages(Audition& audition) {
  auto* pages = new QStackedWidget;
  for (Index method = 0; method < std::ssize(envelopeMethods()); ++method) {
    auto* page = new QWidget;
    auto* grid = new QGridLayout(page);
    grid->setContentsMargins({});
    grid->setVerticalSpacing(1);
    int column = 0;
    for (const EnvelopeSetting& setting : envelopeMethods()[method].settings) {
      grid->addWidget(new QLabel(capitalised(setting.name)), 0, column);
      grid->addWidget(makeSettingField(audition, method, column), 1, column);
      ++column;
    }
    grid->addWidget(makeRefitButton(audition, method), 1, column);
    pages->addWidget(page);
  }
  pages->addWidget(makeText(
      QObject::tr("Choose a curve to hear it. With the loop on, the arrow keys step through them.")));
  pages->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
  pages->setFixedHeight(pages->widget(0)->sizeHint().height());
  return pages;
}

QString readingText(const Reading& reading) {
  const bool brief = reading.unit == "s" && reading.value < 1;
  const double value = brief ? 1000 * reading.value : reading.value;
  const QString number =
      QLocale().toString(value, 'f', std::abs(value) < 10 && value != std::round(value) ? 2 : 0);
  return QString("%1 %2 %3")
      .arg(capitalised(reading.name), number, brief ? "ms" : QString::fromStdString(reading.unit))
      .trimmed()
      .replace(' ', QChar::Nbsp);
}

QString descriptionOf(const Audition& audition) {
  QStringList changes;
  QStringList fitted;
  if (!audition.lender().empty()) {
    changes << QObject::tr("From %1").arg(toText(audition.lender().filename()));
  }
  const Reshaping& reshaping = audition.reshaping();
  for (const auto& [on, word] : {std::pair(reshaping.cutAttack, QObject::tr("Attack cut")),
                                 std::pair(reshaping.cutDecay, QObject::tr("Decay cut")),
                                 std::pair(reshaping.reverse, QObject::tr("Reversed"))}) {
    if (on) {
      changes << word;
    }
  }
  if (const TracedCurve* curve = audition.chosenCurve()) {
    // Those that every curve has come first. A method's own numbers start a line.
    const auto own = std::ranges::find(curve->readings, "decay rate", &Reading::name);
    const auto split = own == curve->readings.end() ? curve->readings.begin() : own + 1;
    std::transform(curve->readings.begin(), split, std::back_inserter(changes), readingText);
    std::transform(split, curve->readings.end(), std::back_inserter(fitted), readingText);
  }
  return changes.join(" · ") +
         (fitted.isEmpty() ? QString() : "\n" + QObject::tr("Its settings: ") + fitted.join(" · "));
}

}  // namespace

CurvesPanel::CurvesPanel(Audition& audition, const ViewState& view, QMenu& more) : audition_(&audition) {
  auto* list = new CurveList(audition, view);
  QStackedWidget* settings = makeSettingPages(audition);
  QLabel* readingsHeading = makeHeading({});
  QLabel* readings = makeText();
  describe(*readings, tr("Read-outs"),
           tr("The attack time runs from 10% to 90% of the peak; the decay rate covers the first 30 dB"));
  readings->setAlignment(Qt::AlignTop);
  readings->setFixedHeight(5 * fontMetrics().lineSpacing());
  readings->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);

  auto* points = new NumberField(tr("Points to apply"), tr("The most amplitude points that Apply makes"), 2,
                                 1000, 0, tr(" points"));
  points->display(audition.points());
  points->onChange([&audition](double count) { audition.setPoints(nearestWhole(count)); });
  QPushButton* apply =
      makeButton(tr("Apply"), tr("Turn this curve into amplitude points"), [&audition] { audition.apply(); });
  QPushButton* showMore =
      makeButton(tr("More…"), tr("Hear your own points again; borrow, reverse, cut or export the curve"),
                 [this, &more] { more.popup(mapToGlobal(QPoint(0, height() / 3))); });
  auto* row = new QHBoxLayout;
  row->addWidget(showMore);
  row->addWidget(points, 1);
  row->addWidget(apply);

  auto* layout = new QVBoxLayout(this);
  layout->setContentsMargins(6, 6, 6, 6);
  layout->setSpacing(4);
  layout->addWidget(makeColumnHeadings());
  layout->addWidget(list, 1);
  layout->addWidget(makeCheckBox(tr("Show all %1 curves").arg(envelopeMethods().size()),
                                 tr("The others follow the loudness too, each in its own way"),
                                 [&audition](bool all) { audition.setListsAll(all); }));
  layout->addWidget(settings);
  layout->addWidget(readingsHeading);
  layout->addWidget(readings);
  layout->addLayout(row);
  setFocusProxy(list);

  connect(&audition, &Audition::changed, this, [=, &audition] {
    settings->setCurrentIndex(static_cast<int>(audition.chosen().value_or(settings->count() - 1)));
    readingsHeading->setText(audition.chosen() ? tr("The heard curve in figures") : QString());
    readings->setText(descriptionOf(audition));
    apply->setEnabled(audition.chosen().has_value());
  });
}

void CurvesPanel::showEvent(QShowEvent* /*event*/) {
  audition_->setActive(true);
}

void CurvesPanel::hideEvent(QHideEvent* event) {
  if (!event->spontaneous()) {  // Minimising the window ends nothing.
    audition_->setActive(false);
  }
}

}  // namespace wavematch::ui
