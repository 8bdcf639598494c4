#include "app/lv2/sound_store.h"

#include "core/io/project/gzip.h"
#include "core/io/project/instrument_packing.h"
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
  const Playable parsed = parsePlayable(*sound.text, sound.file.parent_path());
  sound.isPlainInstrument = !parsed.isProject && !isGzip(*sound.text);
  auto playable = std::make_shared<const PlayableInstrument>(readyToPlay(parsed, sampleRate_));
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

StoredSound SoundStore::compressed() {
  StoredSound plain = current();
  if (!plain.isPlainInstrument || plain.text->size() > kLargestUnpackedBytes) {
    return plain;
  }
  StoredSound sound{plain.file, std::make_shared<const std::string>(gzipped(*plain.text))};
  const std::scoped_lock lock(mutex_);
  if (current_.text == plain.text) {
    current_ = sound;
  }
  return sound;
}

void SoundStore::freeFinished() {
  const std::scoped_lock lock(mutex_);
  relay_->freeFinished();
}

}  // namespace wavematch::lv2
