#include "tests/driver/editor.h"

#include <QAbstractButton>
#include <QAction>
#include <QLineEdit>
#include <QTabBar>
#include <QTest>
#include <QTimer>

#include "core/io/audio/wav_writer.h"
#include "tests/support/linux/sound_server.h"
#include "ui/widgets/paths.h"

namespace wavematch::test {
namespace {

QPoint inWindow(const QWidget& widget, QPointF position) {
  return widget.mapTo(widget.window(), position.toPoint());
}

QWindow* windowOf(const QWidget& widget) {
  return widget.window()->windowHandle();
}

}  // namespace

Desktop::Desktop() {
  isolateFromSoundServers(home_.path());
  qunsetenv("DBUS_SESSION_BUS_ADDRESS");
  qunsetenv("QT_QPA_PLATFORMTHEME");
  qputenv("QT_QPA_PLATFORM", "offscreen");
  qputenv("QT_LOGGING_RULES", "default.warning=false");  // The offscreen platform's remarks on itself.
  qputenv("LC_ALL", "C.UTF-8");
  QCoreApplication::setOrganizationName("wavematch");
  QCoreApplication::setApplicationName("wavematch");
  application_.emplace(argumentCount_, &argument_);
}

bool eventually(const std::function<bool()>& condition) {
  return QTest::qWaitFor(condition, 120000);
}

void onNextDialog(const char* className, std::function<void(QWidget&)> answer) {
  auto* timer = new QTimer(qApp);
  QObject::connect(timer, &QTimer::timeout, timer, [=, answer = std::move(answer)] {
    QWidget* dialog = QApplication::activeModalWidget();
    if (dialog != nullptr && dialog->inherits(className)) {
      timer->stop();
      answer(*dialog);
      timer->deleteLater();
    }
  });
  timer->start(5);
}

void answerNext(const QString& button, QString* message) {
  onNextDialog("QMessageBox", [=](QWidget& box) {
    if (message != nullptr) {
      *message = box.property("text").toString();
    }
    click(widgetNamed(box, button));
  });
}

void chooseNextFile(const Path& path) {
  onNextDialog("QFileDialog", [path](QWidget& dialog) {
    auto* name = dialog.findChild<QLineEdit*>("fileNameEdit");
    name->setText(ui::toText(path));
    QTest::keyClick(name, Qt::Key_Return);
  });
}

QWidget& widgetNamed(const QWidget& parent, const QString& name) {
  for (QWidget* widget : parent.findChildren<QWidget*>()) {
    const auto* button = qobject_cast<QAbstractButton*>(widget);
    if (widget->isVisible() &&
        (widget->accessibleName() == name || (button != nullptr && button->text().remove('&') == name))) {
      return *widget;
    }
  }
  throw std::runtime_error("nothing visible is named " + name.toStdString());
}

void moveTo(QWidget& widget, QPointF position, Qt::KeyboardModifiers modifiers) {
  QTest::mouseEvent(QTest::MouseMove, windowOf(widget), Qt::NoButton, modifiers, inWindow(widget, position));
}

void press(QWidget& widget, QPointF position, Qt::KeyboardModifiers modifiers, Qt::MouseButton button) {
  QTest::mousePress(windowOf(widget), button, modifiers, inWindow(widget, position));
}

void release(QWidget& widget, QPointF position, Qt::MouseButton button) {
  QTest::mouseRelease(windowOf(widget), button, {}, inWindow(widget, position));
}

void click(QWidget& widget, std::optional<QPointF> position, Qt::KeyboardModifiers modifiers) {
  const QPointF middle(std::min(widget.width() / 2, 8), widget.height() / 2.0);  // On a check box's box too.
  QTest::mouseClick(windowOf(widget), Qt::LeftButton, modifiers, inWindow(widget, position.value_or(middle)));
}

void doubleClick(QWidget& widget, QPointF position) {
  QTest::mouseDClick(windowOf(widget), Qt::LeftButton, {}, inWindow(widget, position));
}

void drag(QWidget& widget, QPointF from, QPointF to, Qt::KeyboardModifiers modifiers,
          Qt::MouseButton button) {
  press(widget, from, modifiers, button);
  moveTo(widget, (from + to) / 2 + QPointF(3, 3), modifiers);
  moveTo(widget, to, modifiers);
  release(widget, to, button);
}

void stroke(QWidget& widget, const QPolygonF& places, Qt::KeyboardModifiers modifiers) {
  press(widget, places.first(), modifiers);
  for (const QPointF place : places) {
    moveTo(widget, place, modifiers);
  }
  release(widget, places.last());
}

void doubleClickAndDrag(QWidget& widget, QPointF from, QPointF to) {
  click(widget, from);
  QTest::lastMouseTimestamp -= QTest::mouseDoubleClickInterval;  // QTest has put that between any two clicks.
  press(widget, from);
  moveTo(widget, (from + to) / 2);
  moveTo(widget, to);
  release(widget, to);
}

void turnWheel(QWidget& widget, QPointF position, int notches, Qt::KeyboardModifiers modifiers) {
  QWheelEvent event(position, widget.mapToGlobal(position), {}, {0, 120 * notches}, {}, modifiers,
                    Qt::NoScrollPhase, false);
  QApplication::sendEvent(&widget, &event);
}

void pressKey(const QString& keys) {
  if (!eventually([] { return QApplication::focusWindow() != nullptr; })) {
    throw std::runtime_error("no window has the keyboard");
  }
  const QKeyCombination key = QKeySequence(keys)[0];
  QTest::keyClick(QApplication::focusWindow(), key.key(), key.keyboardModifiers());
}

void activate(QWidget& widget) {
  const bool active = eventually([&] {
    widget.activateWindow();  // Again and again, since a task that ends may raise another window.
    return widget.window() == QApplication::activeWindow();
  });
  if (!active) {
    throw std::runtime_error("the window did not get the keyboard");
  }
}

void pickItem(QWidget& list, const QString& text) {
  const auto& box = dynamic_cast<QComboBox&>(list);
  const int wanted = box.findText(text, Qt::MatchStartsWith);
  if (wanted < 0) {
    throw std::runtime_error("no item begins with " + text.toStdString());
  }
  activate(list);
  for (int steps = wanted - box.currentIndex(); steps != 0; steps -= steps > 0 ? 1 : -1) {
    QTest::keyClick(&list, steps > 0 ? Qt::Key_Down : Qt::Key_Up);
  }
  QApplication::processEvents();
}

void waitFor(ui::ToolWindow& tool) {
  const bool done = eventually([&] {
    if (QApplication::activeModalWidget() == nullptr) {
      tool.activateWindow();
    }
    return !tool.busy() && tool.isActiveWindow();
  });
  if (!done) {
    throw std::runtime_error("the tool stayed busy");
  }
}

void typeInto(QWidget& field, const QString& text) {
  field.setFocus();
  QTest::keyClick(&field, Qt::Key_A, Qt::ControlModifier);
  QTest::keyClicks(&field, text);
  QTest::keyClick(&field, Qt::Key_Return);
}

Editor::Editor(QSize size) {
  window_.resize(size);
  window_.show();
  settle();
}

void Editor::open(const Sound& recording) {
  writeSound(folder_ / "take.wav", recording, SampleFormat::Float);
  open(folder_ / "take.wav");
}

void Editor::open(const Path& path) {
  window_.files().open(path);
  settle();
}

void Editor::settle() {
  const bool settled = eventually([this] {
    if (QApplication::activeModalWidget() == nullptr) {
      window_.activateWindow();  // There is no window manager to do it after a dialog.
    }
    return !session().tasks().running() && !window_.files().saving() && session().waves().isComplete() &&
           session().measures().upToDate() && session().clipping().upToDate() &&
           !session().adjusting().busy() && QApplication::activeWindow() != nullptr;
  });
  if (!settled) {
    throw std::runtime_error("the editor stayed busy");
  }
  QApplication::processEvents();
}

void Editor::choose(const char* action) {
  auto* found = window_.findChild<QAction*>(action);
  if (found == nullptr || !found->isEnabled()) {
    throw std::runtime_error(std::string("cannot choose ") + action);
  }
  found->trigger();
  settle();
}

ui::ToolWindow& Editor::showTool(const char* action) {
  window_.findChild<QAction*>(action)->trigger();
  auto& tool = dynamic_cast<ui::ToolWindow&>(*window_.findChildren<QDialog*>().last());
  waitFor(tool);
  return tool;
}

void Editor::exportThrough(const Path& path, const std::function<void(QWidget&)>& fill) {
  onNextDialog("QDialog", [&](QWidget& dialog) {
    fill(dialog);
    if (eventually([&] { return widgetNamed(dialog, "Export…").isEnabled(); })) {
      chooseNextFile(path);
      click(widgetNamed(dialog, "Export…"));
    }
  });
  pressKey("Ctrl+E");
  settle();
}

Signal Editor::drawnWave() {
  settle();
  return WaveTiles(session().waves().tiles()).signalOf(Wave::Synthetic);
}

void Editor::showTab(const QString& title, const QString& tabs) {
  auto* bar = widget(tabs).inherits("QTabBar") ? qobject_cast<QTabBar*>(&widget(tabs))
                                               : widget(tabs).findChild<QTabBar*>();
  for (int i = 0; i < bar->count(); ++i) {
    if (bar->tabText(i) == title) {
      click(*bar, bar->tabRect(i).center());
    }
  }
  settle();
}

void Editor::sweepThrough(ui::Lane& lane, TimeRange times) {
  const double y = lane.height() / 3.0;
  drag(lane, {lane.map().xOf(times.start), y}, {lane.map().xOf(times.end), y});
  settle();
}

Measures Editor::measures() {
  settle();
  return session().measures().latest().value();
}

}  // namespace wavematch::test
