#include "app/plugin/sound_store.h"

#include "app/plugin/system.h"
#include "core/dsp/cancellation.h"
#include "core/io/project/gzip.h"
#include "core/io/project/instrument_packing.h"
#include "core/system/heap.h"
#include "core/workflow/instruments/playable_text.h"

namespace wavematch::plugin {
namespace {

constexpr const char* kExampleText =
#include "example_project.inc"
    ;

constexpr PerSlot<const char*> kNamesInSong{"the sound in the song", "the second sound in the song"};

bool isSameSound(const StoredSound& one, const StoredSound& other) {
  return one.file == other.file && one.text && other.text && *one.text == *other.text;
}

}  // namespace

SoundStore::SoundStore(InstrumentRelay& relay, int sampleRate) : relay_(&relay), sampleRate_(sampleRate) {
  slots_.first.stored.text = std::make_shared<const std::string>(kExampleText);
}

void SoundStore::setSampleRate(int sampleRate) {
  sampleRate_ = sampleRate;
  offer();
}

void SoundStore::begin() {
  if (Progress unwatched; !begun_) {
    load(SoundSlot::First, {}, song_, unwatched);
  }
}

void SoundStore::load(SoundSlot slot, const Path& file, std::uint32_t song, Progress& progress) {
  PreparedSound sound = prepare(slot, {file}, progress);
  {
    const std::scoped_lock lock(mutex_);
    progress.check();
    if (song != song_) {
      return;
    }
    std::swap(slots_[slot], sound);
    begun_ = begun_ || slot == SoundSlot::First;
  }
  offer();
}

std::vector<std::string> SoundStore::restore(const PerSlot<StoredSound>& sounds) {
  std::unique_lock lock(mutex_);
  ++song_;
  const PerSlot<PreparedSound> earlier = slots_;
  slots_ = {{.stored = sounds.first, .played = earlier.first.played, .playable = earlier.first.playable},
            {sounds.second}};
  begun_ = true;
  PerSlot<PreparedSound> restored = slots_;
  lock.unlock();

  std::vector<std::string> failures;
  for (const SoundSlot slot : kSoundSlots) {
    const StoredSound& sound = sounds[slot];
    if (earlier[slot].summary && isSameSound(earlier[slot].stored, sound)) {
      // A host restores a whole song to undo the turn of one knob.
      restored[slot] = earlier[slot];
      restored[slot].messages = {};
      continue;
    }
    Progress unwatched;
    const std::string failure = failureOf(sound.text ? kNamesInSong[slot] : sound.file,
                                          [&] { restored[slot] = prepare(slot, sound, unwatched); });
    if (!failure.empty()) {
      failures.push_back(failure + ". The song keeps it as it is, until another file is chosen");
      restored[slot].messages.failure = failures.back();
    }
  }
  lock.lock();
  slots_ = std::move(restored);
  lock.unlock();
  offer();
  return failures;
}

void SoundStore::PreparedSound::prepareAt(int sampleRate) {
  if (!played.text || sampleRate == 0 || (playable && playable->sampleRate() == sampleRate)) {
    return;
  }
  Playable notes = parsed ? std::move(*parsed) : parsePlayable(*played.text, played.file.parent_path());
  parsed.reset();
  playable = std::make_shared<const PlayableInstrument>(readyToPlay(std::move(notes), sampleRate));
}

SoundStore::PreparedSound SoundStore::prepare(SoundSlot slot, StoredSound sound, Progress& progress) const {
  PreparedSound prepared;
  if (!sound.text) {
    if (sound.file.empty() && slot == SoundSlot::Second) {
      return prepared;
    }
    PlayableText read =
        sound.file.empty() ? PlayableText{kExampleText} : playableTextOf(sound.file, progress);
    sound.text = std::make_shared<const std::string>(std::move(read.text));
    prepared.messages.remarks = std::move(read.remarks);
  }
  // A match plays from its text too, so that it sounds the same when the song is opened again.
  const Playable& parsed = prepared.parsed.emplace(parsePlayable(*sound.text, sound.file.parent_path()));
  sound.isPlainInstrument = !parsed.isProject && !isGzip(*sound.text);
  prepared.stored = prepared.played = sound;
  prepared.summary = std::make_shared<const SoundSummary>(summarise(parsed));
  prepared.prepareAt(sampleRate_);
  return prepared;
}

void SoundStore::offer() {
  const CancellationScope whole(nullptr);  // The song already keeps what is offered.
  const std::scoped_lock lock(mutex_);
  const int rate = sampleRate_;
  for (const SoundSlot slot : kSoundSlots) {
    slots_[slot].prepareAt(rate);
  }
  if (const auto& first = slots_.first.playable) {
    relay_->offer(std::make_shared<const PlayableInstrument>(first->toward(slots_.second.playable)));
  }
}

bool SoundStore::isUntouched() const {
  const std::scoped_lock lock(mutex_);
  const StoredSound& first = slots_.first.stored;
  return first.file.empty() && first.text && *first.text == kExampleText && !slots_.second.stored.text;
}

SoundStore::View SoundStore::view(SoundSlot slot) const {
  const std::scoped_lock lock(mutex_);
  return {slots_[slot].stored.file, slots_[slot].summary, slots_[slot].messages};
}

void SoundStore::tell(SoundSlot slot, SlotMessages messages) {
  const std::scoped_lock lock(mutex_);
  slots_[slot].messages = std::move(messages);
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
      slots_[slot].stored = slots_[slot].played = sound;
    }
  }
  return sound;
}

void SoundStore::freeFinished() {
  {
    const std::scoped_lock lock(mutex_);
    relay_->freeFinished();
  }
  returnFreedMemory();
}

}  // namespace wavematch::plugin
