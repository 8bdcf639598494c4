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
  job_.start([note = document_->heardNote(),
              recording = document_->recording()](Progress&) { return compare(*recording, render(note)); },
             [this](const Measures& measures) {
               latest_ = std::isnan(measures.match) ? std::nullopt : std::optional(measures);
               if (stale_) {
                 pause_.start();
               }
               emit changed();
             });
}

}  // namespace wavematch::ui
