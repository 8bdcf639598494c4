#pragma once

#include <map>

#include "ui/controllers/adjuster.h"
#include "ui/controllers/task_queue.h"

namespace wavematch::ui {

/// The second sound of a morph, and how far the note goes toward it. A morph is one of the adjustments. When
/// those start again after another edit, the second sound and the ticks stay, at an amount of 0.
class MorphController : public QObject {
  Q_OBJECT

 public:
  MorphController(Adjuster& adjusting, TaskQueue& tasks);

  /// A project, or a recording, which is matched first.
  void choose(const Path& path);
  /// Takes the morph out of the note, and forgets the second sound.
  void remove();

  const Morphing& morph() const { return morph_; }
  /// Of the second sound's file; empty if there is none.
  QString name() const;
  /// Whether the amount is a curve along the note.
  bool isDrawn() const { return morph_.toward && morph_.amount.size() > 1; }

  /// While it is `held`, the changes are one undo step.
  void setAmount(const Curve& amount, bool held);
  void setDrawn(bool drawn);
  void setTraits(MorphedTraits traits);

 signals:
  void changed();
  /// A second sound has been read.
  void chosen();

 private:
  void apply(const QString& name, Morphing morph, bool held);
  void followAdjustments();

  Adjuster* adjusting_;
  TaskQueue* tasks_;
  Morphing morph_;
  std::map<const Note*, QString> names_;  ///< Undo may bring back an earlier second sound.
};

}  // namespace wavematch::ui
