#include "ui/window/menu_builder.h"

namespace wavematch::ui {

void MenuBuilder::follow(QAction* action, const std::function<void()>& refresh) {
  const Document* document = &session_->document();
  QObject::connect(document, &Document::historyChanged, action, refresh);
  QObject::connect(document, &Document::keptChanged, action, refresh);
  QObject::connect(document, &Document::selectionChanged, action, refresh);
  QObject::connect(&session_->view(), &ViewState::optionsChanged, action, refresh);
  QObject::connect(&session_->view(), &ViewState::rangeChanged, action, refresh);
  QObject::connect(&session_->playback(), &Playback::changed, action, refresh);
  QObject::connect(&session_->tasks(), &TaskQueue::changed, action, refresh);
  QObject::connect(&session_->audition(), &Audition::changed, action, refresh);
  QObject::connect(menu_, &QMenu::aboutToShow, action, refresh);
  refresh();
}

QAction* MenuBuilder::add(const Item& item, std::function<void()> triggered) {
  QAction* action = addItem(*menu_, item);
  QObject::connect(action, &QAction::triggered, action,
                   [session = session_, triggered = std::move(triggered), edits = edits_] {
                     if (edits) {
                       session->document().cancelGesture();
                     }
                     triggered();
                   });
  follow(action, [action, session = session_, condition = item.enableWhen] {
    action->setEnabled(condition ? condition() : session->document().isOpen());
  });
  return action;
}

QAction* MenuBuilder::addToggle(const Item& item, Condition isOn, std::function<void(bool)> set) {
  QAction* action = add(item, [isOn, set = std::move(set)] { set(!isOn()); });
  action->setCheckable(true);
  const auto refresh = [action, isOn = std::move(isOn)] { action->setChecked(isOn()); };
  QObject::connect(action, &QAction::triggered, action, refresh);
  follow(action, refresh);
  return action;
}

QAction* MenuBuilder::addChoice(const Item& item, Condition isOn, std::function<void()> choose) {
  if (choices_ == nullptr) {
    choices_ = new QActionGroup(menu_);
  }
  return choices_->addAction(
      addToggle(item, std::move(isOn), [choose = std::move(choose)](bool) { choose(); }));
}

void MenuBuilder::addSeparator() {
  menu_->addSeparator();
  choices_ = nullptr;
}

QAction* addItem(QMenu& menu, const MenuBuilder::Item& item) {
  QAction* action = menu.addAction(item.text);
  action->setObjectName(item.name);
  if (!item.keys.isEmpty()) {
    action->setShortcuts(QKeySequence::listFromString(item.keys));
  }
  const QString tip = item.tip.isEmpty() ? action->iconText() : item.tip;
  action->setStatusTip(item.tip);
  action->setToolTip(item.keys.isEmpty() ? tip
                                         : QString("%1 (%2)").arg(
                                               tip, action->shortcut().toString(QKeySequence::NativeText)));
  return action;
}

void showLastStep(QAction& undo, const std::optional<QString>& step) {
  undo.setEnabled(step.has_value());
  undo.setText(QObject::tr("&Undo %1").arg(step.value_or(QString())).trimmed());
}

}  // namespace wavematch::ui
