#include "ui/controllers/keyboard.h"

#include <QSettings>

namespace wavematch::ui {
namespace {

constexpr const char* kMidiSourceKey = "audio/midi";
constexpr int kDragPauseMs = 250;

}  // namespace

Keyboard::Keyboard(Document& document, Playback& playback) : document_(&document), playback_(&playback) {
  pause_.setSingleShot(true);
  connect(&pause_, &QTimer::timeout, this, &Keyboard::prepareForMidi);
  // In a drag the picture needs the processor more.
  connect(&document, &Document::noteChanged, this, [this] {
    if (!pause_.isActive()) {
      pause_.start(document_->inGesture() ? kDragPauseMs : 0);
    }
  });
  connect(&document, &Document::historyChanged, this, [this] { pause_.start(0); });
  connect(&playback, &Playback::changed, this, [this] {
    // RtMidi never learns that JACK has gone, so MIDI is opened anew when the sound comes back.
    const bool back = std::exchange(silenced_, playback_->hasProblem()) && !playback_->hasProblem();
    const std::uint64_t connections = playback_->player().connections();
    if (midiStatus_.isEmpty() ? connections > 0 || playback_->hasProblem() : back) {
      connectMidi();
    }
    pause_.start(0);
  });
}

void Keyboard::play(MidiMessage message) {
  Player& player = playback_->player();
  const bool press = (message.status & 0xF0) == 0x90 && message.second > 0;
  if (press && player.sampleRate() == 0) {
    playback_->connectDevice();
  }
  if (press && isStale()) {
    job_.cancel();
    const Note note = document_->heardNote();
    handOver(note, std::make_shared<const PlayableNote>(note, player.sampleRate()));
  }
  player.instrument().play(message);
}

bool Keyboard::isStale() const {
  const Player& player = playback_->player();
  return player.sampleRate() > 0 &&
         (connection_ != player.connections() || handed_ != document_->heardNote());
}

void Keyboard::handOver(const Note& note, std::shared_ptr<const PlayableNote> playable) {
  handed_ = note;
  connection_ = playback_->player().connections();
  playback_->player().instrument().setNote(std::move(playable));
}

void Keyboard::prepareForMidi() {
  job_.cancel();
  if (!midi_ || !isStale()) {
    return;
  }
  const Note note = document_->heardNote();
  job_.start([note, rate = playback_->player().sampleRate()](
                 Progress&) { return std::make_shared<const PlayableNote>(note, rate); },
             [this, note](std::shared_ptr<const PlayableNote> playable) {
               if (playable->synth().sampleRate() == playback_->player().sampleRate()) {
                 handOver(note, std::move(playable));
               }
             });
}

QString Keyboard::chosenSource() {
  return QSettings().value(kMidiSourceKey).toString();
}

void Keyboard::chooseSource(const QString& name) {
  QSettings().setValue(kMidiSourceKey, name);
  connectMidi();
  prepareForMidi();
}

void Keyboard::connectMidi() {
  constexpr MidiMessage kAllNotesOff{0xB0, 123, 0};
  Instrument& instrument = playback_->player().instrument();
  if (midi_) {
    midi_.reset();
    instrument.play(kAllNotesOff);
  }
  try {
    midi_ = std::make_unique<MidiInput>(chosenSource().toStdString(),
                                        [&instrument](MidiMessage message) { instrument.receive(message); });
    midiStatus_ = midi_->sourceName().empty()
                      ? tr("No MIDI keyboard was found; programs can connect to “Wavematch”")
                      : QString::fromStdString(midi_->sourceName());
  } catch (const AudioError& error) {
    midiStatus_ = tr("No MIDI: %1").arg(QString::fromUtf8(error.what()));
  }
  emit midiChanged();
}

}  // namespace wavematch::ui
