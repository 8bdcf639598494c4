#include "ui/window/session.h"

namespace wavematch::ui {

Session::Session() {
  const auto resetView = [this] { view_.reset(document_.note().duration(), document_.note().sampleRate); };
  connect(&document_, &Document::opened, this, resetView);
  connect(&document_, &Document::recordingChanged, this, [this, resetView] {
    if (document_.isOpen() && view_.duration() != document_.note().duration()) {
      resetView();
    }
  });
  // A longer decay makes the same note grow.
  connect(&document_, &Document::noteChanged, this, [this] {
    if (document_.isOpen() && view_.duration() != document_.note().duration()) {
      view_.setDuration(document_.note().duration());
    }
  });
  connect(&document_, &Document::contentChanged, &tasks_, &TaskQueue::stopEdits);
  connect(&tasks_, &TaskQueue::editStarting, &document_, &Document::cancelGesture);
  connect(&tasks_, &TaskQueue::interrupted, &messages_, &Messages::remark);
}

}  // namespace wavematch::ui
