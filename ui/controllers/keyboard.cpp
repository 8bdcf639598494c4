#include "ui/controllers/keyboard.h"

#include <QSettings>

namespace wavematch::ui {
namespace {

constexpr const char* kMidiSourceKey = "audio/midi";
constexpr const char* kKeepFormantsKey = "audio/keepFormants";
constexpr int kDragPauseMs = 250;
constexpr int kJackCheckMs = 1000;

}  // namespace

Keyboard::Keyboard(Document& document, Playback& playback, Messages& messages)
    : document_(&document),
      playback_(&playback),
      formants_(QSettings().value(kKeepFormantsKey).toBool() ? Formants::Kept : Formants::Moved),
      job_(messages.failureOf(tr("The note for the keys"))) {
  connect(&job_, &Job::finished, this, &Keyboard::playWaiting);
  pause_.setSingleShot(true);
  connect(&pause_, &QTimer::timeout, this, &Keyboard::prepareNote);
  // In a drag the picture needs the processor more.
  connect(&document, &Document::heardNoteChanged, this, [this] {
    if (!pause_.isActive()) {
      pause_.start(document_->inGesture() ? kDragPauseMs : 0);
    }
  });
  connect(&document, &Document::historyChanged, this, [this] { pause_.start(0); });
  connect(&playback, &Playback::changed, this, [this] {
    if (midiStatus_.isEmpty() && (playback_->player().sampleRate() > 0 || playback_->hasProblem())) {
      connectMidi();
    }
    pause_.start(0);
  });
  connect(&jackCheck_, &QTimer::timeout, this, &Keyboard::followJack);
  jackCheck_.start(kJackCheckMs);
}

void Keyboard::followJack() {
  const bool ended = midi_ && midi_->lost();
  if (ended || (awaitingJack_ && jackIsRunning())) {
    awaitingJack_ = ended;
    connectMidi();
    prepareNote();
  }
}

void Keyboard::play(MidiMessage message) {
  Player& player = playback_->player();
  const bool press = (message.status & 0xF0) == 0x90 && message.second > 0;
  if (press && player.sampleRate() == 0) {
    playback_->connectDevice();
  }
  played_ = played_ || press;
  waiting_.push_back(message);
  if (waiting_.size() == 1) {
    press ? prepareNote() : playWaiting();
  }
}

bool Keyboard::isStale() const {
  Player& player = playback_->player();
  return player.sampleRate() > 0 && (!player.performer().note() || handed_ != document_->heardNote());
}

void Keyboard::playWaiting() {
  for (const MidiMessage message : std::exchange(waiting_, {})) {
    playback_->player().performer().play(message);
  }
}

void Keyboard::prepareNote() {
  if (!(midi_ || played_) || !isStale()) {
    job_.cancel();
    playWaiting();
    return;
  }
  const Note note = document_->heardNote();
  job_.start([note, rate = playback_->player().sampleRate(), formants = formants_](
                 Progress&) { return std::make_shared<const PlayableNote>(note, rate, formants); },
             [this, note](std::shared_ptr<const PlayableNote> playable) {
               if (playable->synth().sampleRate() == playback_->player().sampleRate()) {
                 handed_ = note;
                 playback_->player().performer().setNote(std::move(playable));
               }
             });
}

void Keyboard::setFormants(Formants formants) {
  formants_ = formants;
  QSettings().setValue(kKeepFormantsKey, formants == Formants::Kept);
  handed_ = {};
  prepareNote();
}

QString Keyboard::chosenSource() {
  return QSettings().value(kMidiSourceKey).toString();
}

void Keyboard::chooseSource(const QString& name) {
  QSettings().setValue(kMidiSourceKey, name);
  connectMidi();
  prepareNote();
}

void Keyboard::connectMidi() {
  constexpr MidiMessage kAllNotesOff{0xB0, 123, 0};
  LivePerformer& performer = playback_->player().performer();
  if (midi_) {
    midi_.reset();
    performer.play(kAllNotesOff);
  }
  try {
    midi_ = std::make_unique<MidiInput>(chosenSource().toStdString(),
                                        [&performer](MidiMessage message) { performer.receive(message); });
    midiStatus_ = midi_->sourceName().empty()
                      ? tr("No MIDI keyboard was found; programs can connect to “Wavematch”")
                      : QString::fromStdString(midi_->sourceName());
  } catch (const AudioError& error) {
    midiStatus_ = tr("No MIDI: %1").arg(QString::fromUtf8(error.what()));
  }
  emit midiChanged();
}

}  // namespace wavematch::ui
