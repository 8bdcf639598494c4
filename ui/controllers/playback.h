#pragma once

#include <QTimer>

#include "core/device/player.h"
#include "ui/controllers/messages.h"
#include "ui/document/document.h"
#include "ui/document/view_state.h"

namespace wavematch::ui {

/// Keeps the player in step with the document, and the playhead in step with the player.
class Playback : public QObject {
  Q_OBJECT

 public:
  Playback(Document& document, ViewState& view, Messages& messages);

  bool playing() const { return player_.playing() && !player_.playingClip(); }
  /// From the cursor.
  void play();
  void stop();

  bool looping() const { return looping_; }
  void setLooping(bool looping);
  Source source() const { return source_; }
  void setSource(Source source);
  /// For a change that would not be heard while the recording plays.
  void leaveRecording() { source() == Source::Recording ? setSource(Source::Synthetic) : void(); }

  /// Plays any sound instead of the note, until that or another is played or it is stopped.
  void playClip(const SharedSound& clip, Seconds time = 0, bool looping = false);
  /// Nothing unless a clip is playing.
  std::optional<Seconds> clipPosition() const;
  /// Tells one call of `playClip` from another.
  std::uint64_t clipNumber() const { return clips_; }
  Player& player() { return player_; }

  /// Empty is the default device. The choice is remembered.
  static QString chosenDevice();
  void chooseDevice(const QString& name);
  /// Opens the device ahead of the first sound.
  void connectDevice();
  /// The device's name, or why there is no sound.
  QString deviceStatus() const;
  bool hasProblem() const { return !player_.problem().empty(); }

 signals:
  /// Any of the above.
  void changed();

 private:
  struct ConvertedClip {
    std::weak_ptr<const Signal> original;  ///< Its left channel.
    SharedSound converted;
  };

  void tick();
  void announce();
  void handOverRecording();
  /// The clip at the device's rate, if that is at hand.
  SharedSound playableClip(const SharedSound& clip);

  Document* document_;
  ViewState* view_;
  Player player_;
  Source source_ = Source::Synthetic;
  bool looping_ = false;
  std::uint64_t clips_ = 0;
  Seconds clipStart_ = 0;
  std::vector<ConvertedClip> convertedClips_;
  std::shared_ptr<const Recording> handedRecording_;
  int handedRate_ = 0;
  QString announcedStatus_;
  QTimer timer_;
  Job convertingRecording_;
  Job convertingClip_;
};

}  // namespace wavematch::ui
