#pragma once

#include <QTimer>

#include "core/analysis/measures/measures.h"
#include "core/analysis/measures/pitch_gap.h"
#include "ui/controllers/messages.h"
#include "ui/document/document.h"

namespace wavematch::ui {

/// Keeps the measures of the document up to date in the background, during a drag too.
class LiveMeasures : public QObject {
  Q_OBJECT

 public:
  LiveMeasures(Document& document, Messages& messages);

  /// Nothing without a recording, or before the first result.
  const std::optional<Measures>& latest() const { return latest_; }
  /// Nothing also where the recording has no pitch.
  const std::optional<PitchGap>& pitchGap() const { return pitchGap_; }
  bool upToDate() const { return !stale_ && !job_.running(); }

 signals:
  void changed();

 private:
  void invalidate();
  void pauseThenMeasure();
  void measure();

  Document* document_;
  std::optional<Measures> latest_;
  std::optional<PitchGap> pitchGap_;
  bool stale_ = false;
  int lastWorkMs_ = 0;
  QTimer pause_;
  Job job_;
};

}  // namespace wavematch::ui
