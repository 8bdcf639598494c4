#include "app/plugin/sound_store.h"

#include "core/io/project/gzip.h"
#include "core/io/project/instrument_packing.h"
#include "core/workflow/instruments/playing.h"

namespace wavematch::plugin {
namespace {

constexpr const char* kExampleText =
#include "example_project.inc"
    ;

constexpr PerSlot<const char*> kNamesInSong{"the sound in the song", "the second sound in the song"};

}  // namespace

SoundStore::SoundStore(InstrumentRelay& relay, int sampleRate) : relay_(&relay), sampleRate_(sampleRate) {
  slots_.first.stored.text = std::make_shared<const std::string>(kExampleText);
}

void SoundStore::begin() {
  if (!begun_) {
    load(SoundSlot::First, {}, song_);
  }
}

void SoundStore::load(SoundSlot slot, const Path& file, std::uint32_t song) {
  PreparedSound sound = prepare(slot, {file});
  const std::scoped_lock lock(mutex_);
  if (song == song_) {
    slots_[slot] = std::move(sound);
    begun_ = begun_ || slot == SoundSlot::First;
    offer();
  }
}

std::vector<std::string> SoundStore::restore(const PerSlot<StoredSound>& sounds) {
  std::unique_lock lock(mutex_);
  ++song_;
  slots_ = {{sounds.first, slots_.first.playable}, {sounds.second}};
  begun_ = true;
  PerSlot<PreparedSound> restored = slots_;
  lock.unlock();

  std::vector<std::string> failures;
  for (const SoundSlot slot : kSoundSlots) {
    const StoredSound& sound = sounds[slot];
    const std::string failure = failureOf(sound.text ? kNamesInSong[slot] : sound.file,
                                          [&] { restored[slot] = prepare(slot, sound); });
    if (!failure.empty()) {
      failures.push_back(failure + ". The song keeps it as it is, until another file is chosen");
    }
  }
  lock.lock();
  slots_ = std::move(restored);
  offer();
  return failures;
}

SoundStore::PreparedSound SoundStore::prepare(SoundSlot slot, StoredSound sound) const {
  if (!sound.text) {
    if (sound.file.empty() && slot == SoundSlot::Second) {
      return {};
    }
    sound.text =
        std::make_shared<const std::string>(sound.file.empty() ? kExampleText : readPlayableText(sound.file));
  }
  const Playable parsed = parsePlayable(*sound.text, sound.file.parent_path());
  sound.isPlainInstrument = !parsed.isProject && !isGzip(*sound.text);
  return {std::move(sound), std::make_shared<const PlayableInstrument>(readyToPlay(parsed, sampleRate_))};
}

void SoundStore::offer() {
  if (const auto& first = slots_.first.playable) {
    relay_->offer(std::make_shared<const PlayableInstrument>(first->toward(slots_.second.playable)));
  }
}

StoredSound SoundStore::current(SoundSlot slot) const {
  const std::scoped_lock lock(mutex_);
  return slots_[slot].stored;
}

StoredSound SoundStore::compressed(SoundSlot slot) {
  const StoredSound plain = current(slot);
  StoredSound sound = plain;
  if (plain.isPlainInstrument && plain.text->size() <= kLargestUnpackedBytes) {
    // If there is no memory to compress it, the song gets it as it is.
    failureOf(kNamesInSong[slot],
              [&] { sound = {plain.file, std::make_shared<const std::string>(gzipped(*plain.text))}; });
    const std::scoped_lock lock(mutex_);
    if (slots_[slot].stored.text == plain.text) {
      slots_[slot].stored = sound;
    }
  }
  return sound;
}

void SoundStore::freeFinished() {
  const std::scoped_lock lock(mutex_);
  relay_->freeFinished();
}

}  // namespace wavematch::plugin
