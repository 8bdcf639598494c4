#include "ui/panels/loop_plot.h"

#include "core/dsp/cancellation.h"
#include "core/model/folding.h"
#include "core/synth/synth.h"
#include "ui/widgets/drawing.h"

namespace wavematch::ui {
namespace {

constexpr double kLoopGrip = 6;  // Pixels.

}  // namespace

LoopPlot::LoopPlot(InstrumentDocument& document, const InstrumentSurvey& survey, NoteTrial& trial,
                   Messages& messages)
    : GesturePlot({4, 4, 10, 24}),
      document_(&document),
      survey_(&survey),
      trial_(&trial),
      job_(messages.failureOf(tr("The note's wave"))) {
  setAccessibleName(tr("Wave and loop"));
  connect(&document, &InstrumentDocument::selectionChanged, this, &LoopPlot::showSelected);
  connect(&survey, &InstrumentSurvey::changed, this, [this] { redraw(Layer::Overlay); });
}

void LoopPlot::showSelected() {
  const PlacedNote* placed = document_->selectedNote();
  const std::shared_ptr<const Note> before = std::exchange(note_, placed != nullptr ? placed->note : nullptr);
  if (note_ == before) {
    return;
  }
  endDrag(true);
  job_.cancel();
  // The old wave stays while only the loop has changed, so that nothing flickers.
  if (!note_ || !before || note_->amplitude != before->amplitude) {
    wave_ = {};
    showWhole();
  }
  redraw();
  if (note_) {
    job_.start(
        [note = note_](Progress& progress) {
          const CancellationScope scope(&progress);
          return PeakedSamples(wavematch::render(upToLayer(foldedNote(*note), Layers::Overtones)).samples);
        },
        [this](PeakedSamples wave) {
          wave_ = std::move(wave);
          fullScale_ = 1.1 * std::max(1e-9F, peakOf(wave_.samples()));
          redraw();
        });
  }
}

Outline LoopPlot::outline() const {
  const PlacedNote* placed = document_->selectedNote();
  const NoteTraits* traits = placed != nullptr ? survey_->traitsOf(*placed) : nullptr;
  return traits != nullptr ? traits->outline : Outline();
}

TimeRange LoopPlot::loop() const {
  return preview_.value_or(outline().heldPart().value_or(TimeRange()));
}

bool LoopPlot::wanders() const {
  return !preview_ && outline().steady;
}

void LoopPlot::paintBackdrop(QPainter& painter) {
  if (!note_) {
    painter.setPen(colours().faintText);
    painter.drawText(map().area, Qt::AlignCenter,
                     tr("Click a note on the map to see its wave and its loop."));
  } else if (!wave_.samples().empty()) {
    const WaveSource wave{std::ssize(wave_.samples()), note_->sampleRate,
                          [this](Frames begin, Frames end) { return wave_.extent(begin, end); }};
    drawWave(painter, map(), wave, 1 / note_->cycle.frequency, {colours().synthetic});
  }
}

void LoopPlot::paintOverlay(QPainter& painter) {
  if (const TimeRange times = loop(); !times.empty()) {
    const PlotMap plot = map();
    const QRectF band(plot.pointOf(times.start, plot.y.high), plot.pointOf(times.end, plot.y.low));
    painter.fillRect(band, withAlpha(colours().mark, 0.18F));
    painter.setPen(QPen(colours().mark, 2));
    painter.drawLines(
        {QLineF(band.topLeft(), band.bottomLeft()), QLineF(band.topRight(), band.bottomRight())});
    painter.setPen(colours().text);
    painter.drawText(band, Qt::AlignHCenter | Qt::AlignTop | Qt::TextDontClip,
                     wanders() ? tr("Steady part") : tr("Loop"));
  }
}

LoopPlot::Grip LoopPlot::gripAt(const Pointer& pointer) const {
  const double x = pointer.position.x();
  const double start = map().xOf(loop().start);
  const double end = map().xOf(loop().end);
  if (loop().empty() || x < start - kLoopGrip || x > end + kLoopGrip) {
    return Grip::None;
  }
  if (std::min(x - start, end - x) > kLoopGrip) {
    // A steady part fills most of the wave, and there must be room to draw a loop.
    return wanders() ? Grip::None : Grip::Whole;
  }
  return x - start < end - x ? Grip::Start : Grip::End;
}

Hint LoopPlot::hintAt(const Pointer& pointer) {
  if (!note_) {
    return {};
  }
  switch (gripAt(pointer)) {
    case Grip::None:
      return {tr("Click to hear the note. Drag over a stretch to loop it."), Qt::IBeamCursor};
    case Grip::Whole:
      return {tr("Click to hear the loop. Drag to move it."), Qt::OpenHandCursor};
    default:
      return {wanders() ? tr("Drag this end to mark a loop, which repeats exactly.")
                        : tr("Drag to move this end of the loop."),
              Qt::SizeHorCursor};
  }
}

TimeRange LoopPlot::dragged(TimeRange loop, Grip grip, Seconds from, Seconds to) const {
  const Seconds duration = note_->duration();
  if (grip == Grip::Whole) {
    const Seconds shift = std::max(-loop.start, std::min(to - from, duration - loop.end));
    return {loop.start + shift, loop.end + shift};
  }
  if (grip == Grip::None) {
    loop = {std::min(from, to), std::max(from, to)};
  }
  const Seconds start = grip == Grip::Start ? std::min(to, loop.end - kShortestLoop) : loop.start;
  const Seconds first = std::max(0.0, std::min(start, duration - kShortestLoop));
  return {first, std::min(duration, std::max(grip == Grip::End ? to : loop.end, first + kShortestLoop))};
}

Drag LoopPlot::beginDrag(const Pointer& pointer, Qt::MouseButton button) {
  const std::optional<Index> index = document_->selected();
  if (!index || button != Qt::LeftButton) {
    return {};
  }
  const auto show = [this](std::optional<TimeRange> times) {
    preview_ = times;
    redraw(Layer::Overlay);
  };
  return {
      [=, this, start = loop(), grip = gripAt(pointer)](const Pointer& moved) {
        show(dragged(start, grip, map().valueAtX(pointer.position.x()), map().valueAtX(moved.position.x())));
        emit hinted(tr("Loop from %L1 to %L2 s").arg(loop().start, 0, 'f', 3).arg(loop().end, 0, 'f', 3));
      },
      [=, this] {
        const TimeRange times = loop();
        show({});
        document_->edit(tr("Move Loop"), withSustain(document_->instrument(), *index, {true, times}));
        hear(times);
      },
      [show] { show({}); }};
}

void LoopPlot::click(const Pointer& /*pointer*/) {
  hear(loop());
}

void LoopPlot::hear(TimeRange loop) {
  if (note_) {
    trial_->hearSelected(loop.empty() ? note_->duration() : loop.end + 1.5 * loop.length());
  }
}

}  // namespace wavematch::ui
