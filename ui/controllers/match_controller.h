#pragma once

#include "core/model/layers.h"
#include "core/workflow/matching.h"
#include "ui/controllers/task_queue.h"
#include "ui/controllers/wave_renderer.h"

namespace wavematch::ui {

/// The automatic help with matching, and its settings. Each step is a task, and one undo step.
class MatchController : public QObject {
  Q_OBJECT

 public:
  MatchController(Document& document, ViewState& view, WaveRenderer& waves, TaskQueue& tasks,
                  Messages& messages);

  Aim aim() const { return options_.aim; }
  void setAim(Aim aim);
  /// How far a match of the whole note goes. It rises with the layers that the note is given.
  Layers depth() const { return depth_; }
  Layers chosenDepth() const { return chosenDepth_; }
  void setDepth(Layers depth);
  MatchParts parts() const { return options_.parts; }
  void setParts(MatchParts parts);
  /// A limit, or `kPointsAsNeeded`.
  Index points() const { return options_.points; }
  /// Whether a marked range confines the help.
  bool keepsToRange() const { return keepsToRange_; }
  void setKeepsToRange(bool keeps);
  const LayerOptions& layerOptions() const { return layerOptions_; }
  void setPartialPoints(Index points) { layerOptions_.partialPoints = points; }
  void setNoisePoints(Index points) { layerOptions_.noisePoints = points; }

  void autoMatch() { autoMatch(parts()); }
  void autoMatch(MatchParts parts);
  void polish();
  void addBestPoint();
  /// Shows the worst mismatch, and on each further call the next worst.
  void goToWorstMismatch();

  /// Matches again with this many points, as a preview. While `held`, all of it stays one undo step.
  void slidePoints(Index points, bool held);
  bool sliding() const { return slide_.has_value(); }

 signals:
  void optionsChanged();
  void matched();
  /// The user has taken up the offer of a layer.
  void layerWanted(Part part);

 private:
  struct Slide {
    Note start;
    std::uint64_t gesture = 0;
    Index shownPoints = 0;
    bool held = false;
    QString tooFewPoints{};
    std::shared_ptr<const Recording>
        padded{};  ///< To the length of a note that has grown. The first match makes it.
  };

  /// Read when a step is asked for, since it may wait while the user marks the next range.
  MatchOptions options() const;
  /// For the note as it is now, given what `options` were when the step was asked for.
  std::pair<Note, MatchRequest> matchFor(Note note, const MatchOptions& options) const;
  /// Adds a task that needs the recording.
  void addFit(const QString& name, TaskQueue::Start start);
  void continueSlide();
  /// Tells why the match fell short, or takes back an earlier word on that.
  void advise(const QString& advice, const QString& tooFewPoints);

  Document* document_;
  ViewState* view_;
  WaveRenderer* waves_;
  TaskQueue* tasks_;
  Messages* messages_;
  MatchOptions options_{.points = kPointsAsNeeded};
  LayerOptions layerOptions_;
  Layers chosenDepth_ = Layers::Cycle;
  Layers depth_ = Layers::Cycle;
  bool keepsToRange_ = true;
  bool advised_ = false;
  Index mismatchRank_ = 0;
  std::optional<Slide> slide_;
  Job slideJob_;
};

}  // namespace wavematch::ui
