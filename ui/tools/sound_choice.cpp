#include "ui/tools/sound_choice.h"

#include <mutex>

#include "core/synth/synth.h"
#include "core/system/disk.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/file_dialogs.h"
#include "ui/widgets/paths.h"

namespace wavematch::ui {
namespace {

/// `file` is empty if the sound comes from none.
template <typename Audio>
std::function<Audio()> readingOnce(std::function<Audio()> read, const Path& file) {
  struct Kept {
    std::mutex mutex;
    std::optional<Audio> audio;
    std::filesystem::file_time_type time;
  };
  return [read = std::move(read), file, kept = std::make_shared<Kept>()] {
    const std::scoped_lock lock(kept->mutex);
    if (const FileTime time = statusOf(file).modified; !kept->audio || time != kept->time) {
      kept->audio = read();
      kept->time = time;
    }
    return *kept->audio;
  };
}

}  // namespace

SoundChoice::SoundChoice(const Document& document, const QString& name, const QString& tip, Pick first)
    : document_(&document), wanted_(first) {
  describe(*this, name, tip);
  setPlaceholderText(tr("Choose a sound"));
  setSizeAdjustPolicy(AdjustToMinimumContentsLengthWithIcon);
  connect(&document, &Document::historyChanged, this, &SoundChoice::followDocument);
  connect(&document, &Document::heardNoteChanged, this, [this] {
    if (!document_->inGesture()) {
      followDocument();
    }
  });
  connect(this, &QComboBox::activated, this, [this, name] {
    if (pick()) {
      wanted_ = pick().value_or(wanted_);
    } else if (const Path chosen = askToOpen(this, name, FileKinds::AudioAndProjects); !chosen.empty()) {
      file_ = chosen;
      wanted_ = Pick::File;
    }
    refill();
    announce();
  });
}

std::optional<SoundChoice::Pick> SoundChoice::pick() const {
  return currentData().isValid() ? std::optional(static_cast<Pick>(currentData().toInt())) : std::nullopt;
}

void SoundChoice::refill() {
  const Document& document = *document_;
  const auto offer = [this](bool there, const QString& text, Pick which) {
    if (there) {
      addItem(text, static_cast<int>(which));
    }
  };
  clear();
  offer(document.recording() != nullptr, tr("The recording"), Pick::Recording);
  offer(document.isOpen(), tr("The synthetic note"), Pick::Synthetic);
  offer(document.state().take && !document.state().take->wave.samples().empty(),
        tr("The recording's whole file"), Pick::WholeFile);
  offer(!file_.empty(), toText(file_.filename()), Pick::File);
  const int found = findData(static_cast<int>(wanted_));
  const bool anyWillDo = wanted_ != Pick::File && count() > 0;
  addItem(tr("A file…"));
  setCurrentIndex(found < 0 && anyWillDo ? 0 : found);
}

void SoundChoice::showEvent(QShowEvent* event) {
  QComboBox::showEvent(event);
  followDocument();
}

void SoundChoice::followDocument() {
  if (!isVisible()) {
    return;
  }
  const Document& document = *document_;
  const std::optional<Pick> before = pick();
  const bool newNote = std::exchange(seenNote_, document.heardNote()) != document.heardNote();
  const bool newRecording =
      std::exchange(seenRecording_, document.state().recording).lock() != document.state().recording;
  refill();
  if (pick() != before || (pick() == Pick::Synthetic ? newNote : newRecording && pick() != Pick::File)) {
    announce();
  }
}

void SoundChoice::announce() {
  const ChannelsReader read = freshReader();
  channelsReader_ = read && pick() != Pick::Recording ? readingOnce(read, path()) : read;
  reader_ = read ? readingOnce(Reader([read] { return read().folded(); }), path()) : nullptr;
  emit soundChanged();
}

SoundPlace SoundChoice::place() const {
  if (pick() == Pick::Synthetic) {
    return {document_->projectPath()};
  }
  return {path(), pick() == Pick::Recording ? timesInTake(document_->state()) : TimeRange{}};
}

Path SoundChoice::path() const {
  if (pick() == Pick::File) {
    return file_;
  }
  return pick() == Pick::Synthetic ? Path() : document_->state().link.value_or(RecordingLink{}).path;
}

SoundChoice::ChannelsReader SoundChoice::freshReader() const {
  const Document& document = *document_;
  if (pick() == Pick::Synthetic && document.isOpen()) {
    return [note = document.heardNote()] { return AudioChannels{renderChannels(note)}; };
  }
  if (pick() == Pick::Recording && document.recording()) {
    return [recording = document.state().recording] { return AudioChannels{recordedSoundOf(*recording)}; };
  }
  if (pick() >= Pick::WholeFile) {
    return [file = path(), channel = pick() == Pick::File
                                         ? kBothChannels
                                         : document.state().link.value_or(RecordingLink{}).channel] {
      return readSoundChannels(file, channel);
    };
  }
  return {};
}

}  // namespace wavematch::ui
