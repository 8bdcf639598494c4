#include "ui/controllers/playback.h"

#include <QSettings>

#include "core/dsp/resample.h"
#include "ui/desktop/desktop.h"
#include "ui/document/disposal.h"

namespace wavematch::ui {
namespace {

constexpr const char* kDeviceKey = "audio/output";
constexpr int kPlayingTickMs = 16;
constexpr int kIdleTickMs = 250;

SharedSound convertedSound(const SharedSound& sound, int sampleRate) {
  const auto convert = [sampleRate](const std::shared_ptr<const Signal>& channel) {
    return channel ? disposable(std::make_shared<const Signal>(resampled(*channel, sampleRate))) : nullptr;
  };
  return {convert(sound.left), convert(sound.right)};
}

}  // namespace

Playback::Playback(Document& document, ViewState& view, Messages& messages)
    : document_(&document),
      view_(&view),
      convertingRecording_(messages.failureOf(tr("The recording at the device's rate"))),
      convertingClip_(messages.failureOf(tr("The sound at the device's rate"))) {
  player_.chooseDevice(chosenDevice().toStdString());
  connect(&timer_, &QTimer::timeout, this, &Playback::tick);
  connect(&document, &Document::opened, this, &Playback::stop);
  connect(&document, &Document::playedNoteChanged, this,
          [this] { player_.setNote(document_->playedNote()); });
  connect(&document, &Document::recordingChanged, this, [this] { setSource(source_); });
  connect(&view, &ViewState::rangeChanged, this, [this] { player_.setRange(view_->range()); });
  connect(&view, &ViewState::cursorMoved, this, [this] {
    if (playing()) {
      play();
    }
  });
}

void Playback::play() {
  convertingClip_.cancel();
  if (document_->isOpen()) {
    player_.play(view_->cursor());
  }
  announce();
}

void Playback::stop() {
  convertingClip_.cancel();
  player_.stop();
  announce();
}

void Playback::setLooping(bool looping) {
  looping_ = looping;
  player_.setLooping(looping);
  announce();
}

void Playback::setSource(Source source) {
  source_ = document_->recording() ? source : Source::Synthetic;
  player_.setSource(source_);
  announce();
}

void Playback::handOverRecording() {
  const auto& recording = document_->state().recording;
  const int rate = player_.sampleRate();
  if (recording == handedRecording_ && rate == handedRate_) {
    return;
  }
  handedRecording_ = recording;
  handedRate_ = rate;
  convertingRecording_.cancel();
  const auto signalOf = [](const std::shared_ptr<const Recording>& channel) {
    return channel ? std::shared_ptr<const Signal>(channel, &channel->signal) : nullptr;
  };
  const SharedSound sound{signalOf(recording), signalOf(recording ? recording->right : nullptr)};
  player_.setRecording(sound);
  if (recording && rate > 0 && rate != recording->signal.sampleRate) {
    convertingRecording_.start([sound, rate](Progress&) { return convertedSound(sound, rate); },
                               [this](SharedSound converted) { player_.setRecording(std::move(converted)); });
  }
}

SharedSound Playback::playableClip(const SharedSound& clip) {
  std::erase_if(convertedClips_, [this](const ConvertedClip& known) {
    return known.original.expired() || known.converted.left->sampleRate != player_.sampleRate();
  });
  for (const ConvertedClip& known : convertedClips_) {
    if (known.original.lock() == clip.left) {
      return known.converted;
    }
  }
  return clip.left->sampleRate == player_.sampleRate() ? clip : SharedSound();
}

void Playback::playClip(const SharedSound& clip, Seconds time, bool looping) {
  ++clips_;
  clipStart_ = time;
  convertingClip_.cancel();
  if (!player_.connect()) {
    announce();
    return;
  }
  if (SharedSound playable = playableClip(clip); playable.left) {
    player_.playClip(std::move(playable), time, looping);
  } else {
    convertingClip_.start(
        [clip, rate = player_.sampleRate()](Progress&) { return convertedSound(clip, rate); },
        [this, clip, time, looping](const SharedSound& converted) {
          convertedClips_.push_back({clip.left, converted});
          if (converted.left->sampleRate == player_.sampleRate()) {
            player_.playClip(converted, time, looping);
          }
          announce();
        });
  }
  announce();
}

std::optional<Seconds> Playback::clipPosition() const {
  if (convertingClip_.running()) {
    return clipStart_;
  }
  return player_.playingClip() ? std::optional(player_.position()) : std::nullopt;
}

QString Playback::chosenDevice() {
  return QSettings().value(kDeviceKey).toString();
}

void Playback::chooseDevice(const QString& name) {
  QSettings().setValue(kDeviceKey, name);
  const bool resume = playing();
  const Seconds position = player_.position();
  player_.chooseDevice(name.toStdString());
  if (resume) {
    player_.play(position);
  }
  connectDevice();
}

void Playback::connectDevice() {
  player_.connect();
  announce();
}

QString Playback::deviceStatus() const {
  return hasProblem() ? tr("No sound: %1").arg(QString::fromStdString(player_.problem()))
                      : QString::fromStdString(player_.deviceName());
}

void Playback::tick() {
  const bool wasPlaying = player_.playing();
  player_.poll();
  raiseAudioPriority();
  if (wasPlaying != player_.playing() || announcedStatus_ != deviceStatus()) {
    announce();
  } else if (playing()) {
    view_->setPlayhead(player_.position());
  }
}

void Playback::announce() {
  announcedStatus_ = deviceStatus();
  handOverRecording();
  timer_.start(player_.playing() ? kPlayingTickMs : kIdleTickMs);
  view_->setPlayhead(playing() ? std::optional(player_.position()) : std::nullopt);
  emit changed();
}

}  // namespace wavematch::ui
