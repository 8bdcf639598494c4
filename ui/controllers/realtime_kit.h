#pragma once

namespace wavematch::ui {

/// Most desktops grant real-time priority only through RealtimeKit. This asks it on behalf of an audio thread
/// that the kernel has refused, if there is one, and does not wait for the answer.
void askRealtimeKit();

}  // namespace wavematch::ui
