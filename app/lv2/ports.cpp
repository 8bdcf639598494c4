#include "app/lv2/ports.h"

namespace wavematch::plugin::lv2 {

void Ports::connect(std::uint32_t index, void* buffer) {
  if (index < buffers_.size()) {
    buffers_.at(index) = buffer;
  }
}

std::span<float> Ports::audio(Port port, Frames frames) const {
  return at(port) == nullptr ? std::span<float>() : std::span(static_cast<float*>(at(port)), frames);
}

ControlValues Ports::controls() const {
  ControlValues controls;
  std::ranges::transform(
      std::span(buffers_).last(kControlCount), controls.values.begin(),
      [](const void* value) { return value != nullptr ? *static_cast<const float*>(value) : 0; });
  return controls;
}

}  // namespace wavematch::plugin::lv2
