#pragma once

#include "core/workflow/tracing.h"
#include "ui/controllers/playback.h"
#include "ui/controllers/task_queue.h"

namespace wavematch::ui {

/// Attack-decay curves tried by ear. A chosen curve is heard in place of the note's own amplitude; the
/// document changes only when it is applied. Curves are traced in the background, the chosen one first.
class Audition : public QObject {
  Q_OBJECT

 public:
  Audition(Document& document, Playback& playback, TaskQueue& tasks, Messages& messages);

  /// Curves are traced only while someone looks. Going inactive ends the audition.
  void setActive(bool active);
  bool busy() const { return job_.running(); }

  /// Indices count as in `envelopeMethods`. Null until the first tracing.
  const TracedCurve* traced(Index method) const { return methods_.at(method).curve.get(); }
  const TracedCurve* chosenCurve() const { return chosen_ ? traced(*chosen_) : nullptr; }
  std::optional<Index> chosen() const { return chosen_; }
  void choose(std::optional<Index> method);
  /// To the next listed method, or the one before, and round again.
  void step(int direction);

  /// Four unlike methods, of which the first gives way to one that comes clearly closer; or all on request.
  /// One that is chosen or stays drawn is always listed.
  bool isListed(Index method) const;
  bool listsAll() const { return listsAll_; }
  void setListsAll(bool all);
  /// The one with the lowest level error, once all have been traced. The first wins a near tie.
  std::optional<Index> closest() const;

  /// All that tracing a method's curve reads, as things stand.
  TraceRequest requestFor(Index method) const;

  bool staysDrawn(Index method) const { return methods_.at(method).staysDrawn; }
  void setStaysDrawn(Index method, bool stays);
  const SettingValues& values(Index method) const { return methods_.at(method).values; }
  void setValue(Index method, Index setting, double value);

  /// The formula of the chosen curve, if it has one that can be dragged. It is ahead of `chosenCurve`.
  std::optional<Formula> chosenFormula() const;
  const std::optional<Formula>& byHand(Index method) const { return methods_.at(method).byHand; }
  /// With nothing, the method fits its formula again.
  void setByHand(Index method, std::optional<Formula> shape);

  /// Makes the chosen curve's change from `before` a step that can be undone. Such steps last until another
  /// curve is chosen or the note is edited.
  void rememberShaping(std::optional<Formula> before);
  QUndoStack& shapings() { return shapings_; }

  const Reshaping& reshaping() const { return reshaping_; }
  void setReshaping(const Reshaping& reshaping);
  bool usesLower() const { return usesLower_; }
  void setUsesLower(bool uses);

  /// Takes the curves from another recording or project; with an empty path, from the note's own again.
  void borrowFrom(const Path& path);
  const Path& lender() const { return lender_; }

  Index points() const { return points_; }
  void setPoints(Index points) { points_ = points; }
  /// Turns the chosen curve into amplitude points, in one undo step.
  void apply();

 signals:
  /// Any of the above.
  void changed();
  /// A curve was chosen, so the panel should be in sight.
  void wanted();

 private:
  struct Method {
    SettingValues values;
    bool staysDrawn = false;
    bool stale = true;
    std::uint64_t revision = 0;
    std::optional<Formula> byHand{};
    std::shared_ptr<const TracedCurve> curve{};
  };

  void followNote();
  void invalidate();
  void revise(Index method);
  void traceNext();
  void announce();

  Document* document_;
  Playback* playback_;
  TaskQueue* tasks_;
  std::vector<Method> methods_;
  std::optional<Index> chosen_;
  Reshaping reshaping_;
  bool usesLower_ = false;
  bool active_ = false;
  bool listsAll_ = false;
  Index points_ = 24;
  Path lender_;
  std::shared_ptr<const Recording> borrowed_;
  Note seen_;
  QUndoStack shapings_;
  Job job_;
};

}  // namespace wavematch::ui
