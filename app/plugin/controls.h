#pragma once

#include <array>
#include <cstdint>

#include "core/play/play_controls.h"

namespace wavematch::plugin {

/// Songs depend on this order, so a new control goes at the end.
enum class Control : std::uint8_t {
  Gain,
  Attack,
  Release,
  Brightness,
  Vibrato,
  Noise,
  Tuning,
  BendRange,
  Reload,
  Freewheel,
  Morph,
  Mpe,
  Channel,
  Legato,
  Glide,
  Ending,
  Variety,
  Silence,
  Count
};
inline constexpr auto kControlCount = static_cast<std::size_t>(Control::Count);

/// The controls as a host has set them. Each may hold anything, and changes nothing at 0.
struct ControlValues {
  std::array<float, kControlCount> values{};

  /// Within the range of its `Parameter`.
  double valueOf(Control control) const;
  bool isOn(Control control) const { return values.at(static_cast<std::size_t>(control)) > 0; }
  PlayControls playControls() const;
};

/// A control that acts when it is switched on. A song that was saved with it on must not act as it opens.
class Trigger {
 public:
  bool fires(bool on) {
    const bool rose = on && wasOff_;
    wasOff_ = !on;
    return rose;
  }

 private:
  bool wasOff_ = false;
};

}  // namespace wavematch::plugin
