#pragma once

#include <QTimer>

#include "core/audio/player.h"
#include "ui/document/document.h"
#include "ui/document/view_state.h"

namespace wavematch::ui {

/// Keeps the player in step with the document, and the playhead in step with the player.
class Playback : public QObject {
  Q_OBJECT

 public:
  Playback(Document& document, ViewState& view);

  bool playing() const { return player_.playing(); }
  /// From the cursor.
  void play();
  void stop();

  bool looping() const { return looping_; }
  void setLooping(bool looping);
  Source source() const { return source_; }
  void setSource(Source source);

  /// A note to hear instead of the document's, or nothing.
  void setStandIn(std::optional<Note> note);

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
  void tick();
  void announce();

  Document* document_;
  ViewState* view_;
  Player player_;
  bool standingIn_ = false;
  Source source_ = Source::Synthetic;
  bool looping_ = false;
  QTimer timer_;
};

}  // namespace wavematch::ui
