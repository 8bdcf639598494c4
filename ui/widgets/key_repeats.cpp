#include "ui/widgets/key_repeats.h"

#include <QAbstractButton>
#include <QAction>
#include <QKeyEvent>

#include "ui/widgets/application_filter.h"

namespace wavematch::ui {
namespace {

class UnflaggedRepeats : public QObject {
 public:
  using QObject::QObject;

 protected:
  bool eventFilter(QObject* receiver, QEvent* event) override {
    if (event->type() == QEvent::Shortcut) {
      const auto* action = qobject_cast<QAction*>(receiver);
      return repeating_ && action != nullptr && !action->autoRepeat();
    }
    const auto* key = event->isInputEvent() ? dynamic_cast<QKeyEvent*>(event) : nullptr;
    if (key == nullptr) {
      return false;
    }
    if (event->type() == QEvent::KeyRelease) {
      // Only a key of a real keyboard repeats.
      risen_ = key->nativeScanCode() != 0 ? key->key() : Qt::Key_unknown;
      riseMs_ = key->timestamp();
      return false;
    }
    repeating_ = key->key() == risen_ && key->timestamp() - riseMs_ <= kLongestGapOfRepeatMs;
    return repeating_ && event->type() == QEvent::KeyPress && risen_ == Qt::Key_Space &&
           qobject_cast<QAbstractButton*>(receiver) != nullptr;
  }

 private:
  int risen_ = Qt::Key_unknown;
  quint64 riseMs_ = 0;
  bool repeating_ = false;  ///< The last press was a repeat.
};

}  // namespace

void dropUnflaggedRepeats() {
  installOnce<UnflaggedRepeats>();
}

}  // namespace wavematch::ui
