#pragma once

#include <QComboBox>
#include <QShowEvent>

#include "ui/window/session.h"

namespace wavematch::ui {

/// One of a tool's inputs: the open recording, the synthetic note or any file. It follows the document while
/// it is in sight.
class SoundChoice : public QComboBox {
  Q_OBJECT

 public:
  enum class Pick : std::uint8_t { Recording, Synthetic, WholeFile, File };
  /// Gives the sound on any thread. Throws FileError.
  using Reader = std::function<AudioFile()>;

  SoundChoice(Session& session, const QString& name, const QString& tip, Pick first);

  /// Empty if nothing is chosen.
  Reader reader() const;
  /// The file that the sound is or comes from, if there is one.
  Path path() const;

 signals:
  void soundChanged();

 protected:
  void showEvent(QShowEvent* event) override;

 private:
  std::optional<Pick> pick() const;
  void refill();
  void followDocument();

  Session* session_;
  Pick wanted_;
  Path file_;
  Note seenNote_;
  std::weak_ptr<const Recording> seenRecording_;
};

}  // namespace wavematch::ui
