#pragma once

#include "app/plugin/instance.h"

/// How the window names things.
namespace wavematch::plugin::gui {

std::string keyName(int key);
/// "250 ms", "1.50 s".
std::string timeText(Seconds time);
/// Without its folder, and without an extension that says that it is a sound.
std::string soundName(const Path& file);
/// "12 notes · C2 to C6 · 3 dynamics · stereo".
std::string lineAbout(const SoundSummary& sound);
/// "12 notes · C2 to C6 · stereo".
std::string shortLineAbout(const SoundSummary& sound);
/// Short enough to stand under a knob.
std::string shortText(const Parameter& parameter, double value);
/// What 0 stands for, if the control then leaves it to the file.
std::optional<double> valueInFile(Control control, const PlayingStyle& style);

struct Complaint {
  std::string subject;  ///< A file's name without its folder. May be empty.
  std::string cause;
  std::string folder{};
};

/// Of a message that starts with a path and a colon.
Complaint complaintIn(const std::string& message);

}  // namespace wavematch::plugin::gui
