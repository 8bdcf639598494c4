#pragma once

#include "ui/controllers/audition.h"
#include "ui/controllers/keyboard.h"
#include "ui/controllers/layer_controller.h"
#include "ui/controllers/live_measures.h"
#include "ui/controllers/match_controller.h"
#include "ui/controllers/playback.h"
#include "ui/document/document.h"
#include "ui/document/view_state.h"

namespace wavematch::ui {

/// Everything that one window's lanes, panels and menus act on.
class Session : public QObject {
  Q_OBJECT

 public:
  Session();

  Document& document() { return document_; }
  ViewState& view() { return view_; }
  Playback& playback() { return playback_; }
  Keyboard& keyboard() { return keyboard_; }
  LiveMeasures& measures() { return measures_; }
  Audition& audition() { return audition_; }
  LayerController& layers() { return layers_; }
  MatchController& matching() { return matching_; }

  /// The one slow task that the user waits for: opening a file, say. Its failure is shown.
  Job& task() { return task_; }
  const QString& taskName() const { return taskName_; }

  template <typename Work, typename Done>
  void startTask(QString name, Work work, Done done) {
    taskName_ = std::move(name);
    taskEditsNote_ = false;
    task_.start(std::move(work), std::move(done));
  }

  /// A task that works on the note as it now is. It is cancelled if the note changes first.
  template <typename Work, typename Done>
  void startEditTask(QString name, Work work, Done done) {
    document_.cancelGesture();
    startTask(std::move(name), std::move(work), std::move(done));
    taskEditsNote_ = true;
  }

  /// Shows a dozen periods, as tall as they can be.
  void zoomToPeriods(Seconds centre);

  /// Makes `pitch` the note's pitch, and follows the recording there.
  void correctPitch(Hertz pitch);

 signals:
  /// For the status bar, briefly.
  void remark(const QString& text);
  /// For the bar above the lanes, until it is dismissed.
  void notice(const QString& text);
  /// The user wants to work on other times of the recording's file.
  void excerptWanted(TimeRange times);
  /// The user wants to work on this file, or on these times of it.
  void fileWanted(const Path& path, TimeRange times = {});

 private:
  Document document_;
  ViewState view_;
  Playback playback_{document_, view_};
  Keyboard keyboard_{document_, playback_};
  LiveMeasures measures_{document_};
  Audition audition_{*this};
  MatchController matching_{*this};
  LayerController layers_{*this};
  QString taskName_;
  bool taskEditsNote_ = false;
  Job task_;
};

}  // namespace wavematch::ui
