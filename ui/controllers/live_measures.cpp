#include "ui/controllers/live_measures.h"

#include <QElapsedTimer>

#include "core/analysis/measures/stereo_measures.h"
#include "core/synth/synth.h"

namespace wavematch::ui {
namespace {

// Numbers that change faster cannot be read. In a drag the picture needs the processor more, so there
// the pause grows with the work.
constexpr int kLeastPauseMs = 60;
constexpr int kPausePerWork = 20;
constexpr int kMostWorkMs = 1000;

}  // namespace

LiveMeasures::LiveMeasures(Document& document, Messages& messages)
    : document_(&document), job_(messages.failureOf(tr("The measures"))) {
  pause_.setSingleShot(true);
  connect(&pause_, &QTimer::timeout, this, &LiveMeasures::measure);
  connect(&document, &Document::playedNoteChanged, this, &LiveMeasures::invalidate);
  connect(&document, &Document::historyChanged, this, [this] {
    if (pause_.isActive()) {
      pauseThenMeasure();
    }
  });
  connect(&document, &Document::recordingChanged, this,
          [this, seen = std::weak_ptr<const Recording>()]() mutable {
            const auto& recording = document_->state().recording;
            if (std::exchange(seen, recording).lock() == recording && recording) {
              return;  // Only another channel is shown.
            }
            job_.cancel();
            latest_.reset();
            pitchGap_.reset();
            invalidate();
            emit changed();
          });
}

void LiveMeasures::invalidate() {
  stale_ = document_->recording() != nullptr;
  if (stale_ && !job_.running() && !pause_.isActive()) {
    pauseThenMeasure();
  }
}

void LiveMeasures::pauseThenMeasure() {
  pause_.start(std::max(kLeastPauseMs, document_->inGesture() ? kPausePerWork * lastWorkMs_ : 0));
}

void LiveMeasures::measure() {
  if (!std::exchange(stale_, false)) {
    return;
  }
  QElapsedTimer clock;
  clock.start();
  job_.start(
      [note = document_->playedNote(), recording = document_->state().recording](Progress&) {
        const Sound sound = renderChannels(note);
        const std::optional<PitchGap> gap = pitchGapOfChannels(*recording, note, sound);
        return std::pair(compareChannels(*recording, sound), gap);
      },
      [this, clock](const std::pair<Measures, std::optional<PitchGap>>& result) {
        const Measures& measures = result.first;
        pitchGap_ = result.second;
        lastWorkMs_ = static_cast<int>(std::min<qint64>(clock.elapsed(), kMostWorkMs));
        latest_ = std::isnan(measures.match) ? std::nullopt : std::optional(measures);
        if (stale_) {
          pauseThenMeasure();
        }
        emit changed();
      });
}

}  // namespace wavematch::ui
