#pragma once

#include <QWidget>

#include "core/timbre/shapes/shapes.h"
#include "ui/widgets/chart.h"
#include "ui/widgets/controls.h"

namespace wavematch::ui {

/// A note's weights on some shapes: one harmonic's as five sliders, and one shape's as bars to draw.
class WeightEditor : public QWidget {
  Q_OBJECT

 public:
  WeightEditor();

  /// `shapes` gives the shaded ranges, and must last until the next call.
  void setWeights(Rows weights, const Shapes& shapes);
  const Rows& weights() const { return weights_; }
  /// From 0.
  Index harmonic() const;
  Chart& chart() const { return *chart_; }

 signals:
  void edited();
  void harmonicChosen();

 private:
  void draw(QPointF here, QPointF before);
  void refresh();

  Rows weights_;
  const Shapes* shapes_ = nullptr;
  Row reaches_;  ///< Of each shape's sliders and scale.
  QComboBox* shape_;
  QComboBox* subset_;
  NumberField* harmonic_;
  Chart* chart_;
  std::array<QSlider*, kShapeCount> sliders_{};
};

}  // namespace wavematch::ui
