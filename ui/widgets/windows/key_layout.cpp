#include "ui/widgets/key_layout.h"

#include <array>

#include "core/system/windows/win32.h"
#include "ui/widgets/key_places.h"

namespace wavematch::ui {

// Windows is asked afresh for each key, so there is nothing to keep.
// NOLINTBEGIN(readability-convert-member-functions-to-static)
void KeyLayout::read() {}

void KeyLayout::learnFrom(const QKeyEvent& /*press*/) {}

QString KeyLayout::letterAt(char place) const {
  constexpr UINT kLeaveDeadKeysAlone = 4;
  const UINT scanCode = keycodeOf(place);
  const std::array<BYTE, 256> noModifiers{};
  std::array<wchar_t, 4> letters{};
  const int count = ::ToUnicode(::MapVirtualKeyW(scanCode, MAPVK_VSC_TO_VK), scanCode, noModifiers.data(),
                                letters.data(), letters.size(), kLeaveDeadKeysAlone);
  if (count == 0) {
    return QChar(place);
  }
  // A dead key has no letter.
  return count < 0 ? QString() : QString::fromWCharArray(letters.data(), count).toUpper();
}
// NOLINTEND(readability-convert-member-functions-to-static)

}  // namespace wavematch::ui
