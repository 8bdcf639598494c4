#pragma once

namespace wavematch::ui {

/// X repeats a held key as a release and a press, and Qt flags them only if it reads both at once.
/// No finger comes back as soon as this.
inline constexpr int kLongestGapOfRepeatMs = 25;

/// Keeps the repeats that Qt has not flagged from the actions that do not repeat, and from buttons.
void dropUnflaggedRepeats();

}  // namespace wavematch::ui
