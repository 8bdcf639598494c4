#pragma once

#include <QKeyEvent>
#include <optional>

/// A key's place is named by what a US keyboard has there: 'Q', '1' or '['.
namespace wavematch::ui {

/// Empty outside the four rows of characters.
std::optional<char> placeOf(const QKeyEvent& event);
/// The number by which the desktop knows a place.
quint32 keycodeOf(char place);

/// Makes the application's shortcuts work by place where a layout hides them: on keys that write another
/// script, and on a row of digits that needs Shift.
void reachShortcutsByPlace();

}  // namespace wavematch::ui
