#pragma once

#include <QWidget>

#include "ui/controllers/messages.h"
#include "ui/controllers/task_queue.h"
#include "ui/document/document.h"

namespace wavematch::ui {

/// Where the cycle comes from, and what we take its pitch to be. Each step is a task, and one undo step.
class CycleController : public QObject {
 public:
  CycleController(Document& document, TaskQueue& tasks, Messages& messages);

  /// Takes the recording's period around `time`, or with no time its steadiest one.
  void takeFromRecording(std::optional<Seconds> time);
  /// Adds a cycle point with the recording's wave, and selects it. This is no task.
  void addPoint(Seconds time);
  /// Says so if the point's wave could not be laid on the recording's.
  void remarkOnPoint(Seconds time);
  /// Asks for a single-cycle file, and gives it to the selected cycle point, or else makes it the one cycle.
  void chooseFile(QWidget* parent);

  void correctPitchBy(double ratio);
  void correctPitchTo(Hertz pitch);
  /// `text` is as typed: "440", or "A4" for that key in the recording's own tuning.
  void correctPitchTo(const QString& text);

 private:
  /// A run of corrections, with no other edit between them. Each starts from the note before the run, so
  /// going back to a pitch gives back what the note was at that pitch.
  struct Corrections {
    EditState before;
    Note after;
  };

  enum class Given : std::uint8_t { Pitch, Key };

  void replaceCycle(const QString& name, Note note);
  void correctPitch(Hertz pitch, Given given, Job& job);

  Document* document_;
  TaskQueue* tasks_;
  Messages* messages_;
  std::optional<Corrections> corrections_;
};

}  // namespace wavematch::ui
