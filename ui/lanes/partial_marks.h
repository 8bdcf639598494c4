#pragma once

#include <QLineF>
#include <QList>
#include <QPainter>
#include <QRectF>

#include "core/workflow/partials/partial_editing.h"
#include "core/workflow/partials/partial_survey.h"
#include "ui/widgets/plot.h"

namespace wavematch::ui {

/// What a spectrogram shows of the partials: a tick at its edge for each, and a box and dashes for the picked
/// ones. It is laid out once, since the playhead repaints it many times a second.
class PartialMarks {
 public:
  /// `plot` has seconds across and octaves upward. No dash lies where its partial is under `faintest`.
  PartialMarks(const PartialSurvey& survey, const PartialPick& pick, Seconds duration, double faintest,
               const PlotMap& plot);

  void paint(QPainter& painter, const Colours& colours) const;
  bool isOnDash(QPointF position) const;

  static void paintBox(QPainter& painter, const QRectF& box, const Colours& colours);

 private:
  void addTicks(const PartialSurvey& survey, TimeRange times, double faintest, const PlotMap& plot);

  QList<QLineF> overtoneTicks_;
  QList<QLineF> resonanceTicks_;
  QList<QLineF> dashes_;
  QRectF box_;
};

/// From the lowest of the picked partials to the highest, in octaves above 1 Hz. There must be one.
AxisRange octavesOf(const PartialSurvey& survey, const PartialPick& pick);

}  // namespace wavematch::ui
