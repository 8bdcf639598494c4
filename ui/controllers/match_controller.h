#pragma once

#include "core/model/layers.h"
#include "core/workflow/matching.h"
#include "core/workflow/shortfall.h"
#include "ui/controllers/task_queue.h"
#include "ui/controllers/wave_renderer.h"
#include "ui/widgets/match_depth.h"

namespace wavematch::ui {

/// The automatic help with matching, and its settings. Each step is a task, and one undo step.
class MatchController : public QObject {
  Q_OBJECT

 public:
  MatchController(Document& document, ViewState& view, WaveRenderer& waves, TaskQueue& tasks,
                  Messages& messages);

  Aim aim() const { return options_.aim; }
  void setAim(Aim aim);
  /// How far a match of the whole note goes. It rises with the cycle points and the layers that the note is
  /// given.
  Depth depth() const { return depth_; }
  Depth chosenDepth() const { return chosenDepth_; }
  void setDepth(Depth depth);
  MatchParts parts() const { return options_.parts; }
  void setParts(MatchParts parts);
  /// A limit, or `kPointsAsNeeded`.
  Index points() const { return options_.points; }
  /// Whether a marked range confines the help.
  bool keepsToRange() const { return keepsToRange_; }
  void setKeepsToRange(bool keeps);
  const LayerOptions& layerOptions() const { return layerOptions_; }
  void setPartialPoints(Index points);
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

  /// Offers to fit the overtones again with more points.
  void offerMorePoints(const PointsShortfall& shortfall);

 signals:
  void optionsChanged();
  void matched();
  /// A match has come so close that the pitch is no longer in doubt.
  void pitchConfirmed();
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
  void advise(const QString& advice, const QString& tooFewPoints, bool underFundamental);
  void post(const QString& advice, const std::vector<Offer>& offers);
  /// What would take the note further, the smallest step first.
  std::vector<Offer> deeperOffers();

  Document* document_;
  ViewState* view_;
  WaveRenderer* waves_;
  TaskQueue* tasks_;
  Messages* messages_;
  MatchOptions options_{.points = kPointsAsNeeded, .shape = AmplitudeShape::Any};
  LayerOptions layerOptions_;
  Depth chosenDepth_ = Depth::OneCycle;
  Depth depth_ = Depth::OneCycle;
  bool keepsToRange_ = true;
  std::optional<Note> advised_;  ///< The note that the notice is about.
  Index mismatchRank_ = 0;
  std::optional<Slide> slide_;
  Job slideJob_;
};

}  // namespace wavematch::ui
