#pragma once

#include <QPainter>

#include "core/timbre/descriptors/descriptors.h"
#include "ui/controllers/messages.h"
#include "ui/lanes/lane.h"
#include "ui/lanes/lane_job.h"

namespace wavematch::ui {

/// The timbre of the recording against the synthetic wave's, over time: where the match goes wrong.
class TimbreLane : public Lane {
 public:
  enum class View : std::uint8_t { Brightness, Tristimulus, OddAndEven, MfccDifference };

  TimbreLane(Document& document, ViewState& view, Messages& messages);

  void setView(View shown);
  bool isDrawing() const override { return job_.busy(); }

 protected:
  AxisRange yRange() const override;
  AxisStyle yStyle() const override;
  void paintBackdrop(QPainter& painter) override;
  Hint hintAt(const Pointer& pointer) override;

 private:
  void compute(Job& job);
  void paintCourses(QPainter& painter, const Description& description, const QColor& colour) const;
  void paintDifference(QPainter& painter) const;

  View view_ = View::Brightness;
  std::shared_ptr<const Description> recorded_;
  std::shared_ptr<const Description> synthetic_;
  double brightest_ = 2;
  LaneJob job_;
};

}  // namespace wavematch::ui
