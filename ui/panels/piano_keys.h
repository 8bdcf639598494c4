#pragma once

#include <QFocusEvent>
#include <QKeyEvent>
#include <QMouseEvent>
#include <QPaintEvent>
#include <QPainter>
#include <QTimer>
#include <QWidget>
#include <map>

#include "ui/controllers/keyboard.h"
#include "ui/widgets/key_layout.h"
#include "ui/widgets/plot.h"

namespace wavematch::ui {

/// Keys to click, louder toward their front. With the focus, two rows of letters play too, the first two of
/// the row below move those by an octave, and Shift is the sustain pedal.
class PianoKeys : public QWidget {
  Q_OBJECT

 public:
  explicit PianoKeys(Keyboard& keyboard);

  QRectF rectOf(int key) const;
  /// The back of each key then lies under its column of a plot as wide as this, whose x counts keys.
  void alignWith(const PlotMap& columns);
  /// Moves the letters to the octave that holds `pitch`.
  void centreOn(Hertz pitch);

 signals:
  void octaveKeysNamed(const QString& down, const QString& up);

 protected:
  bool event(QEvent* event) override;
  void paintEvent(QPaintEvent* event) override;
  void mousePressEvent(QMouseEvent* event) override;
  void mouseMoveEvent(QMouseEvent* event) override;
  void mouseReleaseEvent(QMouseEvent* event) override;
  void keyPressEvent(QKeyEvent* event) override;
  void keyReleaseEvent(QKeyEvent* event) override;
  void focusOutEvent(QFocusEvent* event) override;

 private:
  static constexpr int kLowest = 24;
  static constexpr int kHighest = 108;
  static constexpr int kMouse = 0;

  /// A letter that has risen, unless the keyboard is only repeating it.
  struct Rise {
    char place;
    quint64 timeMs;
  };

  /// The keys that can be seen.
  int lowest() const;
  int highest() const;
  QRectF shownArea() const;
  std::optional<int> keyAt(QPointF position) const;
  /// `finger` is a letter's place, or the mouse.
  void hold(int finger, std::optional<int> key, int velocity = 0);
  void holdPedal(bool down);
  /// Lifts the key of the letter that has risen, if one has.
  void finishRise();
  void showLetters();
  void paintKey(QPainter& painter, int key) const;

  Keyboard* keyboard_;
  KeyLayout layout_;
  std::optional<PlotMap> columns_;
  int firstLettered_ = 60;
  std::map<int, int> fingers_;
  std::optional<Rise> rise_;
  QTimer riseWait_;
  bool pedalDown_ = false;
  std::set<int> lit_;
  QTimer watch_;
};

}  // namespace wavematch::ui
