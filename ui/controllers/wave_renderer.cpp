#include "ui/controllers/wave_renderer.h"

#include "ui/document/disposal.h"

namespace wavematch::ui {
namespace {

constexpr std::chrono::milliseconds kPatienceOfWindow{20};
constexpr std::chrono::milliseconds kBackgroundRound{100};  // The picture is renewed after each.
constexpr Frames kMostFramesAtOnce = 3'000'000;  // More could not be done in that time, and are not begun.
// As `WaveTiles::staleCostIn` counts. A step of a drag renders so much, and sketches anything larger.
constexpr double kCostInDrag = 120'000;
constexpr double kCostOfSketch = 70'000;
constexpr double kCostOfSketchAmongCycles = 30'000;  // Each probe there works out its harmonics anew.
constexpr double kFewestPeriodsToSketch = 512;       // Fewer can be seen one by one.
constexpr double kMarginOfStage = 0.08;
constexpr double kPeriodsShown = 12;
constexpr double kRoomAbovePeriods = 1.4;
constexpr double kTallestPeriods = 256;

}  // namespace

WaveRenderer::WaveRenderer(const Document& document, ViewState& view, Messages& messages)
    : WaveRenderer(document, view, messages, std::nullopt) {
  beneath_.reset(new WaveRenderer(document, view, messages, Side::Right));
  connect(beneath_.get(), &WaveRenderer::changed, this, [this] {
    if (beneath() != nullptr && !edited_) {
      emit changed();
    }
  });
}

WaveRenderer::WaveRenderer(const Document& document, ViewState& view, Messages& messages,
                           std::optional<Side> side)
    : document_(&document),
      view_(&view),
      side_(side),
      failed_(messages.failureOf(tr("The picture of the wave"))),
      job_(failed_) {
  restOfDrag_.setSingleShot(true);
  connect(&restOfDrag_, &QTimer::timeout, this, &WaveRenderer::renderTheRest);
  connect(&document, &Document::recordingChanged, this, [this] {
    replaced_ = true;
    // The lanes of a closed note ask for nothing, and the old tiles would stay.
    QMetaObject::invokeMethod(this, [this] { tiles(); }, Qt::QueuedConnection);
  });
  connect(&document, &Document::playedNoteChanged, this, [this] {
    edited_ = true;
    emit changed();
  });
  connect(&view, &ViewState::axesChanged, this, [this] { moved_ = true; });
}

WaveRenderer* WaveRenderer::beneath() const {
  return document_->channelView() == ChannelView::Both ? beneath_.get() : nullptr;
}

FrameSpan WaveRenderer::visibleFrames() const {
  const int rate = tiles_.note().sampleRate;
  return {nearestWhole(view_->visible().start * rate) - 1, nearestWhole(view_->visible().end * rate) + 2};
}

const WaveTiles& WaveRenderer::tiles() {
  if (!replaced_ && !edited_ && !moved_) {
    return tiles_;
  }
  const Side side = side_.value_or(document_->shownSide());
  const bool hidden = side_ && document_->channelView() != ChannelView::Both;
  const Note played = hidden ? Note() : document_->playedChannel(side);
  if (replaced_ || tiles_.note().frames != played.frames) {
    job_.cancel();
    disposeOf(std::make_shared<const WaveTiles>(std::exchange(
        tiles_, WaveTiles(played, document_->state().recordedWaves.at(static_cast<std::size_t>(side))))));
  } else if (edited_) {
    tiles_.setNote(played);
  }
  replaced_ = edited_ = moved_ = false;
  sketch_ = {};
  try {
    renderVisible();
    // A drag needs the processor more, for as long as it moves.
    document_->inGesture() ? restOfDrag_.start(kBackgroundRound) : renderTheRest();
  } catch (const std::exception& error) {
    // Later, since a lane may be painting.
    QMetaObject::invokeMethod(
        this, [this, cause = QString::fromUtf8(error.what())] { failed_(cause); }, Qt::QueuedConnection);
  }
  return tiles_;
}

void WaveRenderer::renderVisible() {
  const FrameSpan frames = visibleFrames();
  const bool maySketch = view_->visible().length() * tiles_.note().cycle.frequency >= kFewestPeriodsToSketch;
  // Two channels share the time that one has.
  const int sharers = document_->channelView() == ChannelView::Both ? 2 : 1;
  if (maySketch && document_->inGesture() ? tiles_.staleCostIn(frames) <= kCostInDrag / sharers
                                          : tiles_.staleFramesIn(frames) <= kMostFramesAtOnce) {
    tiles_.renew(frames, kPatienceOfWindow / sharers);
  }
  if (maySketch) {
    const double cost = tiles_.note().cyclePoints.empty() ? kCostOfSketch : kCostOfSketchAmongCycles;
    sketch_ = WaveSketch(tiles_, frames, cost / sharers);
  }
}

void WaveRenderer::renderTheRest() {
  const bool inSight = !tiles_.isFresh(visibleFrames());
  if (job_.running() || restOfDrag_.isActive() || tiles_.isFresh(tiles_.whole())) {
    return;
  }
  if (!inSight && document_->inGesture()) {
    restOfDrag_.start(kBackgroundRound);
    return;
  }
  job_.start(
      [before = tiles_, frames = inSight ? visibleFrames() : tiles_.whole()](Progress&) {
        WaveTiles renewed = before;
        renewed.renew(frames, kBackgroundRound);
        return renewed;
      },
      [this](const WaveTiles& renewed) {
        tiles_.adopt(renewed);
        emit changed();
        renderTheRest();
      });
}

bool WaveRenderer::isVisibleFresh() {
  const WaveTiles& waves = tiles();
  return waves.isFresh(visibleFrames()) && (beneath() == nullptr || beneath()->isVisibleFresh());
}

bool WaveRenderer::isComplete() {
  const WaveTiles& waves = tiles();
  return waves.isFresh(waves.whole()) && (beneath() == nullptr || beneath()->isComplete());
}

WaveSource WaveRenderer::source(Wave wave) {
  const Note& note = tiles().note();
  return {note.frames, note.sampleRate, [this, wave](Frames begin, Frames end) {
            const FrameSpan frames{begin, end};
            const bool sketched =
                wave != Wave::Recording && sketch_.covers(frames) && !tiles_.isFresh(frames);
            return sketched ? sketch_.extent(wave, frames) : tiles_.extent(wave, frames);
          }};
}

void WaveRenderer::zoomToPeriods(Seconds centre) {
  const Seconds reach = kPeriodsShown / 2 / document_->note().cycle.frequency;
  view_->setVisible({centre - reach, centre + reach});
  Extent extent = tiles().extent(Wave::Recording, visibleFrames());
  extent.include(tiles_.extent(Wave::Synthetic, visibleFrames()));
  fitHeight(extent);
}

void WaveRenderer::zoomToStage(TimeRange NoteStages::* stage) {
  const auto& recording = document_->recording();
  const TimeRange times = (recording ? stagesOf(*recording) : stagesOf(document_->shown().mono)).*stage;
  const Seconds margin = std::max(kMarginOfStage * times.length(), 2 / document_->note().cycle.frequency);
  view_->setVisible({times.start - margin, times.end + margin});
  // In decibels the quietest stage is in sight as it is.
  view_->decibels()
      ? view_->setVerticalZoom(1)
      : fitHeight(tiles().extent(recording ? Wave::Recording : Wave::Synthetic, visibleFrames()));
}

void WaveRenderer::fitHeight(Extent extent) {
  const double peak = std::max({extent.high, -extent.low, 1e-9F});
  view_->setVerticalZoom(
      std::clamp(document_->fullScale() / (kRoomAbovePeriods * peak), 1.0, kTallestPeriods));
}

}  // namespace wavematch::ui
