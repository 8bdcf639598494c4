#pragma once

#include <QObject>
#include <optional>

#include "core/adjust/adjustments.h"
#include "core/dsp/units.h"

namespace wavematch::ui {

/// What the mouse does in the lanes: it works on one kind of point, or lays points along a stroke.
enum class EditMode : std::uint8_t { Amplitude, Frequency, Trace };

/// The fades with one of them `length` long, as far as the other leaves room in `range`. With no length, it
/// is not set.
Fades withFadeSet(Fades fades, std::optional<Seconds> Fades::* fade, Seconds length, TimeRange range);

/// What all lanes share and undo leaves alone: the time axis, its marks, and the editing options.
class ViewState : public QObject {
  Q_OBJECT

 public:
  /// Shows the whole of a new note.
  void reset(Seconds duration, int sampleRate);
  Seconds duration() const { return duration_; }
  /// Keeps the marks and the zoom. A note that was seen whole is still seen whole.
  void setDuration(Seconds duration);

  /// The note with a narrow margin, so that the points at its ends can be grasped.
  TimeRange whole() const;
  TimeRange visible() const { return visible_; }
  void setVisible(TimeRange range);
  /// `factor` above 1 zooms in; `anchor` stays where it is.
  void zoom(double factor, Seconds anchor);
  void pan(Seconds step);
  /// Pans, if needed, until `time` is in sight.
  void reveal(Seconds time);
  void fit();

  double verticalZoom() const { return verticalZoom_; }
  void setVerticalZoom(double zoom);

  /// The stretch dragged on the ruler; empty if there is none.
  TimeRange range() const { return range_; }
  void setRange(TimeRange range) { setRange(range, fades_); }
  void setRange(TimeRange range, Fades fades);
  /// How slowly an adjustment comes and goes within the range. They are cleared with it.
  Fades fades() const { return fades_; }
  /// Only shows them.
  void setFades(Fades fades);
  /// The user moves them. A drag's moves are `held`, but for its last.
  void moveFades(Fades fades, bool held);
  /// Where playing starts.
  Seconds cursor() const { return cursor_; }
  void setCursor(Seconds time);
  std::optional<Seconds> playhead() const { return playhead_; }
  void setPlayhead(std::optional<Seconds> time);

  EditMode mode() const { return mode_; }
  void setMode(EditMode mode);
  bool snapping() const { return snapping_; }
  void setSnapping(bool snapping);
  /// One wave above the other, not overlaid.
  bool stacked() const { return stacked_; }
  void setStacked(bool stacked);
  /// Whether the waves are drawn on a scale of decibels.
  bool decibels() const { return decibels_; }
  void setDecibels(bool decibels);

 signals:
  /// The visible times or the vertical zoom.
  void axesChanged();
  void rangeChanged();
  void fadesChanged();
  /// Follows `fadesChanged`, if it was the user who moved them.
  void fadesMoved(bool held);
  void cursorMoved();
  void playheadMoved();
  /// The mode, snapping, stacking or the scale.
  void optionsChanged();

 private:
  Seconds clampedLength(Seconds length) const;

  Seconds duration_ = 1;
  Seconds shortest_ = 1e-4;
  TimeRange visible_{0, 1};
  double verticalZoom_ = 1;
  TimeRange range_;
  Fades fades_;
  Seconds cursor_ = 0;
  std::optional<Seconds> playhead_;
  EditMode mode_ = EditMode::Amplitude;
  bool snapping_ = true;
  bool stacked_ = false;
  bool decibels_ = false;
};

}  // namespace wavematch::ui
