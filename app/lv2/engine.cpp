#include "app/lv2/engine.h"

namespace wavematch::lv2 {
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
  performer_.reset();
  limiter_.reset();
}

void Engine::beginBlock(const ControlValues& controls, const Output& output) {
  performer_.setControls(controls.playControls());
  std::ranges::fill(output.left, 0.0F);
  std::ranges::fill(output.right, 0.0F);
  takeUpSounds();
}

void Engine::obey(std::string_view midi) {
  if (midi.size() == 2 || midi.size() == 3) {
    const auto byteAt = [&](std::size_t i) {
      return static_cast<std::uint8_t>(i < midi.size() ? midi[i] : 0);
    };
    performer_.obey({byteAt(0), byteAt(1), byteAt(2)});
  }
}

void Engine::endBlock(const Output& output) {
  limiter_.limit(output.left, output.right);
  if (!performer_.sounding()) {
    limiter_.reset();
  }
}

}  // namespace wavematch::lv2
