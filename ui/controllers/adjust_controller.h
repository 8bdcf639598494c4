#pragma once

#include <QTimer>
#include <deque>

#include "core/adjust/morph/morph_memory.h"
#include "ui/controllers/adjuster.h"
#include "ui/controllers/messages.h"
#include "ui/document/document.h"
#include "ui/document/view_state.h"

namespace wavematch::ui {

/// The controls of the Adjust tab. They always start from the note as it was before the first of them moved,
/// so moving one back loses nothing. Any other edit makes its result the new start.
///
/// Another length or pitch sets the recording aside, in the same undo step.
class AdjustController : public Adjuster {
 public:
  AdjustController(Document& document, ViewState& view, Messages& messages);

  Adjustments settings() const override { return slide_ ? slide_->wanted : stage_.settings; }
  bool isNeutral() const override;
  /// At which the length and the pitch are unchanged.
  Seconds ownDuration() const { return stage_.ownDuration; }
  Hertz ownPitch() const { return stage_.start.cycle.frequency; }

  void change(const QString& name, Adjustments wanted, bool held) override;
  void reset() override;
  bool hasOvertones() const override { return !document_->note().overtones.empty(); }
  bool hasWidth() const override { return document_->note().right.has_value(); }
  void setWatched(bool watched) override;
  const std::optional<Readings>& readings() const override { return readings_; }
  void readSecondSound(const Path& path, Job& job, SecondSoundRead done) override;

  /// Calls `next` once a control that has been let go is part of the note, which may be at once.
  void whenSettled(const std::function<void()>& next);

  bool busy() const { return slide_.has_value() || (watched_ && (readingsStale_ || measuring_.running())); }

 private:
  struct Stage {
    Note start{};
    Adjustments settings{};
    Note result{};
    Seconds ownDuration = 0;
    EditState recorded{};  ///< The last state that was not retimed, for its recording.
    std::optional<Note>
        basis{};  ///< The start, morphed or shortened: the other controls find another attack and rate in it.
  };

  struct Slide {
    QString name;
    Adjustments wanted;
    std::uint64_t gesture = 0;
    bool held = false;
  };

  static Stage stageFor(Stage stage, const Adjustments& settings, MorphMemory& memory);

  void continueSlide();
  void followFades(bool held);
  /// Fits the view to the note's length. The range is cut off at the note's end, and grows back with it.
  void showRange();
  Stage presentStage() const;
  void tellOfRecording();
  /// Finds where the controls stood for the note and range that there now are.
  void followDocument();
  void measure();

  Document* document_;
  ViewState* view_;

  Messages* messages_;
  TimeRange marked_;  ///< As the user left it.
  bool showingRange_ = false;
  bool recordingAside_ = false;
  bool noticeShown_ = false;
  Stage stage_;
  std::deque<Stage> pastStages_;  ///< The newest first, for undo and redo.
  std::optional<Slide> slide_;
  std::optional<Readings> readings_;
  bool watched_ = false;
  bool readingsStale_ = true;
  std::shared_ptr<MorphMemory> memory_ = std::make_shared<MorphMemory>();  ///< For `adjusting_`'s thread.
  QTimer pause_;
  Job adjusting_;
  Job measuring_;
};

}  // namespace wavematch::ui
