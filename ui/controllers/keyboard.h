#pragma once

#include <QObject>
#include <QTimer>

#include "core/device/midi_input.h"
#include "ui/controllers/playback.h"
#include "ui/document/job.h"

namespace wavematch::ui {

/// Keeps what the keys play in step with the document or an instrument, and feeds it from the screen's keys
/// and from MIDI.
class Keyboard : public QObject {
  Q_OBJECT

 public:
  Keyboard(Document& document, Playback& playback, Messages& messages);

  /// After an edit, the first key waits the moment that it takes to prepare the note.
  void play(MidiMessage message, std::optional<Index> take = std::nullopt);
  bool isHeld(int key) const { return playback_->player().performer().isHeld(key); }

  /// While it has notes, the keys play it instead of the document's note.
  void setInstrument(Instrument instrument);
  bool playsInstrument() const { return !instrument_.notes.empty(); }
  /// For the document's note. It is remembered.
  const PlayingStyle& style() const { return style_; }
  void setStyle(PlayingStyle style);

  /// Whether the keys leave the spectral envelope where it is. The choice is remembered.
  Formants formants() const { return formants_; }
  void setFormants(Formants formants);

  /// Empty is the first keyboard found. The choice is remembered.
  static QString chosenSource();
  void chooseSource(const QString& name);
  std::vector<std::string> findSources();
  /// Those on which MIDI's keys play; none stands for all. The screen's keys always play. It is remembered.
  ChannelSet channels() const { return channels_; }
  void setChannels(ChannelSet channels);
  /// What MIDI is listened to, or why none is.
  const QString& midiStatus() const { return midiStatus_; }

 signals:
  void midiChanged();
  void instrumentChanged();
  /// No message waits any longer for its note.
  void caughtUp();

 private:
  /// All that the keys' sound depends on.
  struct Voicing {
    Instrument instrument{};
    Note note{};
    Formants formants = Formants::Moved;
    int sampleRate = 0;

    bool operator==(const Voicing&) const = default;
  };

  Voicing wanted() const;
  /// Unless it is open.
  MidiInput& openMidi();
  void showMidi();
  void prepareNote();

  void playWaiting();

  Document* document_;
  Playback* playback_;
  Formants formants_;
  PlayingStyle style_;
  ChannelSet channels_;
  Instrument instrument_;
  Voicing handed_;
  Voicing preparing_;
  std::vector<std::pair<MidiMessage, std::optional<Index>>> waiting_;
  bool played_ = false;
  QString midiStatus_;
  std::unique_ptr<MidiInput> midi_;
  QTimer pause_;
  QTimer midiPoll_;
  Job job_;
};

}  // namespace wavematch::ui
