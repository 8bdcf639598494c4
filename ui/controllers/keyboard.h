#pragma once

#include <QObject>
#include <QTimer>

#include "core/device/midi_input.h"
#include "ui/controllers/playback.h"
#include "ui/controllers/second_sound.h"
#include "ui/document/job.h"

namespace wavematch::ui {

/// Keeps what the keys play in step with the document or an instrument, and feeds it from the screen's keys
/// and from MIDI.
class Keyboard : public QObject {
  Q_OBJECT

 public:
  Keyboard(Document& document, Playback& playback, Messages& messages);

  /// After an edit, the first key waits the moment that it takes to prepare the note.
  void play(MidiMessage message, std::optional<Index> take = std::nullopt, Origin origin = Origin::Screen);
  bool isHeld(int key) const { return performer().isHeld(key); }
  /// Ends all sound: the keys, whoever holds them, and the playback.
  void silence();

  /// While it has notes, the keys play it instead of the document's note.
  void setInstrument(Instrument instrument);
  bool playsInstrument() const { return !instrument_.notes.empty(); }
  /// For the document's note. It is remembered.
  const PlayingStyle& style() const { return style_; }
  void setStyle(PlayingStyle style);
  /// That, or the instrument's.
  const PlayingStyle& playedStyle() const { return playsInstrument() ? instrument_.style : style_; }

  /// Whether the keys leave the spectral envelope where it is. The choice is remembered.
  Formants formants() const { return formants_; }
  void setFormants(Formants formants);

  /// Reads an instrument or a project in the background. If that fails, the present second sound stays.
  void loadSecondSound(const Path& path, Job::Failed failed);
  bool loadsSecondSound() const { return loading_.running(); }
  void clearSecondSound();
  /// Empty if there is none.
  const QString& secondSoundName() const { return secondName_; }
  /// From 0 to 1, as `setMorph` or a controller has last moved it.
  double morph() const;
  void setMorph(double morph);

  /// Empty is the first keyboard found. The choice is remembered.
  static QString chosenSource();
  void chooseSource(const QString& name);
  std::vector<std::string> findSources();
  /// Those on which MIDI's keys play; none stands for all. The screen's keys always play. It is remembered.
  ChannelSet channels() const { return channels_; }
  void setChannels(ChannelSet channels);
  /// For a keyboard that sends no configuration of its own. It is remembered.
  bool mpe() const { return controls_.mpe; }
  void setMpe(bool mpe);
  /// What MIDI is listened to, or why none is.
  const QString& midiStatus() const { return midiStatus_; }

 signals:
  void midiChanged();
  void instrumentChanged();
  void secondSoundChanged();
  /// No message waits any longer for its note.
  void caughtUp();

 private:
  /// All that the keys' sound depends on.
  struct Voicing {
    Instrument instrument{};
    Note note{};
    Formants formants = Formants::Moved;
    int sampleRate = 0;
    std::shared_ptr<const Playable> second{};

    bool operator==(const Voicing&) const = default;
  };

  Voicing wanted() const;
  /// Slow. It takes what it can from `earlier`, which may be null.
  static PlayableInstrument firstSoundOf(const Voicing& voicing, const PlayableInstrument* earlier);
  LivePerformer& performer() const { return playback_->player().performer(); }
  /// Unless it is open.
  MidiInput& openMidi();
  void showMidi();
  void setSecondSound(SecondSound second, QString name);
  void prepareNote();

  void playWaiting();

  Document* document_;
  Playback* playback_;
  Formants formants_;
  PlayingStyle style_;
  ChannelSet channels_;
  PlayControls controls_;
  Instrument instrument_;
  SecondSound second_;
  QString secondName_;
  Job::Failed loadingFailed_;
  Voicing handed_;
  Voicing preparing_;
  std::vector<std::tuple<MidiMessage, std::optional<Index>, Origin>> waiting_;
  bool played_ = false;
  QString midiStatus_;
  std::unique_ptr<MidiInput> midi_;
  QTimer pause_;
  QTimer midiPoll_;
  Job job_;
  Job loading_;
};

}  // namespace wavematch::ui
