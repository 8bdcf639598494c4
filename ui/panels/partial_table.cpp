#include "ui/panels/partial_table.h"

#include <QGuiApplication>
#include <QScopedValueRollback>
#include <array>
#include <limits>
#include <map>

#include "core/model/edits/partial_keys.h"
#include "ui/panels/pick_bar.h"
#include "ui/widgets/controls.h"

namespace wavematch::ui {
namespace {

constexpr int kPartialColumns = 4;

QString decayTextOf(Seconds decay) {
  constexpr Seconds kShortestShown = 0.01;
  return (decay < kShortestShown ? QObject::tr("< %L1 s") : QObject::tr("%L1 s"))
      .arg(std::max(decay, kShortestShown), 0, 'f', 2);
}

class PartialRow : public QTreeWidgetItem {
 public:
  explicit PartialRow(PartialKey key) : key_(key) {
    for (int column = 0; column < kPartialColumns; ++column) {
      setTextAlignment(column, Qt::AlignRight | Qt::AlignVCenter);
      setToolTip(column,
                 key.harmonic > 0 ? QObject::tr("Overtone %1").arg(key.harmonic) : QObject::tr("Resonance"));
    }
  }

  PartialKey key() const { return key_; }

  void display(const PartialSummary& summary) {
    values_ = {summary.frequency, summary.ratio, summary.level,
               summary.decay.value_or(std::numeric_limits<double>::infinity())};
    const QStringList texts{QObject::tr("%1 Hz").arg(QLocale().toString(summary.frequency, 'f', 1)),
                            QString("%L1").arg(summary.ratio, 0, 'f', 3),
                            QObject::tr("%L1 dB").arg(summary.level, 0, 'f', 1),
                            summary.decay ? decayTextOf(*summary.decay) : "–"};
    for (int column = 0; column < kPartialColumns; ++column) {
      setText(column, texts[column]);
    }
  }

  void showMuted(bool muted) {
    for (int column = 0; column < kPartialColumns; ++column) {
      QFont struck = font(column);
      struck.setStrikeOut(muted);
      setFont(column, struck);
    }
  }

  bool operator<(const QTreeWidgetItem& other) const override {
    const int column = treeWidget()->sortColumn();
    return values_.at(column) < dynamic_cast<const PartialRow&>(other).values_.at(column);
  }

