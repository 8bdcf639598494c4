#pragma once

#include <QApplication>
#include <QWidget>

#include "tests/support/places.h"
#include "ui/lanes/wave_lane.h"
#include "ui/tools/tool_window.h"
#include "ui/window/main_window.h"

namespace wavematch::test {

/// Gives the process a private home and no screen, and makes the application.
class Desktop {
 public:
  Desktop();

 private:
  ScratchFolder home_;
  int argumentCount_ = 1;
  std::string name_ = "test";
  char* argument_ = name_.data();
  std::optional<QApplication> application_;
};

/// Lets the event loop run until `condition` holds. Returns false if that takes too long.
bool eventually(const std::function<bool()>& condition);

/// Calls `answer` with the next modal dialog of a class, once it is shown.
void onNextDialog(const char* className, std::function<void(QWidget&)> answer);
/// Clicks the button of the next message box that has this text, and stores the message.
void answerNext(const QString& button, QString* message = nullptr);
/// Types a name into the next file dialog.
void chooseNextFile(const Path& path);

/// The visible widget inside `parent` with an accessible name or, for a button, a text. Throws if there is
/// none.
QWidget& widgetNamed(const QWidget& parent, const QString& name);

/// Mouse events that take the same way as a real mouse's, at whole pixels of a widget.
void moveTo(QWidget& widget, QPointF position, Qt::KeyboardModifiers modifiers = {});
void press(QWidget& widget, QPointF position, Qt::KeyboardModifiers modifiers = {},
           Qt::MouseButton button = Qt::LeftButton);
void release(QWidget& widget, QPointF position, Qt::MouseButton button = Qt::LeftButton);
void click(QWidget& widget, std::optional<QPointF> position = std::nullopt,
           Qt::KeyboardModifiers modifiers = {});
void doubleClick(QWidget& widget, QPointF position);
void drag(QWidget& widget, QPointF from, QPointF to, Qt::KeyboardModifiers modifiers = {},
          Qt::MouseButton button = Qt::LeftButton);
/// A drag through each of the places in turn.
void stroke(QWidget& widget, const QPolygonF& places, Qt::KeyboardModifiers modifiers = {});
/// Two clicks, of which the second is held and goes on as a drag.
void doubleClickAndDrag(QWidget& widget, QPointF from, QPointF to);
void turnWheel(QWidget& widget, QPointF position, int notches, Qt::KeyboardModifiers modifiers = {});

/// Presses a key, such as "Ctrl+Z", in the active window.
void pressKey(const QString& keys);
/// Gives the keyboard to the widget's window, as a window manager would.
void activate(QWidget& widget);
/// Steps through a drop-down list with the keys, up to the item that begins with `text`.
void pickItem(QWidget& list, const QString& text);
/// Replaces a field's text and presses Return.
void typeInto(QWidget& field, const QString& text);

/// Waits until the tool has done its work and has the keyboard.
void waitFor(ui::ToolWindow& tool);

/// A shown main window, worked as a user would.
class Editor {
 public:
  explicit Editor(QSize size = {1366, 768});

  /// Writes the sound to a file, opens that and waits.
  void open(const Signal& recording) { open(Sound::mono(recording)); }
  void open(const Sound& recording);
  void open(const Path& path);
  /// Waits for the tasks, the waves and the measures.
  void settle();
  /// Chooses a menu item by its object name. Throws if it is disabled.
  void choose(const char* action);

  /// Opens a window of the Tools menu by its item's object name, and waits for it.
  ui::ToolWindow& showTool(const char* action);
  /// Fills in the Export dialog, and exports to `path`.
  void exportThrough(const Path& path, const std::function<void(QWidget&)>& fill);

  /// Drags straight through a lane, with no aim at the recording.
  void sweepThrough(ui::Lane& lane, TimeRange times);

  /// Clicks a tab of the side panel, or of other named tabs.
  void showTab(const QString& title, const QString& tabs = "Panels");

  ui::MainWindow& window() { return window_; }
  ui::Session& session() { return window_.session(); }
  ui::Document& document() { return session().document(); }
  ui::ViewState& view() { return session().view(); }
  const Note& note() { return document().shown().mono; }
  int undoSteps() { return document().history().index(); }
  Measures measures();
  /// The synthetic wave as it is drawn.
  Signal drawnWave();
  const ScratchFolder& folder() const { return folder_; }

  QWidget& widget(const QString& name) { return widgetNamed(window_, name); }
  /// A label's, a button's or a field's.
  QString textOf(const QString& name) { return widget(name).property("text").toString(); }
  ui::Lane& lane(const QString& name) { return dynamic_cast<ui::Lane&>(widget(name)); }
  ui::WaveLane& waves() { return dynamic_cast<ui::WaveLane&>(widget("Waves and points")); }
  /// A place in the wave lane.
  QPointF at(Seconds time, double value) { return waves().syntheticMap().pointOf(time, value); }

 private:
  ScratchFolder folder_;
  ui::MainWindow window_;
};

}  // namespace wavematch::test
