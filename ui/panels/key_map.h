#pragma once

#include <QKeyEvent>

#include "ui/controllers/instrument_survey.h"
#include "ui/controllers/note_trial.h"
#include "ui/widgets/gesture_plot.h"

namespace wavematch::ui {

/// An instrument on a map of key against velocity. Each note is a dot on its key, in a tile of the keys and
/// velocities that it is nearest to.
class KeyMap : public GesturePlot {
  Q_OBJECT

 public:
  KeyMap(InstrumentDocument& document, const InstrumentSurvey& survey, NoteTrial& trial);

  /// A note's own key and velocities, with its dot in the middle. Takes share their layer's height.
  QRectF cellOf(Index index) const;

 signals:
  /// For the selected note.
  void editWanted();
  /// The keys may lie elsewhere now.
  void laidOut();

 protected:
  AxisRange xRange() const override { return keys_; }
  AxisRange yRange() const override { return {0.5, kHighestVelocity + 0.5}; }
  AxisStyle xStyle() const override { return {.grid = false, .labels = false}; }
  AxisStyle yStyle() const override;
  void paintBackdrop(QPainter& painter) override;
  void paintLive(QPainter& painter) override;
  void paintOverlay(QPainter& painter) override;

  Hint hintAt(const Pointer& pointer) override;
  Drag beginDrag(const Pointer& pointer, Qt::MouseButton button) override;
  void click(const Pointer& pointer) override;
  void doubleClick(const Pointer& pointer) override;
  void keyPressEvent(QKeyEvent* event) override;

 private:
  enum class Grip : std::uint8_t { None, Whole, Top, Bottom };

  void layOut();
  QRectF rectOf(AxisRange keys, AxisRange velocities) const;
  QRectF rectOf(Placement placement) const;
  /// The whole zone, or the share of it that one of its takes has.
  QRectF tileOf(const Zone& zone, std::optional<Index> take = std::nullopt) const;
  double dotRadiusOf(Index index) const;
  QString markOfNote(Index index) const;
  bool diesAway(Index index) const;
  void paintDot(QPainter& painter, Index index) const;
  void paintMark(QPainter& painter, Index index) const;

  /// The one whose cell is there, or else the one that plays there.
  std::optional<Index> noteAt(const Pointer& pointer) const;
  /// Those whose key and velocities reach into the box.
  NoteIndices notesIn(const QRectF& box) const;
  Grip gripAt(Index index, const Pointer& pointer) const;
  int keyAt(const Pointer& pointer) const;
  int velocityAt(const Pointer& pointer) const;
  /// The layer of any key whose middle is nearest to the velocity, among those that hold it.
  std::optional<VelocityRange> layerAt(int velocity) const;
  Placement dragged(Placement start, Grip grip, const Pointer& pointer) const;
  Drag boxDrag(const Pointer& pointer);
  Drag noteDrag(Index index, Grip grip);
  void selectBeside(int keys, int layers, bool adds);
  void moveSelected(int keys, int layers);

  InstrumentDocument* document_;
  const InstrumentSurvey* survey_;
  NoteTrial* trial_;
  AxisRange keys_;
  std::vector<Zone> zones_;
  std::vector<AxisRange> heights_;     ///< Of each note's cell, in velocities.
  std::optional<Instrument> preview_;  ///< With the notes that are being dragged.
  std::optional<QRectF> box_;
  NoteIndices boxed_;  ///< What is selected once the box is let go.
};

}  // namespace wavematch::ui