 private:
  PartialKey key_;
  std::array<double, kPartialColumns> values_{};
};

PartialRow& partialRowOf(const QTreeWidget& table, int row) {
  return dynamic_cast<PartialRow&>(*table.topLevelItem(row));
}

}  // namespace

PartialTable::PartialTable(const Document& document, PartialController& partials, Messages& messages)
    : document_(&document), partials_(&partials), job_(messages.failureOf(tr("The table of partials"))) {
  describe(*this, tr("Table of partials"), tr("Select partials to pick them. Click a heading to sort"));
  setHeaderLabels({tr("Frequency"), tr("Ratio"), tr("Level"), tr("Decay")});
  const QStringList tips{tr("Where it lies while it is loud"), tr("Its frequency over the note's pitch"),
                         tr("Its peak, against full scale"),
                         tr("The time that it would take to fall by 60 dB. A dash if it holds its level")};
  for (int column = 0; column < kPartialColumns; ++column) {
    headerItem()->setToolTip(column, tips[column]);
    headerItem()->setTextAlignment(column, Qt::AlignRight | Qt::AlignVCenter);
  }
  setRootIsDecorated(false);
  setUniformRowHeights(true);
  setAllColumnsShowFocus(true);
  setSelectionMode(QAbstractItemView::ExtendedSelection);
  const int digit = fontMetrics().horizontalAdvance('0');
  for (const auto& [column, digits] : {std::pair(0, 12), {1, 8}, {2, 9}, {3, 8}}) {
    setColumnWidth(column, digits * digit);
  }
  sortByColumn(0, Qt::AscendingOrder);
  setSortingEnabled(true);

  connect(&document, &Document::opened, this, [this] { fill({}); });
  connect(&document, &Document::historyChanged, this, &PartialTable::measure);
  connect(&document, &Document::heardNoteChanged, this, &PartialTable::showMuted);
  connect(&partials, &PartialController::pickChanged, this, &PartialTable::showPick);
  connect(this, &QTreeWidget::itemSelectionChanged, this, &PartialTable::pickSelection);
}

QSize PartialTable::sizeHint() const {
  constexpr int kWidthInDigits = 40;
  return {kWidthInDigits * fontMetrics().horizontalAdvance('0'), 0};
}

void PartialTable::showEvent(QShowEvent* event) {
  QTreeWidget::showEvent(event);
  measure();
}

void PartialTable::keyPressEvent(QKeyEvent* event) {
  // Here the arrow keys choose rows.
  const bool arrow = event->key() == Qt::Key_Up || event->key() == Qt::Key_Down;
  if (arrow || !applyPickKey(*partials_, *event)) {
    QTreeWidget::keyPressEvent(event);
  }
}

void PartialTable::measure() {
  job_.cancel();
  if (isVisible() && document_->isOpen()) {
    job_.start([note = document_->note()](Progress&) { return PartialSurvey(note).summaries(); },
               [this](const std::vector<PartialSummary>& summaries) { fill(summaries); });
  }
}

void PartialTable::fill(const std::vector<PartialSummary>& summaries) {
  std::map<PartialKey, PartialSummary> fresh;
  for (const PartialSummary& summary : summaries) {
    fresh[summary.key] = summary;
  }
  {
    // Rows are kept, and with them the scrolling.
    const QScopedValueRollback syncing(syncing_, true);
    setSortingEnabled(false);
    for (int row = topLevelItemCount() - 1; row >= 0; --row) {
      if (const auto known = fresh.extract(partialRowOf(*this, row).key())) {
        partialRowOf(*this, row).display(known.mapped());
      } else {
        delete topLevelItem(row);
      }
    }
    for (const auto& [key, summary] : fresh) {
      auto* row = new PartialRow(key);
      row->display(summary);
      addTopLevelItem(row);
    }
    setSortingEnabled(true);
  }
  showMuted();
  showPick();
}

void PartialTable::showMuted() {
  const auto& muted = document_->mix().muted;
  for (int row = 0; row < topLevelItemCount(); ++row) {
    PartialRow& item = partialRowOf(*this, row);
    const auto id = muted.empty() ? std::nullopt : partialWithKey(document_->note(), item.key());
    item.showMuted(id && muted.contains(*id));
  }
}

void PartialTable::showPick() {
  if (syncing_) {
    return;
  }
  const QScopedValueRollback syncing(syncing_, true);
  QItemSelection picked;
  for (int row = 0; row < topLevelItemCount(); ++row) {
    if (partials_->pick().keys.contains(partialRowOf(*this, row).key())) {
      picked.select(model()->index(row, 0), model()->index(row, kPartialColumns - 1));
    }
  }
  selectionModel()->select(picked, QItemSelectionModel::ClearAndSelect);
  if (!picked.empty() && !picked.contains(currentIndex())) {
    selectionModel()->setCurrentIndex(picked.front().topLeft(), QItemSelectionModel::NoUpdate);
    scrollTo(currentIndex());
  }
}

void PartialTable::pickSelection() {
  if (syncing_) {
    return;
  }
  const QScopedValueRollback syncing(syncing_, true);
  // A row that is added or dropped leaves a box its time.
  const bool extends =
      QGuiApplication::keyboardModifiers().testAnyFlags(Qt::ControlModifier | Qt::ShiftModifier);
  PartialPick pick{.times = extends ? partials_->pick().times : TimeRange{}};
  for (const QTreeWidgetItem* row : selectedItems()) {
    pick.keys.insert(dynamic_cast<const PartialRow&>(*row).key());
  }
  partials_->setPick(std::move(pick));
}

}  // namespace wavematch::ui
