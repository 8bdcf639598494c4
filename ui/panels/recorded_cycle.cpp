#include "ui/panels/recorded_cycle.h"

#include <QEvent>

#include "core/match/cycle/starting_note.h"

namespace wavematch::ui {
namespace {

constexpr int kPlayingPauseMs = 60;

}  // namespace

RecordedCycle::RecordedCycle(const Document& document, const ViewState& view, QWidget* viewer)
    : QObject(viewer), document_(&document), view_(&view), viewer_(viewer) {
  viewer->installEventFilter(this);
  pause_.setSingleShot(true);
  connect(&pause_, &QTimer::timeout, this, &RecordedCycle::refresh);
  connect(&view, &ViewState::cursorMoved, this, &RecordedCycle::refreshSoon);
  connect(&view, &ViewState::playheadMoved, this, &RecordedCycle::refreshSoon);
  connect(&document, &Document::recordingChanged, this, [this] {
    steadyTime_.reset();
    refreshSoon();
  });
  // What is aimed at must hold still while a bar is dragged toward it.
  connect(&document, &Document::historyChanged, this, &RecordedCycle::refreshSoon);
  connect(&document, &Document::noteChanged, this, [this, source = std::optional<Seconds>()]() mutable {
    if (std::exchange(source, document_->note().cycle.sourceTime) != document_->note().cycle.sourceTime) {
      refreshSoon();
    }
  });
}

bool RecordedCycle::eventFilter(QObject* /*watched*/, QEvent* event) {
  if (event->type() == QEvent::Show) {
    refreshSoon();
  }
  return false;
}

void RecordedCycle::refreshSoon() {
  if (!pause_.isActive()) {
    pause_.start(view_->playhead() ? kPlayingPauseMs : 0);
  }
}

Seconds RecordedCycle::wantedTime() {
  if (view_->playhead() || view_->cursor() > 0) {
    return view_->playhead().value_or(view_->cursor());
  }
  if (const auto source = document_->note().cycle.sourceTime) {
    return *source;
  }
  if (!steadyTime_) {
    steadyTime_ = steadyTimeOf(*document_->state().recording);
  }
  return *steadyTime_;
}

void RecordedCycle::refresh() {
  if (!viewer_->isVisible()) {
    return;
  }
  harmonics_.clear();
  if (const auto& recording = document_->recording()) {
    time_ = wantedTime();
    Note bare = upToLayer(document_->shown().mono, Layers::Cycle);
    bare.cycle.sourceTime.reset();
    const Cycle taken = withCycleFrom(bare, *recording, time_).cycle;
    harmonics_ = taken.sourceTime ? taken.harmonics : Harmonics();
  }
  emit changed();
}

}  // namespace wavematch::ui
