#include "ui/lanes/stroke.h"

namespace wavematch::ui {
namespace {

constexpr double kPixelsToReachEnd = 8;

}  // namespace

Drag Stroke::begin(const Pointer& pressed, const Subject& subject) {
  startMap_ = lane_->map();
  last_ = pressed.position;
  return {[this, subject](const Pointer& moved) {
            snapped_ = subject.snaps(moved);
            extendTo(moved.position);
            lane_->redraw(Plot::Layer::Overlay);
          },
          [this, subject] {
            strokes_->lay(subject.curve, samplesOf(subject), snapped_);
            clear();
          },
          [this] { clear(); }};
}

void Stroke::extendTo(QPointF position) {
  const PlotMap plot = lane_->map();
  const QPointF to(
      startMap_.xOf(plot.valueAtX(std::clamp(position.x(), plot.area.left(), plot.area.right()))),
      position.y());
  const Index first = nearestWhole(last_.x());
  const Index steps = nearestWhole(to.x()) - first;
  for (Index step = 0; step <= std::abs(steps); ++step) {
    const double y =
        steps == 0 ? to.y() : std::lerp(last_.y(), to.y(), static_cast<double>(step) / std::abs(steps));
    heights_[steps < 0 ? first - step : first + step] = std::clamp(y, plot.area.top(), plot.area.bottom());
  }
  last_ = to;
}

std::vector<StrokeSample> Stroke::samplesOf(const Subject& subject) const {
  std::vector<StrokeSample> samples;
  for (const auto& [x, y] : heights_) {
    if (const Seconds time = startMap_.valueAtX(x); time >= 0 && time <= subject.duration) {
      const double value = subject.valueAtY(y);
      const double pixel =
          std::max(std::abs(subject.valueAtY(y - 1) - value), std::abs(subject.valueAtY(y + 1) - value));
      samples.push_back({time, std::clamp(value, 0.0, kHighestGain), pixel});
    }
  }
  // Nobody stops on the note's very end.
  const Seconds reach = kPixelsToReachEnd / startMap_.xScale();
  if (samples.size() > 1 && samples.front().time < reach) {
    samples.front().time = 0;
  }
  if (samples.size() > 1 && samples.back().time > subject.duration - reach) {
    samples.back().time = subject.duration;
  }
  return samples;
}

void Stroke::clear() {
  heights_.clear();
  lane_->redraw(Plot::Layer::Overlay);
}

void Stroke::paint(QPainter& painter) const {
  if (heights_.empty()) {
    return;
  }
  const PlotMap plot = lane_->map();
  const Colours colours = lane_->colours();
  QPolygonF line;
  for (const auto& [x, y] : heights_) {
    line << QPointF(plot.xOf(startMap_.valueAtX(x)), y);
  }
  // A snapped stroke only says which stretch to follow.
  if (snapped_) {
    painter.fillRect(
        QRectF(QPointF(line.first().x(), plot.area.top()), QPointF(line.last().x(), plot.area.bottom())),
        withAlpha(colours.recording, 0.18F));
  }
  painter.setPen(QPen(snapped_ ? withAlpha(colours.text, 0.35F) : colours.text, 1));
  painter.drawPolyline(line);
  if (!snapped_) {
    painter.drawPolyline(line.translated(0, 1));  // A wide pen would be slow.
  }
}

}  // namespace wavematch::ui
