#include "ui/panels/harmonics_plot.h"

#include <QKeyEvent>
#include <QPainter>

#include "core/model/edits/cycle_edits.h"
#include "ui/document/editing.h"
#include "ui/widgets/controls.h"

namespace wavematch::ui {

HarmonicsPlot::HarmonicsPlot(Document& document, const ViewState& view, const RecordedCycle& recorded)
    : GesturePlot({50, 4, 4, 20}), document_(&document), view_(&view), recorded_(&recorded) {
  describe(*this, tr("Harmonic levels"),
           tr("Drag a bar to change that harmonic, or draw across many. The wheel shows higher ones, and "
              "zooms with Ctrl."));
  setFocusPolicy(Qt::StrongFocus);
  setMinimumHeight(90);
  connect(&recorded, &RecordedCycle::changed, this, [this] {
    followWave();
    redraw(Layer::Live);
  });
  connect(&document, &Document::opened, this, [this] { choose(1); });
  connect(&recorded, &RecordedCycle::ownWaveChanged, this, &HarmonicsPlot::followWave);
  connect(&document, &Document::noteChanged, this, [this] {
    if (isDragging()) {
      followWave();
    }
  });
  connect(&document, &Document::selectionChanged, this, &HarmonicsPlot::followWave);
}

void HarmonicsPlot::followWave() {
  if (Harmonics wave = recorded_->ownWave(); wave != wave_) {
    wave_ = std::move(wave);
    const Decibels before = top_;
    if (!document_->inGesture() && rmsOf(wave_) > 0) {
      top_ = 6 + std::max(0.0, 10 * std::round(decibelsOfGain(rmsOf(wave_)) / 10));
    }
    top_ == before ? redraw(Layer::Live) : redraw();
  }
}

AxisStyle HarmonicsPlot::xStyle() const {
  AxisStyle style{.grid = false};
  const int every = 5 * static_cast<int>(std::ceil(width_ / (1.5 * kUsualWidth)));
  for (int harmonic = firstShown(); harmonic < left_ + width_; ++harmonic) {
    if (harmonic == 1 || harmonic % every == 0) {
      style.ticks.push_back({static_cast<double>(harmonic), QString::number(harmonic)});
    }
  }
  return style;
}

int HarmonicsPlot::highestHarmonic() const {
  const Note& note = document_->shown().mono;
  return static_cast<int>(std::max(std::ssize(wave_), harmonicCount(note.cycle.frequency, note.sampleRate)));
}

Decibels HarmonicsPlot::levelIn(const Harmonics& harmonics, int harmonic) const {
  const double level = harmonic <= std::ssize(harmonics) ? std::abs(harmonics[harmonic - 1].level) : 0;
  return std::max(yRange().low, decibelsOfGain(level));
}

HarmonicsPlot::Edit HarmonicsPlot::beginEdit() const {
  const Note& note = document_->shown().mono;
  if (note.cyclePoints.empty() || recorded_->point()) {
    return {note, recorded_->point()};
  }
  const Insertion added = withCyclePointAt(note, recorded_->time());
  return {added.note, added.point.index};
}

HarmonicsPlot::Edit HarmonicsPlot::withLevel(Edit edit, int harmonic, Decibels level) const {
  const double gain = level <= yRange().low ? 0 : gainOfDecibels(std::min(level, top_));
  edit.note = edit.point ? withPointHarmonicLevel(edit.note, *edit.point, harmonic, gain)
                         : withHarmonicLevel(edit.note, harmonic, gain);
  return edit;
}

void HarmonicsPlot::setLevel(const QString& step, int harmonic, Decibels level, bool merge) {
  const Edit edit = withLevel(beginEdit(), harmonic, level);
  if (edit.note.cyclePoints.size() == document_->note().cyclePoints.size()) {
    document_->edit(step, ShownChannel(edit.note), merge);
  } else {
    document_->edit(step, ShownChannel(edit.note), edit.selection().value_or(PointIds()));
  }
}

int HarmonicsPlot::harmonicAt(const Pointer& pointer) const {
  const int nearest = static_cast<int>(nearestWhole(map().valueAtX(pointer.position.x())));
  return std::clamp(nearest, std::min(firstShown(), lastShown()), lastShown());
}

void HarmonicsPlot::paintLive(QPainter& painter) {
  const PlotMap plot = map();
  const Colours colour = colours();
  // Whole pixels are crisper and far quicker, but would lose narrow bars.
  constexpr double kWideBarPixels = 6;
  painter.setRenderHint(QPainter::Antialiasing, plot.xScale() < kWideBarPixels);
  for (int harmonic = firstShown(); harmonic <= lastShown(); ++harmonic) {
    const auto barOf = [&](Decibels level, double halfWidth) {
      return QRectF(plot.pointOf(harmonic - halfWidth, level) - QPointF(0, 2),
                    plot.pointOf(harmonic + halfWidth, plot.y.low));
    };
    const bool compares = !recorded_->harmonics().empty();
    const QRectF behind = barOf(levelIn(recorded_->harmonics(), harmonic), 0.44);
    if (compares) {
      painter.fillRect(behind, withAlpha(colour.recording, 0.3F));
    }
    const QRectF bar = barOf(levelOf(harmonic), compares ? 0.24 : 0.36);
    const bool marked = hasFocus() && harmonic == chosen_;
    painter.fillRect(bar, withAlpha(colour.synthetic, marked ? 1 : 0.8F));
    painter.fillRect(QRectF(bar.topLeft(), QSizeF(bar.width(), 2)), marked ? colour.text : colour.synthetic);
    if (compares) {
      // In front, so that it shows on a higher bar too.
      painter.fillRect(QRectF(behind.topLeft(), QSizeF(behind.width(), 2)), colour.recording);
    }
  }
}

Hint HarmonicsPlot::hintAt(const Pointer& pointer) {
  const int harmonic = harmonicAt(pointer);
  return {tr("Harmonic %1, %L2 Hz, %L3 dB. Drag it, or draw across the bars. Double-click: take the "
             "recording's level. Wheel: higher harmonics.")
              .arg(harmonic)
              .arg(harmonic * document_->note().cycle.frequency, 0, 'f', 0)
              .arg(levelOf(harmonic), 0, 'f', 1),
          Qt::SizeVerCursor};
}

Drag HarmonicsPlot::beginDrag(const Pointer& pointer, Qt::MouseButton button) {
  if (button != Qt::LeftButton) {
    return {};
  }
  click(pointer);
  // One bar moves by as much as the pointer does. Once the pointer leaves it, the bars go to the pointer.
  constexpr double kBarsToLeave = 0.8;
  return editDrag(*document_, tr("Change Harmonics"),
                  [this, pointer, harmonic = chosen_, edit = beginEdit(), level = levelOf(chosen_),
                   drawnTo = std::optional<QPointF>()](const Pointer& moved) mutable {
                    if (drawnTo || std::abs(map().valueAtX(moved.position.x()) - harmonic) > kBarsToLeave) {
                      drawAcross(edit, drawnTo.value_or(pointer.position), moved);
                      drawnTo = moved.position;
                      document_->preview(ShownChannel(edit.note), edit.selection());
                      return;
                    }
                    const Decibels step = (pointer.position.y() - moved.position.y()) / map().yScale();
                    document_->preview(
                        ShownChannel(withLevel(edit, harmonic, snapped(harmonic, level + step, moved)).note),
                        edit.selection());
                  });
}

Decibels HarmonicsPlot::snapped(int harmonic, Decibels level, const Pointer& pointer) const {
  constexpr double kBarSnapPixels = 4;
  const Decibels recorded = levelIn(recorded_->harmonics(), harmonic);
  const bool snaps = view_->snapping() && !recorded_->harmonics().empty() && pointer.allowsSnap();
  return snaps && std::abs(recorded - level) * map().yScale() <= kBarSnapPixels ? recorded : level;
}

void HarmonicsPlot::drawAcross(Edit& edit, QPointF from, const Pointer& to) const {
  const PlotMap plot = map();
  const int first = harmonicAt({from, {}});
  const int last = harmonicAt(to);
  for (int harmonic = std::min(first, last); harmonic <= std::max(first, last); ++harmonic) {
    const double share = first == last ? 1 : static_cast<double>(harmonic - first) / (last - first);
    const Decibels level = plot.valueAtY(std::lerp(from.y(), to.position.y(), share));
    edit = withLevel(edit, harmonic, snapped(harmonic, level, to));
  }
}

void HarmonicsPlot::doubleClick(const Pointer& pointer) {
  if (const int harmonic = harmonicAt(pointer); !recorded_->harmonics().empty()) {
    setLevel(tr("Take Harmonic %1").arg(harmonic), harmonic, levelIn(recorded_->harmonics(), harmonic),
             false);
  }
}

void HarmonicsPlot::click(const Pointer& pointer) {
  choose(harmonicAt(pointer));
}

void HarmonicsPlot::choose(int harmonic) {
  chosen_ = std::clamp(harmonic, 1, highestHarmonic());
  showFrom(std::clamp(left_, chosen_ + 0.5 - width_, chosen_ - 0.5));
}

int HarmonicsPlot::firstShown() const {
  return static_cast<int>(std::lround(left_));
}

int HarmonicsPlot::lastShown() const {
  return std::clamp(static_cast<int>(std::ceil(left_ + width_ - 0.5)), 1, std::max(1, highestHarmonic()));
}

void HarmonicsPlot::showFrom(double left) {
  left_ = std::clamp(left, kLeftmost, std::max(kLeftmost, highestHarmonic() + 0.5 - width_));
  redraw();
}

void HarmonicsPlot::zoom(double factor, double pixelX) {
  constexpr double kNarrowest = 8;
  constexpr double kWidest = 100;
  const double anchor = std::clamp(map().valueAtX(pixelX), left_, left_ + width_);
  const double before = std::exchange(width_, std::clamp(width_ / factor, kNarrowest, kWidest));
  showFrom(anchor - (anchor - left_) * width_ / before);
}

void HarmonicsPlot::pan(double pixels) {
  showFrom(left_ - pixels / map().xScale());
}

void HarmonicsPlot::scrolled(const Scroll& step) {
  Scroll along = step;
  along.sideways = !step.modifiers.testFlag(Qt::ControlModifier);
  GesturePlot::scrolled(along);
}

void HarmonicsPlot::keyPressEvent(QKeyEvent* event) {
  const int key = event->key();
  if (key == Qt::Key_Left || key == Qt::Key_Right) {
    choose(chosen_ + (key == Qt::Key_Right ? 1 : -1));
  } else if (key == Qt::Key_Up || key == Qt::Key_Down) {
    setLevel(tr("Change Harmonic %1").arg(chosen_), chosen_, levelOf(chosen_) + (key == Qt::Key_Up ? 1 : -1),
             true);
  } else {
    GesturePlot::keyPressEvent(event);
  }
}

void HarmonicsPlot::focusInEvent(QFocusEvent* /*event*/) {
  redraw(Layer::Live);
}

void HarmonicsPlot::focusOutEvent(QFocusEvent* /*event*/) {
  redraw(Layer::Live);
}

}  // namespace wavematch::ui
