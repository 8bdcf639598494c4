#include "ui/controllers/wave_renderer.h"

#include "ui/document/disposal.h"

namespace wavematch::ui {
namespace {

constexpr std::chrono::milliseconds kPatienceOfWindow{20};
constexpr std::chrono::milliseconds kBackgroundRound{100};  // The picture is renewed after each.
constexpr Frames kMostFramesAtOnce = 3'000'000;  // More could not be done in that time, and are not begun.
constexpr double kPeriodsShown = 12;
constexpr double kRoomAbovePeriods = 1.4;
constexpr double kTallestPeriods = 256;

}  // namespace

WaveRenderer::WaveRenderer(const Document& document, ViewState& view, Messages& messages)
    : document_(&document),
      view_(&view),
      failed_(messages.failureOf(tr("The picture of the wave"))),
      job_(failed_) {
  afterDrag_.setSingleShot(true);
  connect(&afterDrag_, &QTimer::timeout, this, &WaveRenderer::renderTheRest);
  connect(&document, &Document::recordingChanged, this, [this] {
    replaced_ = true;
    // The lanes of a closed note ask for nothing, and the old tiles would stay.
    QMetaObject::invokeMethod(this, [this] { tiles(); }, Qt::QueuedConnection);
  });
  connect(&document, &Document::heardNoteChanged, this, [this] {
    edited_ = true;
    emit changed();
  });
  connect(&view, &ViewState::axesChanged, this, [this] { moved_ = true; });
}

FrameSpan WaveRenderer::visibleFrames() const {
  const int rate = tiles_.note().sampleRate;
  return {std::lrint(view_->visible().start * rate) - 1, std::lrint(view_->visible().end * rate) + 2};
}

const WaveTiles& WaveRenderer::tiles() {
  if (!replaced_ && !edited_ && !moved_) {
    return tiles_;
  }
  if (replaced_ || tiles_.note().frames != document_->note().frames) {
    job_.cancel();
    disposeOf(std::make_shared<const WaveTiles>(
        std::exchange(tiles_, WaveTiles(document_->heardNote(), document_->state().recordedWave))));
  } else if (edited_) {
    tiles_.setNote(document_->heardNote());
  }
  replaced_ = edited_ = moved_ = false;
  try {
    if (tiles_.staleFramesIn(visibleFrames()) <= kMostFramesAtOnce) {
      tiles_.renew(visibleFrames(), kPatienceOfWindow);
    }
    renderTheRest();
  } catch (const std::exception& error) {
    // Later, since a lane may be painting.
    QMetaObject::invokeMethod(
        this, [this, cause = QString::fromUtf8(error.what())] { failed_(cause); }, Qt::QueuedConnection);
  }
  return tiles_;
}

void WaveRenderer::renderTheRest() {
  const bool inSight = !tiles_.isFresh(visibleFrames());
  if (job_.running() || tiles_.isFresh(tiles_.whole())) {
    return;
  }
  if (!inSight && document_->inGesture()) {
    afterDrag_.start(kBackgroundRound);  // The drag needs the processor more.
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
  return waves.isFresh(visibleFrames());
}

bool WaveRenderer::isComplete() {
  const WaveTiles& waves = tiles();
  return waves.isFresh(waves.whole());
}

WaveSource WaveRenderer::source(Wave wave) {
  const Note& note = tiles().note();
  return {note.frames, note.sampleRate,
          [this, wave](Frames begin, Frames end) { return tiles_.extent(wave, {begin, end}); }};
}

void WaveRenderer::zoomToPeriods(Seconds centre) {
  const Seconds reach = kPeriodsShown / 2 / document_->note().cycle.frequency;
  view_->setVisible({centre - reach, centre + reach});
  const WaveTiles& waves = tiles();
  Extent extent = waves.extent(Wave::Recording, visibleFrames());
  extent.include(waves.extent(Wave::Synthetic, visibleFrames()));
  const double peak = std::max({extent.high, -extent.low, 1e-9F});
  view_->setVerticalZoom(
      std::clamp(document_->fullScale() / (kRoomAbovePeriods * peak), 1.0, kTallestPeriods));
}

}  // namespace wavematch::ui
