#include "ui/lanes/take_strip.h"

#include "core/model/pitch_name.h"
#include "ui/lanes/lane.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/drawing.h"

namespace wavematch::ui {

TakeStrip::TakeStrip(const Document& document)
    : GesturePlot({Lane::kLeftMargin, 2, Lane::kRightMargin, 4}), document_(&document) {
  setAccessibleName(tr("Notes of the file"));
  setFixedHeight(3 * fontMetrics().height() + 8);
  QLabel* caption = makeText(tr("Whole file"));
  caption->setParent(this);
  caption->setAlignment(Qt::AlignCenter);
  caption->setForegroundRole(QPalette::PlaceholderText);
  caption->setGeometry(0, 0, Lane::kLeftMargin - 4, height());
  hide();
  connect(&document, &Document::recordingChanged, this, [this] {
    const auto& take = document_->state().take;
    if (!take || take->frames != take_->frames) {
      showWhole();
    }
    take_ = take ? take : std::make_shared<const Take>();
    const Extent extent = take_->wave.extent(0, take_->frames);
    fullScale_ = std::max({extent.high, -extent.low, 1e-9F});
    setVisible(!take_->wave.samples().empty());
    redraw();
  });
}

AxisRange TakeStrip::xRange() const {
  return {0, static_cast<double>(std::max<Frames>(1, take_->frames)) / take_->sampleRate};
}

QRectF TakeStrip::bandOf(TimeRange times) const {
  const PlotMap plot = map();
  return {plot.pointOf(times.start, plot.y.high), plot.pointOf(times.end, plot.y.low)};
}

void TakeStrip::paintBackdrop(QPainter& painter) {
  const Colours colour = colours();
  for (const FoundNote& note : take_->notes) {
    const QRectF band = bandOf(note.times);
    const QString name = QString::fromStdString(noteName(note.pitch));
    painter.fillRect(band.adjusted(0, 0, -1, 0), colour.grid);
    painter.setPen(colour.text);
    if (painter.fontMetrics().horizontalAdvance(name) < band.width()) {
      painter.drawText(band, Qt::AlignHCenter | Qt::AlignTop, name);
    }
  }
  const WaveSource wave{take_->frames, take_->sampleRate,
                        [this](Frames begin, Frames end) { return take_->wave.extent(begin, end); }};
  drawWave(painter, map(), wave, 0.01, {withAlpha(colour.recording, 0.6F), 0.7F});
}

void TakeStrip::paintOverlay(QPainter& painter) {
  painter.setPen(QPen(colours().text, 1.5));
  painter.setBrush(withAlpha(colours().selection, 0.25F));
  painter.drawRect(
      bandOf(dragged_.empty() ? timesInTake(document_->state()) : dragged_).adjusted(0, 1, 0, -1));
}

Seconds TakeStrip::timeAt(const Pointer& pointer) const {
  return std::clamp(map().valueAtX(pointer.position.x()), 0.0, xRange().high);
}

const FoundNote* TakeStrip::noteAt(const Pointer& pointer) const {
  const auto found = std::ranges::find_if(
      take_->notes, [&](const FoundNote& note) { return note.times.contains(timeAt(pointer)); });
  return found == take_->notes.end() ? nullptr : &*found;
}

Hint TakeStrip::hintAt(const Pointer& pointer) {
  if (const FoundNote* note = noteAt(pointer)) {
    return {tr("Click to open this %1, at %L2 s of the file. Drag to open any stretch.")
                .arg(QString::fromStdString(noteName(note->pitch)))
                .arg(note->times.start, 0, 'f', 2),
            Qt::PointingHandCursor};
  }
  return {tr("Drag to open any stretch of the file."), Qt::IBeamCursor};
}

Drag TakeStrip::beginDrag(const Pointer& pointer, Qt::MouseButton /*button*/) {
  const auto show = [this](TimeRange times) {
    dragged_ = times;
    redraw(Layer::Overlay);
  };
  return {[=, this](const Pointer& moved) {
            show({std::min(timeAt(pointer), timeAt(moved)), std::max(timeAt(pointer), timeAt(moved))});
          },
          [=, this] {
            // A click with an unsteady hand is still a click.
            bandOf(dragged_).width() < 5 ? click(pointer) : emit excerptWanted(dragged_);
            show({});
          },
          [show] { show({}); }};
}

void TakeStrip::click(const Pointer& pointer) {
  if (const FoundNote* note = noteAt(pointer)) {
    emit excerptWanted(note->times);
  }
}

}  // namespace wavematch::ui
