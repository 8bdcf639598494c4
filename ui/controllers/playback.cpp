#include "ui/controllers/playback.h"

#include <QSettings>

namespace wavematch::ui {
namespace {

constexpr const char* kDeviceKey = "audio/output";
constexpr int kPlayingTickMs = 16;
constexpr int kIdleTickMs = 250;

}  // namespace

Playback::Playback(Document& document, ViewState& view) : document_(&document), view_(&view) {
  player_.chooseDevice(chosenDevice().toStdString());
  connect(&timer_, &QTimer::timeout, this, &Playback::tick);
  connect(&document, &Document::opened, this, &Playback::stop);
  connect(&document, &Document::noteChanged, this, [this] {
    if (!standingIn_) {
      player_.setNote(document_->heardNote());
    }
  });
  connect(&document, &Document::recordingChanged, this, [this] {
    const auto& recording = document_->recording();
    player_.setRecording(recording ? std::shared_ptr<const Signal>(recording, &recording->signal) : nullptr);
    setSource(source_);
  });
  connect(&view, &ViewState::rangeChanged, this, [this] { player_.setRange(view_->range()); });
  connect(&view, &ViewState::cursorMoved, this, [this] {
    if (playing()) {
      play();
    }
  });
}

void Playback::play() {
  if (document_->isOpen()) {
    player_.play(view_->cursor());
  }
  announce();
}

void Playback::stop() {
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

void Playback::setStandIn(std::optional<Note> note) {
  if (std::exchange(standingIn_, note.has_value()) || note) {
    player_.setNote(note ? withMix(*note, document_->mix()) : document_->heardNote());
  }
}

void Playback::playClip(const Signal& clip, Seconds time, bool looping) {
  ++clips_;
  player_.playClip(clip, time, looping);
  announce();
}

std::optional<Seconds> Playback::clipPosition() const {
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
  const std::pair before(player_.playing(), hasProblem());
  player_.poll();
  if (before != std::pair(player_.playing(), hasProblem())) {
    announce();
  } else if (playing()) {
    view_->setPlayhead(player_.position());
  }
}

void Playback::announce() {
  timer_.start(player_.playing() ? kPlayingTickMs : kIdleTickMs);
  view_->setPlayhead(playing() ? std::optional(player_.position()) : std::nullopt);
  emit changed();
}

}  // namespace wavematch::ui
