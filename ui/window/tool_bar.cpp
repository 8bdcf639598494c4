#include <QIcon>
#include <QLabel>
#include <QPainter>
#include <QPixmap>
#include <QToolBar>
#include <QToolButton>

#include "ui/window/menus.h"

namespace wavematch::ui {
namespace {

QIcon transportIcon(bool playing) {
  QPixmap picture(64, 64);
  picture.fill(Qt::transparent);
  QPainter painter(&picture);
  painter.setRenderHint(QPainter::Antialiasing);
  painter.setPen(Qt::NoPen);
  painter.setBrush(playing ? QColor(0xE0560A) : QColor(0x009E73));  // Both read on light and on dark.
  painter.drawPolygon(playing ? QPolygon(QRect(12, 12, 40, 40)) : QPolygon({{14, 6}, {58, 32}, {14, 58}}));
  return picture;
}

}  // namespace

void addToolBar(QMainWindow& window, Session& session) {
  QToolBar* bar = window.addToolBar(QObject::tr("Tool Bar"));
  bar->setObjectName("toolBar");
  bar->setMovable(false);
  bar->toggleViewAction()->setVisible(false);
  bar->setToolButtonStyle(Qt::ToolButtonTextOnly);
  bar->setIconSize({14, 14});
  const auto addGroup = [&](std::initializer_list<const char*> names, const QString& caption = {}) {
    if (!bar->actions().isEmpty()) {
      bar->addSeparator();
    }
    if (!caption.isEmpty()) {
      auto* label = new QLabel(caption);
      label->setContentsMargins(6, 0, 4, 0);
      bar->addWidget(label);
    }
    for (const char* name : names) {
      auto* action = window.findChild<QAction*>(name);
      bar->addAction(action);
      bar->widgetForAction(action)->setAccessibleName(action->iconText());
      bar->widgetForAction(action)->setMinimumSize(4 * bar->fontMetrics().height() - 6,
                                                   2 * bar->fontMetrics().height());
    }
  };
  addGroup({"open", "save", "export"});
  addGroup({"play", "loop", "keyboard"});
  addGroup({"hearRecording", "hearSynthetic", "hearDifference"}, QObject::tr("Hear:"));
  addGroup({"amplitudeMode", "frequencyMode", "snap"}, QObject::tr("Edit:"));
  addGroup({"autoMatch"});

  auto* play = window.findChild<QAction*>("play");
  auto* button = qobject_cast<QToolButton*>(bar->widgetForAction(play));
  button->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
  button->setFixedWidth(5 * bar->fontMetrics().height());
  play->setIconVisibleInMenu(false);
  play->setIcon(transportIcon(false));
  QObject::connect(&session.playback(), &Playback::changed, play,
                   [play, &session] { play->setIcon(transportIcon(session.playback().playing())); });
}

}  // namespace wavematch::ui
