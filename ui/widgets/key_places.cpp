#include "ui/widgets/key_places.h"

#include <QGuiApplication>
#include <QWindow>
#include <array>
#include <string_view>

#include "ui/desktop/desktop.h"
#include "ui/widgets/application_filter.h"

// Qt's one way to offer a key to the shortcuts alone. Only Qt Test's public header declares it.
QT_BEGIN_NAMESPACE
// NOLINTNEXTLINE(readability-identifier-naming,readability-redundant-declaration)
Q_GUI_EXPORT bool qt_sendShortcutOverrideEvent(QObject* receiver, ulong timestamp, int key,
                                               Qt::KeyboardModifiers modifiers, const QString& text,
                                               bool repeated, ushort count);
QT_END_NAMESPACE

namespace wavematch::ui {
namespace {

struct KeyRow {
  quint32 firstScanCode;
  std::string_view places;
};

constexpr std::array<KeyRow, 4> kKeyRows{
    {{2, "1234567890-="}, {16, "QWERTYUIOP[]"}, {30, "ASDFGHJKL;'"}, {44, "ZXCVBNM,./"}}};

bool isOfAnotherScript(int key) {
  const auto code = static_cast<char32_t>(key);
  return key < Qt::Key_Escape && QChar::script(code) > QChar::Script_Latin;
}

/// It sees a key only after Qt has found no shortcut for what the key says.
class ShortcutsByPlace : public QObject {
 public:
  using QObject::QObject;

 protected:
  bool eventFilter(QObject* receiver, QEvent* event) override {
    if (event->type() != QEvent::KeyPress || !receiver->isWindowType()) {
      return false;
    }
    const auto& key = *static_cast<QKeyEvent*>(event);
    const std::optional<char> place = placeOf(key);
    if (!place || *place == key.key() || key.modifiers().testFlag(Qt::GroupSwitchModifier)) {
      return false;
    }
    const bool digit = *place >= '0' && *place <= '9' && !key.modifiers().testFlag(Qt::ShiftModifier);
    return (digit || isOfAnotherScript(key.key())) &&
           qt_sendShortcutOverrideEvent(receiver, key.timestamp(), *place, key.modifiers(), key.text(),
                                        key.isAutoRepeat(), key.count());
  }
};

}  // namespace

std::optional<char> placeOf(const QKeyEvent& event) {
  const quint32 keycode = event.nativeScanCode();
  for (const auto& [firstScanCode, places] : kKeyRows) {
    if (const quint32 first = firstScanCode + keycodeOffset();
        keycode >= first && keycode < first + places.size()) {
      return places[keycode - first];
    }
    // A keyboard on the screen has no places.
    if (const auto letter = static_cast<char>(event.key());
        keycode == 0 && letter == event.key() && places.find(letter) != std::string_view::npos) {
      return letter;
    }
  }
  return std::nullopt;
}

quint32 keycodeOf(char place) {
  for (const auto& [first, places] : kKeyRows) {
    if (const std::size_t column = places.find(place); column != std::string_view::npos) {
      return first + keycodeOffset() + column;
    }
  }
  return 0;
}

void reachShortcutsByPlace() {
  installOnce<ShortcutsByPlace>();
}

}  // namespace wavematch::ui
