#include "ui/panels/recorded_cycle.h"

#include <QEvent>

#include "core/match/cycle/starting_note.h"
#include "core/match/cycle_points/taken_cycle.h"
#include "core/model/curve_peak.h"
#include "core/model/cycle_course.h"
#include "ui/document/editing.h"

namespace wavematch::ui {
namespace {

constexpr int kPlayingPauseMs = 60;
constexpr int kDraggingPauseMs = 33;  // What is dragged comes first.

}  // namespace

RecordedCycle::RecordedCycle(const Document& document, const ViewState& view, QWidget* viewer)
    : QObject(viewer), document_(&document), view_(&view), viewer_(viewer) {
  viewer->installEventFilter(this);
  pause_.setSingleShot(true);
  connect(&pause_, &QTimer::timeout, this, &RecordedCycle::refresh);
  wavePause_.setSingleShot(true);
  connect(&wavePause_, &QTimer::timeout, this, &RecordedCycle::ownWaveChanged);
  connect(&document, &Document::noteChanged, this, [this] {
    if (!document_->inGesture()) {
      emit ownWaveChanged();
    } else if (!wavePause_.isActive()) {
      wavePause_.start(kDraggingPauseMs);
    }
  });
  connect(&view, &ViewState::cursorMoved, this, &RecordedCycle::refreshSoon);
  connect(&view, &ViewState::playheadMoved, this, &RecordedCycle::refreshSoon);
  connect(&document, &Document::recordingChanged, this, [this] {
    steadyTime_.reset();
    refreshSoon();
  });
  // What is aimed at must hold still while a bar is dragged toward it.
  connect(&document, &Document::historyChanged, this, &RecordedCycle::refreshSoon);
  connect(&document, &Document::selectionChanged, this, &RecordedCycle::refreshSoon);
  connect(&document, &Document::noteChanged, this,
          [this, source = std::optional<Seconds>(), times = Curve()]() mutable {
            const Note& note = document_->note();
            const bool moved = std::exchange(times, note.cyclePoints.times()) != note.cyclePoints.times();
            if (std::exchange(source, note.cycle.sourceTime) != note.cycle.sourceTime || moved) {
              refreshSoon();
            }
          });
}

std::optional<Index> RecordedCycle::point() const {
  const Curve& times = document_->note().cyclePoints.times();
  const Index last = times.countUpTo(time_) - 1;
  const std::optional<Index> selected = selectedCyclePoint(*document_);
  return selected || last < 0 || times[last].time != time_ ? selected : last;
}

Harmonics RecordedCycle::ownWave() const {
  const Note& note = document_->shown().mono;
  const std::optional<Index> index = point();
  return index ? note.cyclePoints[*index].harmonics : soundingCycleAt(note, time_);
}

bool RecordedCycle::eventFilter(QObject* /*watched*/, QEvent* event) {
  if (event->type() == QEvent::Show) {
    refreshSoon();
  }
  return false;
}

void RecordedCycle::refreshSoon() {
  if (!pause_.isActive()) {
    const int idle = document_->inGesture() ? kDraggingPauseMs : 0;
    pause_.start(view_->playhead() ? kPlayingPauseMs : idle);
  }
}

Seconds RecordedCycle::wantedTime() {
  const Note& note = document_->note();
  if (const auto index = selectedCyclePoint(*document_)) {
    return note.cyclePoints[*index].time;
  }
  if (view_->playhead() || view_->cursor() > 0) {
    return view_->playhead().value_or(view_->cursor());
  }
  if (!steadyTime_ && !note.cycle.sourceTime && document_->recording()) {
    steadyTime_ = steadyTimeOf(*document_->state().recording);
  }
  const Seconds time = note.cycle.sourceTime.value_or(steadyTime_.value_or(peakPointOf(note.amplitude).time));
  const auto distance = [time](const Point& point) { return std::abs(point.time - time); };
  return note.cyclePoints.empty() ? time
                                  : std::ranges::min(note.cyclePoints.times().points(), {}, distance).time;
}

void RecordedCycle::refresh() {
  if (!viewer_->isVisible()) {
    return;
  }
  harmonics_.clear();
  time_ = wantedTime();
  const auto& recording = document_->recording();
  Note bare = upToLayer(document_->shown().mono, Layers::Cycle);
  if (recording && !bare.cyclePoints.empty()) {
    harmonics_ = fittedInPlaceOf(recordedWaveAt(*recording, bare, time_), ownWave());
  } else if (recording) {
    bare.cycle.sourceTime.reset();
    const Cycle taken = withCycleFrom(bare, *recording, time_).cycle;
    harmonics_ = taken.sourceTime ? taken.harmonics : Harmonics();
  }
  emit changed();
}

}  // namespace wavematch::ui
