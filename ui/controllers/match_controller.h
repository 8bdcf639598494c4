#pragma once

#include "core/match/auto_match.h"
#include "ui/controllers/job.h"

namespace wavematch::ui {

class Session;

/// The automatic help with matching. Each step runs in the background and is one undo step.
class MatchController : public QObject {
  Q_OBJECT

 public:
  explicit MatchController(Session& session);

  Aim aim() const { return options_.aim; }
  void setAim(Aim aim);
  MatchParts parts() const { return options_.parts; }
  void setParts(MatchParts parts);
  Index points() const { return options_.points; }
  /// Whether a marked range confines the help.
  bool keepsToRange() const { return keepsToRange_; }
  void setKeepsToRange(bool keeps);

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

 private:
  struct Slide {
    Note start;
    std::uint64_t gesture = 0;
    Index shownPoints = 0;
    bool held = false;
  };

  MatchOptions options() const;
  void continueSlide();

  Session* session_;
  MatchOptions options_;
  bool keepsToRange_ = true;
  Index mismatchRank_ = 0;
  std::optional<Slide> slide_;
  Job slideJob_;
};

}  // namespace wavematch::ui
