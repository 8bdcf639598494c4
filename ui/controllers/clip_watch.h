#pragma once

#include "ui/controllers/messages.h"
#include "ui/document/document.h"

namespace wavematch::ui {

/// Finds out after each edit whether the note passes full scale.
class ClipWatch : public QObject {
  Q_OBJECT

 public:
  ClipWatch(Document& document, Messages& messages);

  /// What to tell the user; empty if the note does not clip.
  QString warning() const;
  bool upToDate() const { return !job_.running(); }
  /// One undo step, made as soon as the peak is known.
  void turnDown();

 signals:
  /// `worse` if it has begun to clip, or clips more than it did.
  void changed(bool worse);

 private:
  void check();

  Document* document_;
  Note checked_;
  std::optional<double> peak_;
  bool turnsDown_ = false;
  Job job_;
};

}  // namespace wavematch::ui
