#pragma once

#include <QComboBox>
#include <QShowEvent>

#include "core/workflow/timbre/collection.h"
#include "ui/document/document.h"

namespace wavematch::ui {

/// One of a tool's inputs: the open recording, the synthetic note or any file. It follows the document while
/// it is in sight.
class SoundChoice : public QComboBox {
  Q_OBJECT

 public:
  enum class Pick : std::uint8_t { Recording, Synthetic, WholeFile, File };
  /// Gives the sound on any thread. Throws FileError.
  using Reader = std::function<AudioFile()>;
  using ChannelsReader = std::function<AudioChannels()>;

  SoundChoice(const Document& document, const QString& name, const QString& tip, Pick first);

  /// Empty if nothing is chosen. The sound is read or rendered once, and again only if its file changes.
  const ChannelsReader& channelsReader() const { return channelsReader_; }
  /// The same in mono, folded so that nothing cancels.
  const Reader& reader() const { return reader_; }
  /// The file that the sound is or comes from, if there is one.
  Path path() const;
  /// Where the sound is kept, if anywhere: for the synthetic note, its project.
  SoundPlace place() const;

 signals:
  void soundChanged();

 protected:
  void showEvent(QShowEvent* event) override;

 private:
  std::optional<Pick> pick() const;
  void refill();
  void followDocument();
  ChannelsReader freshReader() const;
  void announce();

  const Document* document_;
  Pick wanted_;
  Path file_;
  ChannelsReader channelsReader_;
  Reader reader_;
  Note seenNote_;
  std::weak_ptr<const Recording> seenRecording_;
};

}  // namespace wavematch::ui
