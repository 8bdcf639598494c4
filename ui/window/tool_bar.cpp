#include <QEvent>
#include <QLabel>
#include <QLayout>
#include <QToolBar>
#include <QToolButton>

#include "ui/widgets/icons.h"
#include "ui/window/menus.h"

namespace wavematch::ui {
namespace {

struct ToolBarItem {
  const char* action;
  Symbol symbol;
  Qt::ToolButtonStyle style = Qt::ToolButtonTextBesideIcon;
};

QToolButton& buttonOf(const QToolBar& bar, const char* name) {
  return *qobject_cast<QToolButton*>(bar.widgetForAction(bar.window()->findChild<QAction*>(name)));
}

void addToolGroup(QToolBar& bar, std::initializer_list<ToolBarItem> items, const QString& caption = {}) {
  if (!bar.actions().isEmpty()) {
    bar.addSeparator();
  }
  if (!caption.isEmpty()) {
    auto* label = new QLabel(caption);
    label->setContentsMargins(4, 0, 2, 0);
    bar.addWidget(label);
  }
  for (const ToolBarItem& item : items) {
    auto* action = bar.window()->findChild<QAction*>(item.action);
    action->setIcon(iconOf(item.symbol));
    action->setIconVisibleInMenu(false);
    bar.addAction(action);
    QToolButton& button = buttonOf(bar, item.action);
    button.setToolButtonStyle(item.style);
    button.setAccessibleName(action->iconText());
    button.setMinimumHeight(2 * bar.fontMetrics().height());
    if (item.style == Qt::ToolButtonIconOnly) {
      button.setMinimumWidth(button.minimumHeight());
    }
  }
}

/// In a narrow window or a large font, buttons give up their words before any has to hide.
class WordDropper : public QObject {
 public:
  explicit WordDropper(QToolBar& bar) : QObject(&bar), bar_(&bar) { bar.installEventFilter(this); }

 protected:
  bool eventFilter(QObject* /*watched*/, QEvent* event) override {
    if (event->type() == QEvent::Resize) {
      dropWords();
    }
    return false;
  }

 private:
  void dropWords() const {
    constexpr std::array kInTurn{"hearKept",      "snap",          "hearDifference",
                                 "amplitudeMode", "frequencyMode", "traceMode"};
    for (const char* name : kInTurn) {
      buttonOf(*bar_, name).setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    }
    for (const char* name : kInTurn) {
      bar_->layout()->invalidate();
      if (bar_->sizeHint().width() > bar_->width()) {
        buttonOf(*bar_, name).setToolButtonStyle(Qt::ToolButtonIconOnly);
      }
    }
  }

  QToolBar* bar_;
};

}  // namespace

void addToolBar(QMainWindow& window, Session& session) {
  QToolBar& bar = *window.addToolBar(QObject::tr("Tool Bar"));
  bar.setObjectName("toolBar");
  bar.setMovable(false);
  bar.toggleViewAction()->setVisible(false);
  bar.setIconSize({16, 16});
  constexpr auto kIconOnly = Qt::ToolButtonIconOnly;
  addToolGroup(bar, {{"open", Symbol::Open, kIconOnly},
                     {"save", Symbol::Save, kIconOnly},
                     {"export", Symbol::Export, kIconOnly}});
  addToolGroup(
      bar,
      {{"play", Symbol::Play}, {"loop", Symbol::Loop, kIconOnly}, {"keyboard", Symbol::Keys, kIconOnly}});
  addToolGroup(bar,
               {{"hearRecording", Symbol::Recording},
                {"hearSynthetic", Symbol::Synthetic},
                {"hearDifference", Symbol::Difference},
                {"hearKept", Symbol::Kept}},
               QObject::tr("Hear:"));
  addToolGroup(bar,
               {{"amplitudeMode", Symbol::Amplitude},
                {"frequencyMode", Symbol::Frequency},
                {"traceMode", Symbol::Trace}},
               QObject::tr("Edit:"));
  addToolGroup(bar, {{"snap", Symbol::Snap}, {"decibels", Symbol::Decibels}});
  addToolGroup(bar, {{"autoMatch", Symbol::Match}});

  new WordDropper(bar);

  QToolButton& match = buttonOf(bar, "autoMatch");
  match.setMenu(window.findChild<QMenu*>("depths"));
  match.setPopupMode(QToolButton::MenuButtonPopup);
  // Queued, since the menu tells of the choice before the choice has been made.
  QObject::connect(&match, &QToolButton::triggered, &match, [&match](const QAction* chosen) {
    if (chosen != match.defaultAction()) {
      QMetaObject::invokeMethod(match.defaultAction(), &QAction::trigger, Qt::QueuedConnection);
    }
  });

  // Its word changes, and the others must not move.
  QToolButton& play = buttonOf(bar, "play");
  play.setFixedWidth(play.sizeHint().width() + bar.fontMetrics().averageCharWidth());
  QObject::connect(&session.playback(), &Playback::changed, &play, [&play, &session] {
    play.defaultAction()->setIcon(iconOf(session.playback().playing() ? Symbol::Stop : Symbol::Play));
  });
}

}  // namespace wavematch::ui
