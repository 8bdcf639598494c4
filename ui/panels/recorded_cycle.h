#pragma once

#include <QTimer>
#include <QWidget>

#include "ui/document/document.h"
#include "ui/document/view_state.h"

namespace wavematch::ui {

/// The recording's period at the playhead or the cursor, as loud as the note's cycle and in step with it.
/// With no cursor it is the period that the cycle was taken from, or else the steadiest.
class RecordedCycle : public QObject {
  Q_OBJECT

 public:
  /// It is kept up to date only while `viewer` is in sight.
  RecordedCycle(const Document& document, const ViewState& view, QWidget* viewer);

  /// Empty where there is no recording, or it is silent.
  const Harmonics& harmonics() const { return harmonics_; }
  Seconds time() const { return time_; }

 signals:
  void changed();

 protected:
  bool eventFilter(QObject* watched, QEvent* event) override;

 private:
  Seconds wantedTime();
  void refreshSoon();
  void refresh();

  const Document* document_;
  const ViewState* view_;
  QWidget* viewer_;
  Harmonics harmonics_;
  Seconds time_ = 0;
  std::optional<Seconds> steadyTime_;
  QTimer pause_;
};

}  // namespace wavematch::ui
