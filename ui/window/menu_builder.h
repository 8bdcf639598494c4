#pragma once

#include <QActionGroup>
#include <QMenu>
#include <functional>

#include "ui/window/session.h"

namespace wavematch::ui {

/// Fills a menu with actions that keep their own enabled and checked state in step with the session.
/// They are enabled only while a note is open, unless `enableWhen` says otherwise.
class MenuBuilder {
 public:
  using Condition = std::function<bool()>;

  /// If the menu `edits`, its actions first cancel a drag, so that they never build on its preview.
  MenuBuilder(QMenu* menu, Session& session, bool edits = false)
      : menu_(menu), session_(&session), edits_(edits) {}

  /// `keys` are separated by semicolons; `name` finds the action again.
  struct Item {
    const char* name;
    QString text;
    QString keys{};
    QString tip{};
    Condition enableWhen{};
  };

  QAction* add(const Item& item, std::function<void()> triggered);
  QAction* addToggle(const Item& item, Condition isOn, std::function<void(bool)> set);
  /// One of a run of exclusive choices, up to the next separator.
  QAction* addChoice(const Item& item, Condition isOn, std::function<void()> choose);
  void addSeparator();
  MenuBuilder addMenu(const QString& text) { return {menu_->addMenu(text), *session_, edits_}; }

  QMenu* menu() const { return menu_; }

  static bool always() { return true; }

 private:
  void follow(QAction* action, const std::function<void()>& refresh);

  QMenu* menu_;
  Session* session_;
  bool edits_;
  QActionGroup* choices_ = nullptr;
};

/// An action with its name, keys and tips, which does nothing yet.
QAction* addItem(QMenu& menu, const MenuBuilder::Item& item);

/// Names that step in an Undo item, which is disabled if there is none.
void showLastStep(QAction& undo, const std::optional<QString>& step);

}  // namespace wavematch::ui
