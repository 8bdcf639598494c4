#pragma once

#include <QObject>
#include <QTimer>

#include "core/device/midi_input.h"
#include "ui/controllers/playback.h"
#include "ui/document/job.h"

namespace wavematch::ui {

/// Keeps the instrument in step with the document, and feeds it from the screen's keys and from MIDI.
class Keyboard : public QObject {
  Q_OBJECT

 public:
  Keyboard(Document& document, Playback& playback, Messages& messages);

  /// After an edit, the first key waits the moment that it takes to prepare the note.
  void play(MidiMessage message);
  bool isHeld(int key) const { return playback_->player().performer().isHeld(key); }

  /// Whether the keys leave the spectral envelope where it is. The choice is remembered.
  Formants formants() const { return formants_; }
  void setFormants(Formants formants);

  /// Empty is the first keyboard found. The choice is remembered.
  static QString chosenSource();
  void chooseSource(const QString& name);
  /// What MIDI is listened to, or why none is.
  const QString& midiStatus() const { return midiStatus_; }

 signals:
  void midiChanged();

 private:
  void connectMidi();
  /// Opens MIDI anew when its JACK server ends, and again when one is back.
  void followJack();
  void prepareNote();
  bool isStale() const;
  void playWaiting();

  Document* document_;
  Playback* playback_;
  Formants formants_;
  Note handed_;
  std::vector<MidiMessage> waiting_;
  bool played_ = false;
  bool awaitingJack_ = false;
  QString midiStatus_;
  std::unique_ptr<MidiInput> midi_;
  QTimer pause_;
  QTimer jackCheck_;
  Job job_;
};

}  // namespace wavematch::ui
