#include "ui/document/live_measures.h"

#include "core/synth/synth.h"

namespace wavematch::ui {

LiveMeasures::LiveMeasures(Document& document) : document_(&document) {
  // Numbers that change faster cannot be read, and would take the processor from the picture.
  pause_.setInterval(60);
  pause_.setSingleShot(true);
  connect(&pause_, &QTimer::timeout, this, &LiveMeasures::measure);
  connect(&document, &Document::noteChanged, this, &LiveMeasures::invalidate);
  connect(&document, &Document::recordingChanged, this, [this] {
    job_.cancel();
    yardstick_.reset();
    latest_.reset();
    invalidate();
    emit changed();
  });
}

void LiveMeasures::invalidate() {
  stale_ = document_->recording() != nullptr;
  if (stale_ && !job_.running() && !pause_.isActive()) {
    pause_.start();
  }
}

void LiveMeasures::measure() {
  if (!std::exchange(stale_, false)) {
    return;
  }
  job_.start(
      [note = document_->note(), recording = document_->recording(), known = yardstick_](Progress&) {
        const auto yardstick = known ? known : std::make_shared<const Yardstick>(recording->signal);
        return std::pair(yardstick, yardstick->measure(render(note)));
      },
      [this](const auto& result) {
        yardstick_ = result.first;
        latest_ = yardstick_->silent() ? std::nullopt : std::optional(result.second);
        if (stale_) {
          pause_.start();
        }
        emit changed();
      });
}

}  // namespace wavematch::ui
