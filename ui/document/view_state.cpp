#include "ui/document/view_state.h"

namespace wavematch::ui {
namespace {

constexpr double kFewestSamples = 16;

}  // namespace

Fades withFadeSet(Fades fades, std::optional<Seconds> Fades::* fade, Seconds length, TimeRange range) {
  (fades.*fade).reset();
  length = std::min(length, range.length() - fades.in.value_or(0) - fades.out.value_or(0));
  if (length > 0) {
    fades.*fade = length;
  }
  return fades;
}

void ViewState::reset(Seconds duration, int sampleRate) {
  duration_ = std::max(duration, 1.0 / sampleRate);
  shortest_ = std::min(duration_, kFewestSamples / sampleRate);
  setRange({});
  setCursor(0);
  fit();
}

void ViewState::setDuration(Seconds duration) {
  const bool seenWhole = visible_.length() >= duration_;
  duration_ = duration;
  shortest_ = std::min(shortest_, duration);
  setVisible(seenWhole ? whole() : visible_);
  if (range_.end > duration) {
    setRange(range_.start < duration ? TimeRange{range_.start, duration} : TimeRange{});
  }
  if (cursor_ > duration) {
    setCursor(0);
  }
}

TimeRange ViewState::whole() const {
  return {-0.012 * duration_, 1.012 * duration_};
}

Seconds ViewState::clampedLength(Seconds length) const {
  return std::clamp(length, shortest_, whole().length());
}

void ViewState::setVisible(TimeRange range) {
  const Seconds length = clampedLength(range.length());
  const Seconds margin = std::min(-whole().start, 0.2 * length);
  const Seconds start = std::max(-margin, std::min(range.start, duration_ + margin - length));
  visible_ = {start, start + length};
  emit axesChanged();
}

void ViewState::zoom(double factor, Seconds anchor) {
  const Seconds length = clampedLength(visible_.length() / factor);
  const Seconds start = anchor - (anchor - visible_.start) * length / visible_.length();
  setVisible({start, start + length});
}

void ViewState::pan(Seconds step) {
  setVisible({visible_.start + step, visible_.end + step});
}

void ViewState::reveal(Seconds time) {
  if (!visible_.contains(time)) {
    pan(time - (visible_.start + visible_.end) / 2);
  }
}

void ViewState::fit() {
  verticalZoom_ = 1;
  setVisible(whole());
}

void ViewState::setVerticalZoom(double zoom) {
  verticalZoom_ = std::clamp(zoom, 0.125, 4096.0);
  emit axesChanged();
}

void ViewState::setRange(TimeRange range, Fades fades) {
  range = {std::clamp(range.start, 0.0, duration_), std::clamp(range.end, 0.0, duration_)};
  range_ = range.empty() ? TimeRange{} : range;
  setFades(fades);
  emit rangeChanged();
}

void ViewState::setFades(Fades fades) {
  if (const Fades before = std::exchange(fades_, range_.empty() ? Fades() : fades); before != fades_) {
    emit fadesChanged();
  }
}

void ViewState::moveFades(Fades fades, bool held) {
  setFades(fades);
  emit fadesMoved(held);
}

void ViewState::setCursor(Seconds time) {
  cursor_ = std::clamp(time, 0.0, duration_);
  emit cursorMoved();
}

void ViewState::setPlayhead(std::optional<Seconds> time) {
  if (std::exchange(playhead_, time) != time) {
    emit playheadMoved();
  }
}

void ViewState::setMode(EditMode mode) {
  if (std::exchange(mode_, mode) != mode) {
    emit optionsChanged();
  }
}

void ViewState::setSnapping(bool snapping) {
  snapping_ = snapping;
  emit optionsChanged();
}

void ViewState::setStacked(bool stacked) {
  stacked_ = stacked;
  emit optionsChanged();
}

void ViewState::setDecibels(bool decibels) {
  decibels_ = decibels;
  setVerticalZoom(1);
  emit optionsChanged();
}

}  // namespace wavematch::ui
