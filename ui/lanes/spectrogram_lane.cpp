#include "ui/lanes/spectrogram_lane.h"

#include "core/analysis/measures/spectrogram.h"
#include "core/model/curve_peak.h"
#include "ui/widgets/drawing.h"

namespace wavematch::ui {
namespace {

constexpr Decibels kShownRange = 80;

/// From the background at the floor to the ink at `top`.
QImage imageOf(const std::vector<float>& levels, const SpectrogramGrid& grid, double top, QColor paper,
               QColor ink) {
  QImage image(static_cast<int>(grid.columns), static_cast<int>(grid.rows), QImage::Format_Indexed8);
  QList<QRgb> shades;
  for (int i = 0; i < 256; ++i) {
    const auto mix = [share = std::pow(i / 255.0, 1.6)](int from, int to) {
      return static_cast<int>(std::lerp(from, to, share));
    };
    shades << qRgb(mix(paper.red(), ink.red()), mix(paper.green(), ink.green()),
                   mix(paper.blue(), ink.blue()));
  }
  image.setColorTable(shades);
  for (int row = 0; row < grid.rows; ++row) {
    uchar* line = image.scanLine(image.height() - 1 - row);
    for (Index column = 0; column < grid.columns; ++column) {
      line[column] = static_cast<uchar>(
          255 *
          std::clamp(1 + decibelsOfGain(levels[column * grid.rows + row] / top) / kShownRange, 0.0, 1.0));
    }
  }
  return image.convertToFormat(QImage::Format_RGB32);
}

}  // namespace

SpectrogramLane::SpectrogramLane(Document& document, ViewState& view, WaveRenderer& waves,
                                 LayerController& layers, const Playback& playback, Messages& messages)
    : Lane(document, view, tr("Spectrogram lane")),
      waves_(&waves),
      layers_(&layers),
      job_(*this, messages.failureOf(tr("The spectrogram")), [this](Job& job) { compute(job); }) {
  setMinimumHeight(60);
  const auto soundChanged = [this] {
    sound_.reset();
    ++soundChanges_;
    job_.invalidate();
  };
  connect(&view, &ViewState::axesChanged, &job_, &LaneJob::invalidate);
  connect(&document, &Document::recordingChanged, this, soundChanged);
  connect(&document, &Document::playedNoteChanged, this, soundChanged);
  connect(&document, &Document::opened, &job_, &LaneJob::restart);
  connect(&layers, &LayerController::changed, this, [this] { redraw(Layer::Live); });
  connect(&playback, &Playback::changed, this, [this, &playback, soundChanged] {
    if (std::exchange(source_, playback.source()) != playback.source()) {
      soundChanged();
    }
  });
}

AxisRange SpectrogramLane::yRange() const {
  const Hertz high = std::min(20000.0, shownNote().sampleRate / 2.0);
  return {std::log2(std::clamp(shownNote().cycle.frequency / 4, 20.0, 80.0)), std::log2(high)};
}

AxisStyle SpectrogramLane::yStyle() const {
  return {
      .grid = false,
      .ticks = {{std::log2(100.0), "100 Hz"}, {std::log2(1000.0), "1 kHz"}, {std::log2(10000.0), "10 kHz"}}};
}

void SpectrogramLane::resizeEvent(QResizeEvent* event) {
  Lane::resizeEvent(event);
  job_.invalidate();
}

void SpectrogramLane::compute(Job& job) {
  const PlotMap plot = map();
  const SpectrogramGrid grid{view().visible(),
                             std::max<Index>(1, std::lrint(plot.area.width() / 2)),
                             std::exp2(plot.y.low),
                             std::exp2(plot.y.high),
                             std::lrint(plot.area.height() * devicePixelRatioF()),
                             std::clamp(6 / shownNote().cycle.frequency, 0.04, 0.2)};
  const Wave wave =
      std::array{Wave::Recording, Wave::Synthetic, Wave::Difference}.at(static_cast<std::size_t>(source_));
  job.start(
      [known = sound_, tiles = waves_->tiles(), wave, grid, top = document().fullScale() / 2,
       colour = colours()](Progress&) {
        const auto sound = known ? known : std::make_shared<const Signal>(WaveTiles(tiles).signalOf(wave));
        return std::pair(sound,
                         imageOf(spectrogram(*sound, grid), grid, top, colour.background, colour.text));
      },
      [this, grid, changes = soundChanges_](const auto& result) {
        sound_ = changes == soundChanges_ ? result.first : nullptr;
        image_ = result.second;
        imageTimes_ = grid.times;
        redraw();
      });
}

void SpectrogramLane::paintBackdrop(QPainter& painter) {
  const PlotMap plot = map();
  const QRectF place(plot.pointOf(imageTimes_.start, plot.y.high), plot.pointOf(imageTimes_.end, plot.y.low));
  if (place.width() < 100 * plot.area.width()) {
    painter.setRenderHint(QPainter::SmoothPixmapTransform);
    painter.drawImage(place, image_);
  }
}

double SpectrogramLane::octavesOf(PartialId partial, Seconds time) const {
  return std::log2(
      std::max(1.0, frequencyOf(shownNote(), partial) *
                        (partial.resonance ? 1 : shownNote().pitchAt(time) / shownNote().cycle.frequency)));
}

void SpectrogramLane::paintPartial(QPainter& painter, PartialId partial, bool picked) const {
  const PlotMap plot = map();
  const QColor colour = partial.resonance ? colours().mark : colours().synthetic;
  const Curve& level = curveOf(shownNote(), levelCurveOf(partial));
  const double faintest = peakValueOf(shownNote().amplitude) * gainOfDecibels(15 - kShownRange);
  const QSizeF dot(3, picked ? 2 : 1);
  const TimeRange times{std::max(0.0, plot.x.low), std::min(shownNote().duration(), plot.x.high)};
  for (int step = 0; step < times.length() * plot.xScale(); step += picked ? 3 : 9) {
    const Seconds time = times.start + step / plot.xScale();
    if (picked || level.valueAt(time) * shownNote().amplitude.valueAt(time) > faintest) {
      painter.fillRect(
          QRectF(plot.pointOf(time, octavesOf(partial, time)) - QPointF(0, dot.height() / 2), dot), colour);
    }
  }
}

void SpectrogramLane::paintLive(QPainter& painter) {
  const PlotMap plot = map();
  const Colours colour = colours();
  double lastY = 1e9;
  for (const PartialId partial : partialsOf(shownNote())) {
    const bool picked = layers_->picked() == partial;
    const double y = plot.yOf(octavesOf(partial, 0));
    // Dots, and only as many partials as can be told apart, so that the picture shows through.
    if (picked || std::abs(y - lastY) >= 3) {
      lastY = y;
      paintPartial(painter, partial, picked);
    }
  }
  const QStringList names{tr("Recording"), tr("Synthetic"), tr("Difference")};
  drawLegend(painter, plot.area, {{names.at(static_cast<int>(source_)), colour.text}}, colour);
}

std::optional<PartialId> SpectrogramLane::partialAt(const Pointer& pointer) const {
  const std::vector<PartialId> partials = partialsOf(shownNote());
  const auto distance = [&](PartialId partial) {
    return std::abs(map().yOf(octavesOf(partial, timeAt(pointer))) - pointer.position.y());
  };
  const auto nearest = std::ranges::min_element(partials, {}, distance);
  return nearest != partials.end() && distance(*nearest) < 8 ? std::optional(*nearest) : std::nullopt;
}

Hint SpectrogramLane::hintAt(const Pointer& pointer) {
  const QString frequency = tr("%L1 Hz. ").arg(std::exp2(map().valueAtY(pointer.position.y())), 0, 'f', 0);
  if (partialAt(pointer)) {
    return {frequency + tr("Click to pick this partial."), Qt::PointingHandCursor};
  }
  return {frequency + tr("1, 2 and 3 show the recording, the synthetic wave and their difference.")};
}

void SpectrogramLane::click(const Pointer& pointer) {
  if (const auto partial = partialAt(pointer)) {
    layers_->pick(partial);
  }
}

}  // namespace wavematch::ui
