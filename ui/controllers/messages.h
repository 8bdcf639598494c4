#pragma once

#include <QObject>

#include "ui/document/job.h"
#include "ui/widgets/notice_bar.h"

namespace wavematch::ui {

/// What the editor tells the user. The window decides where each kind is shown.
class Messages : public QObject {
  Q_OBJECT

 public:
  /// For a job that nobody waits for. `what` is its result: "The measures".
  Job::Failed failureOf(const QString& what) {
    return
        [this, what](const QString& cause) { emit notice(tr("%1 could not be made. %2").arg(what, cause)); };
  }

 signals:
  /// Shown briefly.
  void remark(const QString& text);
  /// Shown until it is dismissed. An empty one dismisses the last.
  void notice(const QString& text);
  /// A notice with buttons.
  void offer(const QString& text, const std::vector<Offer>& offers);
  /// Something that the user asked for has failed.
  void error(const QString& text);
};

}  // namespace wavematch::ui
