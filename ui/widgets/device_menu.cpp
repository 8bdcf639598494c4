#include "ui/widgets/device_menu.h"

#include <QAction>
#include <QActionGroup>

namespace wavematch::ui {

void fillWithDevices(QMenu& menu, const QString& defaultText, const std::vector<std::string>& names,
                     const QString& chosen, const std::function<void(const QString&)>& choose) {
  menu.clear();
  auto* group = menu.findChild<QActionGroup*>();
  group = group != nullptr ? group : new QActionGroup(&menu);
  const auto add = [&](const QString& text, const QString& name) {
    QAction* action = group->addAction(menu.addAction(text, &menu, [choose, name] { choose(name); }));
    action->setCheckable(true);
    action->setChecked(name == chosen);
  };
  add(defaultText, {});
  for (const std::string& name : names) {
    add(QString::fromStdString(name).replace('&', "&&"), QString::fromStdString(name));
  }
}

}  // namespace wavematch::ui
