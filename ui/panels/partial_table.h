#pragma once

#include <QTreeWidget>
#include <vector>

#include "ui/controllers/messages.h"
#include "ui/controllers/partial_controller.h"
#include "ui/document/job.h"

namespace wavematch::ui {

/// Each partial's frequency, ratio, level and decay time, sorted by any of them. Its selection is the pick.
class PartialTable : public QTreeWidget {
 public:
  PartialTable(const Document& document, PartialController& partials, Messages& messages);

  QSize sizeHint() const override;
  bool isMeasuring() const { return job_.running(); }

 protected:
  void showEvent(QShowEvent* event) override;
  void keyPressEvent(QKeyEvent* event) override;

 private:
  void measure();
  void fill(const std::vector<PartialSummary>& summaries);
  void showMuted();
  void showPick();
  void pickSelection();

  const Document* document_;
  PartialController* partials_;
  bool syncing_ = false;  ///< The selection and the pick are being made alike.
  Job job_;
};

}  // namespace wavematch::ui
