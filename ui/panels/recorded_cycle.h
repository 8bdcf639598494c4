#pragma once

#include <QTimer>
#include <QWidget>

#include "ui/document/document.h"
#include "ui/document/view_state.h"

namespace wavematch::ui {

/// The time that the Cycle tab shows, and the recording's period there, as loud as the note's wave and in
/// step with it. That time is the selected cycle point's, or else the playhead's or the cursor's. With no
/// cursor it is where the cycle was taken from, or else the steadiest.
class RecordedCycle : public QObject {
  Q_OBJECT

 public:
  /// It is kept up to date only while `viewer` is in sight.
  RecordedCycle(const Document& document, const ViewState& view, QWidget* viewer);

  /// Empty where there is no recording, or it is silent.
  const Harmonics& harmonics() const { return harmonics_; }
  Seconds time() const { return time_; }
  /// The note's own wave there. It is always up to date.
  Harmonics ownWave() const;
  /// The cycle point that is there.
  std::optional<Index> point() const;

 signals:
  void changed();
  /// It may have. During a drag this comes less often than the edits.
  void ownWaveChanged();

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
  QTimer wavePause_;
};

}  // namespace wavematch::ui
