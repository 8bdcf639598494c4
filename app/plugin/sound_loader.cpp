#include "app/plugin/sound_loader.h"

#include "app/plugin/system.h"
#include "core/dsp/cancellation.h"
#include "core/io/project/gzip.h"
#include "core/io/project/instrument_file.h"
#include "core/system/disk.h"
#include "core/system/heap.h"
#include "core/workflow/instruments/playable_text.h"

namespace wavematch::plugin {
namespace {

constexpr const char* kNameOfExample = "Reed";
constexpr std::chrono::milliseconds kPollInterval{5};

bool isEditable(const Path& file) {
  return isOrdinaryFile(file) && !needsMatching(file);
}

/// A song compresses an instrument of an earlier release, which is no change.
bool hasChanged(const StoredSound& sound) {
  const std::string bytes = readFile(sound.file, kLargestInstrumentBytes);
  return sound.text && *sound.text != bytes && (isGzip(bytes) || !isGzip(*sound.text));
}

}  // namespace

SoundLoader::SoundLoader(SoundStore& store, std::function<void(SoundSlot)> finished)
    : store_(&store), finished_(std::move(finished)) {}

SoundLoader::~SoundLoader() {
  for (const SoundSlot slot : kSoundSlots) {
    cancel(slot);
  }
}

void SoundLoader::load(SoundSlot slot, const Path& file) {
  start(slot, file, true, [this, slot, song = store_->songNumber()](Job& job) {
    job.matching = needsMatching(job.file);
    if (job.matching) {
      yieldToHost();
    }
    store_->load(slot, job.file, song, job.progress);
  });
}

void SoundLoader::openInEditor(SoundSlot slot) {
  const StoredSound sound = store_->current(slot);
  start(slot, sound.file, false, [this, slot, sound, song = store_->songNumber()](Job& job) {
    const Path editor = findEditor();
    if (isEditable(sound.file) || !sound.text) {
      requireReadable(sound.file);
      if (hasChanged(sound)) {
        store_->tell(
            slot, {.remarks = {sound.file.string() + ": it differs from the song's copy. Reload plays it"}});
      }
      startDetached(editor, sound.file);
      return;
    }
    const Path copy = savePlayableCopy(*sound.text, sound.file.parent_path(), userDataFolder() / "sounds",
                                       sound.file.empty() ? kNameOfExample : sound.file.stem().string());
    store_->load(slot, copy, song, job.progress);
    store_->tell(slot, {.remarks = {copy.string() +
                                    ": the sound is now in this file. Save it in the editor, then Reload"}});
    startDetached(editor, copy);
  });
}

void SoundLoader::start(SoundSlot slot, const Path& file, bool replacesSound,
                        std::function<void(Job&)> work) {
  const auto job = std::make_shared<Job>();
  job->file = file;
  job->replacesSound = replacesSound;
  const std::scoped_lock lock(mutex_);
  Lane& lane = lanes_[slot];
  if (lane.job) {
    lane.job->progress.cancel();
  }
  store_->tell(slot, {});
  lane.job = job;
  lane.thread =
      std::jthread([this, slot, job, work = std::move(work), earlier = std::move(lane.thread)]() mutable {
        earlier = {};  // It is waited for here, and not on the caller's thread.

        try {
          const CancellationScope scope(&job->progress);
          const std::string failure = failureOf(job->file, [&] { work(*job); });
          job->progress.check();
          if (!failure.empty()) {
            const bool playsOn = job->replacesSound && store_->view(slot).summary;
            store_->tell(slot, {playsOn ? failure + ". The last sound stays" : failure});
          }
          job->ended = true;
          finished_(slot);
        } catch (const std::exception&) {
          job->ended = true;  // Cancelled, or with no memory even for a message.
        }
        unfinishedLoads_ -= job->replacesSound ? 1 : 0;
        returnFreedMemory();
      });
  unfinishedLoads_ += replacesSound ? 1 : 0;
}

void SoundLoader::cancel(SoundSlot slot) {
  const std::scoped_lock lock(mutex_);
  if (const auto& job = lanes_[slot].job) {
    job->progress.cancel();
  }
}

void SoundLoader::waitForLoads() const {
  while (unfinishedLoads_ > 0) {
    std::this_thread::sleep_for(kPollInterval);
  }
}

std::optional<LoadProgress> SoundLoader::progress(SoundSlot slot) const {
  const std::scoped_lock lock(mutex_);
  const auto& job = lanes_[slot].job;
  if (!job || !job->isRunning()) {
    return std::nullopt;
  }
  return LoadProgress{job->file, job->matching, job->progress.share()};
}

Path SoundLoader::awaited(SoundSlot slot) const {
  const std::scoped_lock lock(mutex_);
  const auto& job = lanes_[slot].job;
  return job && job->isRunning() && job->replacesSound ? job->file : Path();
}

}  // namespace wavematch::plugin
