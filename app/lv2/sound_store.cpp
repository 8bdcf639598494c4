#include "app/lv2/sound_store.h"

#include "core/workflow/instruments/playing.h"

namespace wavematch::lv2 {
namespace {

constexpr const char* kExampleText =
#include "example_project.inc"
    ;

}  // namespace

SoundStore::SoundStore(InstrumentRelay& relay, int sampleRate)
    : relay_(&relay),
      sampleRate_(sampleRate),
      current_{.text = std::make_shared<const std::string>(kExampleText)} {}

void SoundStore::begin() {
  if (!begun_) {
    put({}, song_);
  }
}

void SoundStore::load(const Path& file, std::uint32_t song) {
  put({file}, song);
}

void SoundStore::restore(StoredSound sound) {
  std::unique_lock lock(mutex_);
  const std::uint32_t song = ++song_;
  current_ = sound;
  begun_ = true;
  lock.unlock();
  put(std::move(sound), song);
}

void SoundStore::put(StoredSound sound, std::uint32_t song) {
  if (!sound.text) {
    sound.text =
        std::make_shared<const std::string>(sound.file.empty() ? kExampleText : readPlayableText(sound.file));
  }
  auto playable = std::make_shared<const PlayableInstrument>(
      readyToPlay(parsePlayable(*sound.text, sound.file.parent_path()), sampleRate_));
  const std::scoped_lock lock(mutex_);
  if (song == song_) {
    relay_->offer(std::move(playable));
    current_ = std::move(sound);
    begun_ = true;
  }
}

StoredSound SoundStore::current() const {
  const std::scoped_lock lock(mutex_);
  return current_;
}

void SoundStore::freeFinished() {
  const std::scoped_lock lock(mutex_);
  relay_->freeFinished();
}

}  // namespace wavematch::lv2
