#pragma once

#include <sys/types.h>

#include <optional>

namespace wavematch {

inline constexpr int kRealTimePriority = 5;  ///< No higher than any sound server's own.

/// An audio thread calls one of these once. The second also takes real-time priority, if this user may.
void enlistAudioThread();
void askForRealTime();

/// The last thread that was refused, once. A desktop's RealtimeKit may grant it what the kernel did not.
std::optional<pid_t> takeRefusedThread();

/// RealtimeKit serves only a process that the kernel may kill for running too long without a rest. This sets
/// that limit, and has the audio threads give up their priority well before it. Returns whether it could.
bool limitRealTime();

}  // namespace wavematch
