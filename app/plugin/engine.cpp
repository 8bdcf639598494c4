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

Engine::Engine(int sampleRate)
    : sampleRate_(sampleRate),
      sounds_(relay_, sampleRate),
      budget_(kPluginBudget),
      limiter_(kPluginCeiling) {}

void Engine::reset() {
  // A host resets a plug-in to bypass it, and a keyboard does not describe itself again.
  const MidiSetup setup = performer_.setup();
  performer_.reset();
  performer_.setSetup(setup);
  limiter_.reset();
  silence_ = {};
}

Engine::State Engine::state() {
  return {{sounds_.compressed(SoundSlot::First), sounds_.compressed(SoundSlot::Second)},
          formatSetup(setup_.read())};
}

std::vector<std::string> Engine::restore(const State& state) {
  std::vector<std::string> failures = sounds_.restore(state.sounds);
  MidiSetup setup;
  if (const std::string failure =
          failureOf("the MIDI setup in the song", [&] { setup = parseSetup(state.setup); });
      !failure.empty()) {
    failures.push_back(failure);
  }
  performer_.setSetup(setup);
  publishSetup();
  silence_ = {};
  return failures;
}

void Engine::beginBlock(const ControlValues& controls, const Output& output) {
  performer_.setControls(controls.playControls());
  if (silence_.fires(controls.isOn(Control::Silence))) {
    performer_.silence();
  }
  std::ranges::fill(output.left, 0.0F);
  std::ranges::fill(output.right, 0.0F);
  takeUpSounds();
}

void Engine::obey(std::string_view midi) {
  if (const auto message = midiMessageOf({reinterpret_cast<const std::uint8_t*>(midi.data()), midi.size()})) {
    performer_.obey(*message);
  }
}

void Engine::endBlock(const Output& output) {
  limiter_.limit(output.left, output.right);
  if (!performer_.sounding()) {
    limiter_.reset();
  }
}

}  // namespace wavematch::plugin
