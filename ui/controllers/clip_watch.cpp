#include "ui/controllers/clip_watch.h"

#include "core/workflow/clipping.h"

namespace wavematch::ui {
namespace {

constexpr Decibels kLeastWorseClipping = 0.1;

}  // namespace

ClipWatch::ClipWatch(Document& document, Messages& messages)
    : document_(&document), job_(messages.failureOf(tr("The check for clipping"))) {
  connect(&document, &Document::opened, this, [this] {
    job_.cancel();
    checked_ = {};
    peak_.reset();
    emit changed(false);
  });
  connect(&document, &Document::historyChanged, this, &ClipWatch::check);
}

QString ClipWatch::warning() const {
  return peak_ ? tr("The note clips: its peak is %L1 dB over full scale.")
                     .arg(std::ceil(10 * decibelsOfGain(*peak_)) / 10, 0, 'f', 1)
               : QString();
}

void ClipWatch::check() {
  if (!document_->isOpen() || document_->inGesture() || document_->note() == checked_) {
    return;
  }
  checked_ = document_->note();
  turnsDown_ = false;
  job_.start([note = checked_](Progress&) { return clippingPeakOf(note); },
             [this](std::optional<double> peak) {
               const std::optional<double> before = std::exchange(peak_, peak);
               emit changed(peak && (!before || decibelsOfGain(*peak / *before) > kLeastWorseClipping));
               if (std::exchange(turnsDown_, false) && peak) {
                 document_->edit(tr("Turn Down"), withPeakTurnedDown(checked_, *peak));
               }
             });
}

void ClipWatch::turnDown() {
  turnsDown_ = job_.running();
  if (!turnsDown_ && peak_) {
    document_->edit(tr("Turn Down"), withPeakTurnedDown(checked_, *peak_));
  }
}

}  // namespace wavematch::ui
