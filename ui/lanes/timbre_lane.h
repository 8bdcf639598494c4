#pragma once

#include <QPainter>
#include <QShowEvent>

#include "core/timbre/descriptors/descriptors.h"
#include "ui/lanes/lane.h"

namespace wavematch::ui {

/// The timbre of the recording against the synthetic wave's, over time: where the match goes wrong.
class TimbreLane : public Lane {
 public:
  enum class View : std::uint8_t { Brightness, Tristimulus, OddAndEven, MfccDifference };

  explicit TimbreLane(Session& session);

  void setView(View shown);
  bool isDrawing() const { return stale_ || job_.running(); }

 protected:
  AxisRange yRange() const override;
  AxisStyle yStyle() const override;
  void paintBackdrop(QPainter& painter) override;
  void showEvent(QShowEvent* event) override;
  Hint hintAt(const Pointer& pointer) override;

 private:
  void invalidate();
  void compute();
  void paintCourses(QPainter& painter, const Description& description, const QColor& colour) const;
  void paintDifference(QPainter& painter) const;

  View view_ = View::Brightness;
  std::shared_ptr<const Description> recorded_;
  std::shared_ptr<const Description> synthetic_;
  double brightest_ = 2;
  bool stale_ = false;
  Job job_;
};

}  // namespace wavematch::ui
