#include "app/plugin/instance.h"

#include "app/plugin/song_bytes.h"
#include "core/system/paths.h"

namespace wavematch::plugin {
namespace {

constexpr std::size_t kWindowKeysAtOnce = 512;
constexpr std::chrono::milliseconds kTidyingInterval{500};
constexpr int kKeysInWord = 64;

std::uint32_t bitOf(Control control) {
  return 1U << static_cast<unsigned>(control);
}

}  // namespace

Instance::Instance(HostLink& host)
    : host_(&host),
      windowKeys_(kWindowKeysAtOnce),
      engine_(0, [this](SoundSlot /*slot*/) { host_->songChanged(); }) {
  engine_.sounds().begin();
}

void Instance::edit(Control control, double value) {
  setValue(control, value);
  host_->edit(control, this->value(control));
}

SlotStatus Instance::status(SoundSlot slot) const {
  // The loader is asked first, so that a job that has ended is never shown without its result.
  std::optional<LoadProgress> loading = engine_.loader().progress(slot);
  SoundStore::View view = engine_.sounds().view(slot);
  return {std::move(view.file), std::move(view.summary), std::move(loading), std::move(view.messages.failure),
          std::move(view.messages.remarks)};
}

void Instance::choose(SoundSlot slot, const Path& file) {
  if (slot == SoundSlot::First && file.empty()) {
    const std::scoped_lock lock(unreadMutex_);
    unreadSong_.clear();
  }
  const Path whole = file.empty() ? file : absolutePath(file);
  engine_.loader().load(slot, whole.has_filename() ? whole : whole.parent_path());
  host_->songChanged();
}

void Instance::cancel(SoundSlot slot) {
  engine_.loader().cancel(slot);
  host_->songChanged();  // It may have been saved with the file that was awaited.
}

void Instance::reload(SoundSlot slot) {
  if (const Path file = engine_.sounds().current(slot).file; !file.empty()) {
    choose(slot, file);
  }
}

void Instance::openInEditor(SoundSlot slot) {
  const StoredSound sound = engine_.sounds().current(slot);
  if (!engine_.loader().progress(slot) && (sound.text || !sound.file.empty())) {
    engine_.loader().openInEditor(slot);
  }
}

KeySet Instance::heldKeys() const {
  return KeySet(heldKeys_[1].load()) << kKeysInWord | KeySet(heldKeys_[0].load());
}

void Instance::playKey(int key, int velocity) {
  // A lift that finds no room must not leave its key hanging.
  if (!windowKeys_.push(MidiMessage::key(key, velocity))) {
    silenceAsked_ = true;
  }
  host_->wake();
}

void Instance::silence() {
  silenceAsked_ = true;
  host_->wake();
}

bool Instance::activate(double sampleRate) {
  if (!isPlayableRate(sampleRate)) {
    return false;
  }
  engine_.setSampleRate(static_cast<int>(std::lround(sampleRate)));
  windowKeys_.drain([](MidiMessage /*stale*/) {});
  changedValues_ = ~0U;
  reset();
  if (!tidier_.joinable()) {
    tidier_ = std::jthread([this, closing = closing_.get_future()] { tidyUntil(closing); });
  }
  return true;
}

void Instance::tidyUntil(const std::future<void>& closing) {
  // It polls, since the audio thread may not wake it.
  while (closing.wait_for(kTidyingInterval) == std::future_status::timeout) {
    if (soundsRetired_.exchange(false)) {
      engine_.sounds().freeFinished();
    }
    if (setupChanged_.exchange(false)) {
      host_->songChanged();
    }
  }
}

void Instance::showValue(Control control, double value) {
  values_.at(static_cast<std::size_t>(control)) = static_cast<float>(parameterOf(control).limited(value));
}

void Instance::setValue(Control control, double value) {
  showValue(control, value);
  changedValues_ |= bitOf(control);
}

std::string Instance::save() {
  SavedSong song{.engine = engine_.state()};
  if (const std::scoped_lock lock(unreadMutex_); !unreadSong_.empty()) {
    if (!engine_.sounds().isUntouched()) {
      unreadSong_.clear();
    } else if (song.engine.awaited.first.empty() && song.engine.awaited.second.empty()) {
      return unreadSong_;
    }
  }
  std::ranges::copy(values_, song.controls.values.begin());
  return packSong(song);
}

bool Instance::restore(std::string bytes) {
  SavedSong song;
  std::string failure = failureOf("The song's copy of the plug-in", [&] { song = unpackSong(bytes); });
  const bool keepsBytes = !failure.empty() && !bytes.empty() && engine_.sounds().isUntouched();
  {
    const std::scoped_lock lock(unreadMutex_);
    if (keepsBytes || failure.empty()) {
      unreadSong_ = keepsBytes ? std::move(bytes) : std::string();
    }
  }
  if (!failure.empty()) {
    failure += keepsBytes ? ". The song keeps it as it is, and saves nothing new until a sound is chosen"
                          : ". The last sound stays";
    engine_.sounds().tell(SoundSlot::First, {failure});
    return false;
  }
  // The sound takes a while, and the last one must not play at the new gain meanwhile.
  engine_.restore(song.engine);
  for (const Parameter& parameter : allParameters()) {
    setValue(parameter.control, song.controls.values.at(parameter.number()));
  }
  return true;
}

void Instance::automate(Control control, double value) {
  const auto index = static_cast<std::size_t>(control);
  values_.at(index) = controls_.values.at(index) = static_cast<float>(parameterOf(control).limited(value));
  engine_.setControls(controls_);
}

void Instance::takeUpValues(bool offline) {
  if (resetAsked_.exchange(false)) {
    engine_.reset();
  }
  const std::uint32_t changed = changedValues_.exchange(0);
  for (const Parameter& parameter : allParameters()) {
    if ((changed & bitOf(parameter.control)) != 0) {
      controls_.values.at(parameter.number()) = values_.at(parameter.number());
    }
  }
  controls_.values.at(static_cast<std::size_t>(Control::Freewheel)) = offline ? 1 : 0;
}

void Instance::takeUpKeys() {
  windowKeys_.drain([this](MidiMessage key) { engine_.obey(key, Origin::Screen); });
  if (silenceAsked_.exchange(false)) {
    engine_.silence();
  }
}

void Instance::publish() {
  const KeySet keys = engine_.performer().heldKeys();
  heldKeys_[0] = (keys << kKeysInWord >> kKeysInWord).to_ullong();
  heldKeys_[1] = (keys >> kKeysInWord).to_ullong();
  heardMorph_ = engine_.performer().morph();
  if (engine_.retireSounds()) {
    soundsRetired_ = true;
  }
  if (engine_.publishSetup()) {
    setupChanged_ = true;
  }
}

}  // namespace wavematch::plugin
