#pragma once

#include <QKeyEvent>

#include "ui/controllers/instrument_survey.h"
#include "ui/controllers/note_trial.h"
#include "ui/widgets/gesture_plot.h"

namespace wavematch::ui {

/// An instrument's notes on a map of key against velocity.
class KeyMap : public GesturePlot {
  Q_OBJECT

 public:
  KeyMap(InstrumentDocument& document, const InstrumentSurvey& survey, NoteTrial& trial);

  /// Where a note is drawn. Takes share their layer's height.
  QRectF cellOf(Index index) const;

 signals:
  /// For the selected note.
  void editWanted();

 protected:
  AxisRange xRange() const override { return keys_; }
  AxisRange yRange() const override { return {0.5, kHighestVelocity + 0.5}; }
  AxisStyle xStyle() const override;
  AxisStyle yStyle() const override;
  void paintBackdrop(QPainter& painter) override;
  void paintOverlay(QPainter& painter) override;

  Hint hintAt(const Pointer& pointer) override;
  Drag beginDrag(const Pointer& pointer, Qt::MouseButton button) override;
  void click(const Pointer& pointer) override;
  void doubleClick(const Pointer& pointer) override;
  void keyPressEvent(QKeyEvent* event) override;

 private:
  enum class Grip : std::uint8_t { Whole, Top, Bottom };

  void layOut();
  QRectF rectOf(AxisRange keys, AxisRange velocities) const;
  QRectF rectOf(Placement placement) const;
  void paintNote(QPainter& painter, Index index) const;
  std::optional<Index> noteAt(const Pointer& pointer) const;
  Grip gripAt(Index index, const Pointer& pointer) const;
  int keyAt(const Pointer& pointer) const;
  int velocityAt(const Pointer& pointer) const;
  /// The layer of any key whose middle is nearest to the velocity, among those that hold it.
  std::optional<VelocityRange> layerAt(int velocity) const;
  Placement dragged(Placement start, Grip grip, const Pointer& pointer) const;
  void selectBeside(int keys, int layers);
  void moveSelected(int keys, int layers);

  InstrumentDocument* document_;
  const InstrumentSurvey* survey_;
  NoteTrial* trial_;
  AxisRange keys_;
  std::vector<Zone> zones_;
  std::vector<AxisRange> heights_;  ///< Of each note's cell, in velocities.
  std::optional<Placement> preview_;
};

}  // namespace wavematch::ui
