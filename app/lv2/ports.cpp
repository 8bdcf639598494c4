#include "app/lv2/ports.h"

namespace wavematch::lv2 {
namespace {

// As in wavematch.ttl.
constexpr Decibels kLowestLevel = -60;
constexpr Decibels kHighestLevel = 24;
constexpr Seconds kLongestAttack = 5;
constexpr Decibels kLargestBrightening = 18;
constexpr Cents kDeepestVibrato = 100;
constexpr Cents kFarthestTuning = 200;

}  // namespace

void Ports::connect(std::uint32_t index, void* buffer) {
  if (index < buffers_.size()) {
    buffers_.at(index) = buffer;
  }
}

std::span<float> Ports::audio(Port port, Frames frames) const {
  return at(port) == nullptr ? std::span<float>() : std::span(static_cast<float*>(at(port)), frames);
}

double Ports::valueOf(Port port, double low, double high) const {
  const auto* value = static_cast<const float*>(at(port));
  return value == nullptr || std::isnan(*value) ? 0 : std::clamp<double>(*value, low, high);
}

PlayControls Ports::controls() const {
  const Seconds release = valueOf(Port::Release, 0, kLongestRelease);
  const double bendRange = valueOf(Port::BendRange, 0, kWidestBendRange);
  return {.gain = valueOf(Port::Gain, kLowestLevel, kHighestLevel),
          .attack = valueOf(Port::Attack, 0, kLongestAttack),
          .release = release > 0 ? std::optional(std::max(release, kShortestRelease)) : std::nullopt,
          .brightness = valueOf(Port::Brightness, -kLargestBrightening, kLargestBrightening),
          .vibrato = valueOf(Port::Vibrato, 0, kDeepestVibrato),
          .noise = valueOf(Port::Noise, kLowestLevel, kHighestLevel),
          .tuning = valueOf(Port::Tuning, -kFarthestTuning, kFarthestTuning),
          .bendRange = bendRange > 0 ? std::optional(bendRange) : std::nullopt};
}

}  // namespace wavematch::lv2
