#include <gtest/gtest.h>
#include <xkbcommon/xkbcommon.h>

#include <QAction>
#include <QTest>

#include "tests/driver/editor.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

constexpr quint32 kFirstCharacterKeycode = 10;
constexpr quint32 kLastCharacterKeycode = 61;

/// A keyboard with one of the system's layouts.
class ForeignKeyboard {
 public:
  explicit ForeignKeyboard(const char* layout) {
    const xkb_rule_names names{"evdev", "pc105", layout, "", ""};
    xkb_context* context = xkb_context_new(XKB_CONTEXT_NO_FLAGS);
    keymap_.reset(xkb_keymap_new_from_names(context, &names, XKB_KEYMAP_COMPILE_NO_FLAGS));
    xkb_context_unref(context);
  }

  /// As Qt's X11 and Wayland plug-ins do it: first the shortcuts, then the window.
  void press(quint32 keycode, Qt::KeyboardModifiers modifiers = {}) const {
    const xkb_keysym_t* symbols = nullptr;
    const bool shifted = modifiers.testFlag(Qt::ShiftModifier);
    if (xkb_keymap_key_get_syms_by_level(keymap_.get(), keycode, 0, shifted ? 1 : 0, &symbols) != 1) {
      return;
    }
    const QChar letter(xkb_keysym_to_utf32(*symbols));
    if (!letter.isPrint()) {
      return;
    }
    const int key = letter.toUpper().unicode();
    // Shift is used up in reaching a sign or a digit.
    const Qt::KeyboardModifiers left = letter.isLetter() ? modifiers : modifiers & ~Qt::ShiftModifier;
    QWindow* window = QApplication::focusWindow();
    if (!qt_sendShortcutOverrideEvent(window, 0, key, left, letter)) {
      QKeyEvent event(QEvent::KeyPress, key, modifiers, keycode, *symbols, 0, letter);
      QApplication::sendEvent(window, &event);
    }
  }

 private:
  std::unique_ptr<xkb_keymap, void (*)(xkb_keymap*)> keymap_{nullptr, xkb_keymap_unref};
};

class Layouts : public testing::Test, public Editor {
 protected:
  Layouts() {
    open(steadyTone(1, 220, {0.3, 0.1}));
    activate(window());
  }
};

TEST_F(Layouts, EveryShortcutIsReachedWithoutAltGr) {
  QList<QAction*> actions = window().findChildren<QAction*>();
  actions.removeIf([](const QAction* action) {
    return action->shortcut().isEmpty() || action->shortcut()[0].key() >= Qt::Key_Escape ||
           action->shortcut()[0].key() == Qt::Key_Space;
  });
  ASSERT_GT(actions.size(), 35);
  QStringList missed;
  for (QAction* action : actions) {
    QObject::disconnect(action, &QAction::triggered, nullptr, nullptr);
    QObject::connect(action, &QAction::triggered, [&missed, action] { missed.removeAll(action->text()); });
    action->setEnabled(true);
  }
  for (const char* layout : {"us", "de", "fr", "ru"}) {
    std::ranges::transform(actions, std::back_inserter(missed), &QAction::text);
    const ForeignKeyboard keyboard(layout);
    for (quint32 keycode = kFirstCharacterKeycode; keycode <= kLastCharacterKeycode; ++keycode) {
      for (const Qt::KeyboardModifiers held : {Qt::NoModifier, Qt::ControlModifier}) {
        keyboard.press(keycode, held);
        keyboard.press(keycode, held | Qt::ShiftModifier);
      }
    }
    EXPECT_EQ(std::exchange(missed, {}).join(", ").toStdString(), "") << layout;
  }
}

TEST_F(Layouts, FrenchDigitsNeedNoShiftAndLatinLettersGoByWhatTheySay) {
  constexpr quint32 kThree = 12;
  constexpr quint32 kUsQ = 24;
  constexpr quint32 kUsA = 38;
  const ForeignKeyboard french("fr");
  french.press(kThree);
  EXPECT_EQ(session().playback().source(), Source::Difference);
  pressKey("R");
  french.press(kUsA);
  EXPECT_EQ(view().mode(), ui::EditMode::Frequency);
  french.press(kUsQ);
  EXPECT_EQ(view().mode(), ui::EditMode::Amplitude);
}

TEST_F(Layouts, RussianTypedIntoAFieldStaysText) {
  constexpr quint32 kUsR = 27;
  showTab("Cycle");
  widget("Cycle pitch").setFocus();
  ForeignKeyboard("ru").press(kUsR);
  EXPECT_TRUE(textOf("Cycle pitch").contains(QChar(0x43A)));
  EXPECT_EQ(view().mode(), ui::EditMode::Amplitude);
}

}  // namespace
}  // namespace wavematch::test
