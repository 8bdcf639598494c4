#include "app/plugin/engine.h"

namespace wavematch::plugin {
namespace {

// A host may render faster than real time without saying so, or in blocks of a few frames. Neither should
// change the sound of a passage that any computer can play.
constexpr PartBudget::Limits kPluginBudget{.fewest = 2000, .firstGuess = 3000};

// Just under +12 dBFS. A host mixes in floating point, so a loud chord may pass full scale, but a blast may
// not.
constexpr float kPluginCeiling = 3.98F;

}  // namespace

Engine::Output Engine::outputInto(std::span<float* const> channels, Frames frames) {
  const auto bufferOf = [&](std::size_t channel) {
    return channel < channels.size() && channels[channel] != nullptr ? std::span(channels[channel], frames)
                                                                     : std::span<float>();
  };
  return {bufferOf(0), bufferOf(1), frames};
}

Engine::Engine(int sampleRate, std::function<void(SoundSlot)> loaded)
    : sampleRate_(sampleRate),
      sounds_(relay_, sampleRate),
      budget_(kPluginBudget),
      limiter_(kPluginCeiling),
      loader_(sounds_, std::move(loaded)) {}

void Engine::setSampleRate(int sampleRate) {
  sounds_.setSampleRate(sampleRate);
  sampleRate_ = sampleRate;
}

void Engine::reset() {
  // A host resets a plug-in to bypass it, and a keyboard does not describe itself again.
  const MidiSetup setup = performer_.setup();
  performer_.reset();
  performer_.setSetup(setup);
  limiter_.reset();
  silence_ = {};
}

Engine::State Engine::state() {
  // A load that ends in between is then kept twice, and not lost.
  const PerSlot<Path> awaited{loader_.awaited(SoundSlot::First), loader_.awaited(SoundSlot::Second)};
  const SharedSetup& setup = setupsRestored_ == setupsTakenUp_ ? setup_ : restoredSetup_;
  return {{sounds_.compressed(SoundSlot::First), sounds_.compressed(SoundSlot::Second)},
          formatSetup(setup.read()),
          awaited};
}

std::vector<std::string> Engine::restore(const State& state) {
  for (const SoundSlot slot : kSoundSlots) {
    loader_.cancel(slot);
  }
  std::vector<std::string> failures = sounds_.restore(state.sounds);
  MidiSetup setup;
  if (const std::string failure =
          failureOf("the MIDI setup in the song", [&] { setup = parseSetup(state.setup); });
      !failure.empty()) {
    failures.push_back(failure);
  }
  restoredSetup_.publish(setup);
  ++setupsRestored_;
  for (const SoundSlot slot : kSoundSlots) {
    if (!state.awaited[slot].empty()) {
      loader_.load(slot, state.awaited[slot]);
    }
  }
  return failures;
}

void Engine::takeUpRestoredSetup() {
  const std::uint32_t restored = setupsRestored_;
  if (restored == setupsTakenUp_) {
    return;
  }
  if (const std::optional<MidiSetup> setup = restoredSetup_.tryToRead()) {
    performer_.setSetup(*setup);
    publishSetup();
    silence_ = {};
    setupsTakenUp_ = restored;
  }
}

void Engine::setControls(const ControlValues& controls) {
  performer_.setControls(controls.playControls());
  if (silence_.fires(controls.isOn(Control::Silence))) {
    performer_.silence();
  }
}

void Engine::beginBlock(const ControlValues& controls, const Output& output) {
  takeUpRestoredSetup();
  if (controls.isOn(Control::Freewheel)) {
    loader_.waitForLoads();  // An export has time, and must not play the sound that is being replaced.
  }
  // An export must not depend on what was played before it.
  if (export_.fires(controls.isOn(Control::Freewheel))) {
    performer_.forgetRepeats();
  }
  setControls(controls);
  std::ranges::fill(output.left, 0.0F);
  std::ranges::fill(output.right, 0.0F);
  takeUpSounds();
}

void Engine::endBlock(const Output& output) {
  limiter_.limit(output.left, output.right);
  if (!performer_.sounding()) {
    limiter_.reset();
  }
}

}  // namespace wavematch::plugin
