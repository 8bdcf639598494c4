#include "ui/lanes/spectrogram_lane.h"

#include <array>
#include <cmath>

#include "ui/widgets/drawing.h"

namespace wavematch::ui {
namespace {

constexpr Decibels kShownRange = 80;
constexpr double kPickReachPixels = 6;  // Round a click, and from a box's edge to the note's end.

// Zoomed in, the window grows until a line is about this wide, as far as the times in sight allow.
constexpr double kPixelsOfLine = 10;
constexpr double kBinsOfLine = 4;  // The main lobe of a Hann window.
constexpr Seconds kLongestSpectrogramWindow = 0.5;
constexpr double kMinWindowsInSight = 12;
constexpr double kMaxColumnsInWindow = 16;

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

/// Round frequencies, as many as there is room for.
std::vector<Tick> frequencyTicksOf(const PlotMap& plot) {
  constexpr double kPixelsForTick = 26;
  constexpr double kMostOctavesOfEvenTicks = 3;
  const Hertz low = std::exp2(plot.y.low);
  const Hertz high = std::exp2(plot.y.high);
  std::vector<Tick> ticks;
  const auto offer = [&](Hertz frequency, Hertz step) {
    const double place = std::log2(frequency);
    const double edge = kPixelsForTick / 4 / plot.yScale();
    if (place > plot.y.low + edge && place < plot.y.high - edge &&
        std::ranges::none_of(
            ticks,
            [&](const Tick& tick) {
              return std::abs(tick.value - place) * plot.yScale() < kPixelsForTick;
            })) {
      const bool inKilohertz = frequency >= 1000 && step >= 100;
      ticks.push_back({place, inKilohertz ? QObject::tr("%L1 kHz").arg(frequency / 1000)
                                          : QObject::tr("%1 Hz").arg(frequency)});
    }
  };
  if (plot.y.length() > kMostOctavesOfEvenTicks) {
    for (const double multiple : {1, 2, 5, 3}) {
      for (const Hertz decade : {10, 100, 1000, 10000}) {
        offer(multiple * decade, decade);
      }
    }
    return ticks;
  }
  const Hertz least = std::max(1.0, high * (1 - std::exp2(-kPixelsForTick / plot.yScale())));
  const Hertz decade = std::pow(10.0, std::floor(std::log10(least)));
  const std::array steps{decade, 2 * decade, 5 * decade, 10 * decade};
  const Hertz step = *std::ranges::lower_bound(steps, least);
  for (Index i = nearestWhole(std::ceil(low / step)); i * step < high; ++i) {
    offer(i * step, step);
  }
  return ticks;
}

QString spectrogramNameOf(SpectrogramLane::Role role) {
  const QStringList names{QObject::tr("Spectrogram lane"), QObject::tr("Spectrogram of the recording"),
                          QObject::tr("Spectrogram of the synthetic sound")};
  return names.at(static_cast<int>(role));
}

}  // namespace

SpectrogramLane::SpectrogramLane(Role role, Document& document, ViewState& view, SpectrogramView& frequencies,
                                 WaveRenderer& waves, PartialController& partials, const Playback& playback,
                                 Messages& messages)
    : Lane(document, view, spectrogramNameOf(role), role == Role::Heard ? 0 : kTimeScalePixels),
      role_(role),
      frequencies_(&frequencies),
      waves_(&waves),
      partials_(&partials),
      playback_(&playback),
      wave_(shownWave()),
      job_(*this, messages.failureOf(tr("The spectrogram")), [this](Job& job) { compute(job); }) {
  setMinimumHeight(44);
  const auto soundChanged = [this] {
    sound_.reset();
    ++soundChanges_;
    job_.invalidate();
  };
  const auto axesChanged = [this] {
    job_.invalidate();
    invalidateMarks();
    redraw();
  };
  connect(&view, &ViewState::axesChanged, this, axesChanged);
  connect(&frequencies, &SpectrogramView::axisChanged, this, axesChanged);
  connect(&document, &Document::recordingChanged, this, soundChanged);
  connect(&document, &Document::playedNoteChanged, this, [this, soundChanged] {
    if (wave_ != Wave::Recording) {
      soundChanged();
    }
  });
  connect(&document, &Document::opened, &job_, &LaneJob::restart);
  connect(&document, &Document::noteChanged, this, [this, &document] {
    // Other drags need the time more.
    if (!document.inGesture() || partials_->isChanging()) {
      invalidateMarks();
    }
  });
  connect(&document, &Document::historyChanged, this, &SpectrogramLane::invalidateMarks);
  connect(&partials, &PartialController::pickChanged, this, &SpectrogramLane::invalidateMarks);
  connect(&playback, &Playback::changed, this, [this, soundChanged] {
    if (std::exchange(wave_, shownWave()) != shownWave()) {
      soundChanged();
    }
  });
}

Wave SpectrogramLane::shownWave() const {
  const Wave heard = std::array{Wave::Recording, Wave::Synthetic, Wave::Difference}.at(
      static_cast<std::size_t>(playback_->source()));
  if (role_ == Role::Recording) {
    return Wave::Recording;
  }
  return role_ == Role::Synthetic && heard == Wave::Recording ? Wave::Synthetic : heard;
}

AxisStyle SpectrogramLane::xStyle() const {
  return {.labels = role_ != Role::Heard, .unit = " s"};
}

AxisStyle SpectrogramLane::yStyle() const {
  std::vector<Tick> ticks = frequencyTicksOf(map());
  return {.grid = false, .labels = !ticks.empty(), .ticks = std::move(ticks)};
}

void SpectrogramLane::resizeEvent(QResizeEvent* event) {
  Lane::resizeEvent(event);
  job_.invalidate();
  invalidateMarks();
}

SpectrogramGrid SpectrogramLane::wantedGrid() const {
  const PlotMap plot = map();
  const TimeRange times = view().visible();
  const Hertz middle = std::exp2((plot.y.low + plot.y.high) / 2);
  const Hertz line = middle * (std::exp2(kPixelsOfLine / plot.yScale()) - 1);
  const Seconds window = std::max(
      std::clamp(6 / shownNote().cycle.frequency, 0.04, 0.2),
      std::min({kBinsOfLine / line, kLongestSpectrogramWindow, times.length() / kMinWindowsInSight}));
  const double columns = std::min(plot.area.width() / 2, kMaxColumnsInWindow * (1 + times.length() / window));
  return {times,
          std::max<Index>(1, nearestWhole(columns)),
          std::exp2(plot.y.low),
          std::exp2(plot.y.high),
          nearestWhole(plot.area.height() * devicePixelRatioF()),
          window};
}

void SpectrogramLane::compute(Job& job) {
  const SpectrogramGrid grid = wantedGrid();
  job.start(
      [known = sound_, tiles = waves_->tiles(), wave = wave_, grid, top = document().fullScale() / 2,
       colour = colours()](Progress&) {
        const auto sound = known ? known : std::make_shared<const Signal>(WaveTiles(tiles).signalOf(wave));
        return std::pair(sound,
                         imageOf(spectrogram(*sound, grid), grid, top, colour.background, colour.text));
      },
      [this, grid, changes = soundChanges_](const auto& result) {
        sound_ = changes == soundChanges_ ? result.first : nullptr;
        image_ = result.second;
        imageGrid_ = grid;
        redraw();
      });
}

void SpectrogramLane::paintBackdrop(QPainter& painter) {
  // An old picture stands in, stretched, until the new one comes.
  constexpr double kMostStretch = 100;
  const PlotMap plot = map();
  const QRectF place(plot.pointOf(imageGrid_.times.start, std::log2(imageGrid_.high)),
                     plot.pointOf(imageGrid_.times.end, std::log2(imageGrid_.low)));
  if (place.width() < kMostStretch * plot.area.width() &&
      place.height() < kMostStretch * plot.area.height()) {
    painter.setRenderHint(QPainter::SmoothPixmapTransform);
    painter.drawImage(place, image_);
  }
}

void SpectrogramLane::paintLive(QPainter& painter) {
  const QStringList names{tr("Recording"), tr("Synthetic"), tr("Difference")};
  drawLegend(painter, map().area, {{names.at(static_cast<int>(wave_)), colours().text}}, colours());
}

const PartialMarks& SpectrogramLane::marks() {
  if (!marks_) {
    // The picture's faintest shades cannot be seen.
    constexpr Decibels kUnseenRange = 10;
    marks_.emplace(partials_->survey(), partials_->pick(), shownNote().duration(),
                   document().fullScale() / 2 * gainOfDecibels(kUnseenRange - kShownRange), map());
  }
  return *marks_;
}

void SpectrogramLane::invalidateMarks() {
  marks_.reset();
  redraw(Layer::Overlay);
}

void SpectrogramLane::paintOverlay(QPainter& painter) {
  Lane::paintOverlay(painter);
  if (document().isOpen()) {
    marks().paint(painter, colours());
  }
  if (draggedBox_) {
    PartialMarks::paintBox(painter, *draggedBox_, colours());
  }
}

TimeRange SpectrogramLane::timesIn(const QRectF& box) const {
  const PlotMap plot = map();
  const Seconds duration = shownNote().duration();
  return {box.left() < plot.xOf(0) + kPickReachPixels ? 0 : plot.valueAtX(box.left()),
          box.right() > plot.xOf(duration) - kPickReachPixels ? duration : plot.valueAtX(box.right())};
}

FrequencyRange SpectrogramLane::frequenciesIn(const QRectF& box) const {
  return {std::exp2(map().valueAtY(box.bottom())), std::exp2(map().valueAtY(box.top()))};
}

PartialKeys SpectrogramLane::lineAt(const Pointer& pointer) const {
  const QPointF reach(kPickReachPixels, kPickReachPixels);
  const QRectF box(pointer.position - reach, pointer.position + reach);
  const bool onTick = pointer.position.x() < map().area.left() + kPickReachPixels;
  return partials_->survey().lineWithin(onTick ? TimeRange{} : timesIn(box), frequenciesIn(box));
}

Hint SpectrogramLane::hintAt(const Pointer& pointer) {
  if (isOnScale(pointer)) {
    return {tr("The wheel zooms the frequencies, and a drag moves them. Double-click to see them all."),
            Qt::OpenHandCursor};
  }
  const QString frequency = tr("%L1 Hz. ").arg(std::exp2(map().valueAtY(pointer.position.y())), 0, 'f', 0);
  if (marks().isOnDash(pointer.position)) {
    return {frequency + tr("Drag up or down to retune the picked partials. Shift: finely. Del removes them."),
            Qt::SizeVerCursor};
  }
  return {frequency + tr("Click a partial, or drag a box round some. Ctrl adds more. Alt+wheel zooms."),
          Qt::CrossCursor};
}

void SpectrogramLane::click(const Pointer& pointer) {
  if (isOnScale(pointer)) {
    return;
  }
  const PartialKeys line = lineAt(pointer);
  PartialPick pick = pointer.modifiers.testFlag(Qt::ControlModifier) ? partials_->pick() : PartialPick();
  if (std::erase_if(pick.keys, [&line](PartialKey key) { return line.contains(key); }) == 0) {
    pick.keys.insert(line.begin(), line.end());
  }
  partials_->setPick(std::move(pick));
}

void SpectrogramLane::doubleClick(const Pointer& pointer) {
  if (isOnScale(pointer)) {
    frequencies_->fit();
  }
}

void SpectrogramLane::zoomVertically(double factor, double pixelY) {
  frequencies_->zoom(factor, map().valueAtY(pixelY));
}

Drag SpectrogramLane::beginDrag(const Pointer& pointer, Qt::MouseButton button) {
  if (button != Qt::MiddleButton) {
    return Lane::beginDrag(pointer, button);
  }
  const auto both = [](const auto& first, const auto& second) {
    return [first, second](const auto&... arguments) {
      first(arguments...);
      second(arguments...);
    };
  };
  const Drag across = Lane::beginDrag(pointer, button);
  const Drag upward = beginPan(pointer);
  return {both(across.move, upward.move), {}, both(across.cancel, upward.cancel)};
}

Drag SpectrogramLane::beginLeftDrag(const Pointer& pointer) {
  if (isOnScale(pointer)) {
    return beginPan(pointer);
  }
  const bool grasps = !pointer.modifiers.testFlag(Qt::ControlModifier) && marks().isOnDash(pointer.position);
  return grasps ? beginRetuning(pointer) : beginBox(pointer);
}

Drag SpectrogramLane::beginPan(const Pointer& pointer) {
  return {[this, grasped = map().valueAtY(pointer.position.y())](const Pointer& moved) {
            frequencies_->pan(grasped - map().valueAtY(moved.position.y()));
          },
          {},
          [this, before = frequencies_->visible()] { frequencies_->setVisible(before); }};
}

Drag SpectrogramLane::beginBox(const Pointer& pointer) {
  const auto dropBox = [this] {
    draggedBox_.reset();
    redraw(Layer::Overlay);
  };
  const auto move = [this, corner = pointer.position](const Pointer& moved) {
    const QRectF area = map().area;
    const QPointF inside(std::clamp(moved.position.x(), area.left(), area.right()),
                         std::clamp(moved.position.y(), area.top(), area.bottom()));
    draggedBox_ = QRectF(corner, inside).normalized();
    redraw(Layer::Overlay);
  };
  const auto finish = [this, pointer, dropBox] {
    const QRectF box = draggedBox_.value_or(QRectF());
    dropBox();
    if (box.width() < kPickReachPixels && box.height() < kPickReachPixels) {
      click(pointer);  // A click that slipped.
      return;
    }
    // A stroke along a line catches it, and one across lines takes their whole length.
    const double padding = std::max(0.0, kPickReachPixels - box.height()) / 2;
    TimeRange times = box.width() < kPickReachPixels ? TimeRange{} : timesIn(box);
    times = times == TimeRange{0, shownNote().duration()} || times.empty() ? TimeRange{} : times;
    PartialPick pick{partials_->survey().within(times, frequenciesIn(box.adjusted(0, -padding, 0, padding))),
                     times};
    if (pointer.modifiers.testFlag(Qt::ControlModifier) && partials_->hasPick()) {
      pick.keys.insert(partials_->pick().keys.begin(), partials_->pick().keys.end());
      pick.times = partials_->pick().times;
    }
    partials_->setPick(std::move(pick));
  };
  return {move, finish, dropBox};
}

Drag SpectrogramLane::beginRetuning(const Pointer& pointer) {
  const PartialController::Settings before = partials_->settings();
  return {[this, pointer, before](const Pointer& moved) {
            const double y = std::clamp(moved.position.y(), map().area.top(), map().area.bottom());
            const Cents interval = std::round(1200 * (pointer.position.y() - y) / map().yScale());
            partials_->change({before.level, before.interval + interval}, true);
          },
          [this] { partials_->change(partials_->settings(), false); },
          [this, before] { partials_->change(before, false); }};
}

}  // namespace wavematch::ui
