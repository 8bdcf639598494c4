#include "app/plugin_window/wording.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "app/plugin_window/folder_listing.h"
#include "core/dsp/text.h"
#include "core/model/pitch_name.h"

namespace wavematch::plugin::gui {
namespace {

std::string lineWith(const SoundSummary& sound, const std::string& details) {
  std::string line = counted(sound.notes, "note");
  if (sound.notes == 1 && sound.pitch > 0) {
    line += " · " + noteName(sound.pitch);
  } else if (sound.notes > 1 && !sound.zones.empty()) {
    const int low = sound.zones.front().key;
    const int high = sound.zones.back().key;
    line += " · " + (low == high ? keyName(low) : keyName(low) + " to " + keyName(high));
  }
  return line + details + (sound.isStereo ? " · stereo" : " · mono");
}

}  // namespace

std::string keyName(int key) {
  return noteName(pitchOfKey(key));
}

std::string timeText(Seconds time) {
  return time < 0.9995 ? fmt::format("{:.0f} ms", time * 1000) : fmt::format("{:.2f} s", time);
}

std::string soundName(const Path& file) {
  if (!file.has_filename()) {
    return file.string();
  }
  return (kindOfFile(file) ? file.stem() : file.filename()).string();
}

std::string lineAbout(const SoundSummary& sound) {
  if (sound.notes == 1) {
    return lineWith(sound, (sound.pitch > 0 ? fmt::format(" · {:.1f} Hz", sound.pitch) : "") + " · " +
                               timeText(sound.duration));
  }
  std::map<int, Index> layers;
  Index most = 0;
  for (const Zone& zone : sound.zones) {
    most = std::max(most, ++layers[zone.key]);
  }
  return lineWith(sound, most > 1 ? " · " + counted(most, "dynamic") : "");
}

std::string shortLineAbout(const SoundSummary& sound) {
  return lineWith(sound, "");
}

std::string shortText(const Parameter& parameter, double value) {
  if (parameter.unit == "s") {
    return value > 0 ? timeText(std::max(value, 0.001)) : "0 ms";
  }
  if (parameter.control == Control::BendRange) {
    return fmt::format("±{:g} st", value);
  }
  std::string text = parameter.textOf(value);
  if (text.ends_with("cents")) {
    text.replace(text.size() - 5, 5, "ct");
  }
  if (text.starts_with('-')) {
    return "−" + text.substr(1);
  }
  return parameter.low < 0 && parameter.scale == Scale::Linear && value > 0 ? "+" + text : text;
}

std::optional<double> valueInFile(Control control, const PlayingStyle& style) {
  switch (control) {
    case Control::Release:
      return style.release;
    case Control::BendRange:
      return style.bendRange;
    case Control::Glide:
      return style.glide;
    case Control::Legato:
      return style.legato ? 2 : 1;
    case Control::Ending:
      return style.ending == Ending::Recorded ? 2 : 1;
    case Control::Variety:
      return std::round(100 * style.variety) > 0 ? 100 * style.variety : parameterOf(control).low;
    default:
      return std::nullopt;
  }
}

Complaint complaintIn(const std::string& message) {
  const std::size_t colon = message.find(": ");
  if (colon == std::string::npos) {
    return {"", message};
  }
  const Path file = message.substr(0, colon);
  return {file.filename().string(), message.substr(colon + 2), file.parent_path().string()};
}

}  // namespace wavematch::plugin::gui
