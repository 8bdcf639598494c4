#include "ui/panels/piano_keys.h"

#include "core/model/pitch_name.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/key_places.h"
#include "ui/widgets/key_repeats.h"
#include "ui/widgets/note_text.h"

namespace wavematch::ui {
namespace {

// Places, so that every layout has the shape of a piano.
constexpr std::string_view kLetters = "AWSEDFTGYHUJKOLP";
constexpr char kOctaveDown = 'Z';
constexpr char kOctaveUp = 'X';
constexpr int kTypedVelocity = 110;

bool isPlain(const QKeyEvent& event) {
  return !event.modifiers().testAnyFlags(Qt::ControlModifier | Qt::AltModifier | Qt::MetaModifier);
}

/// By its place, or by what it says.
bool isLetter(const QKeyEvent& event) {
  const char place = placeOf(event).value_or(' ');
  return (place >= 'A' && place <= 'Z') || (event.key() >= Qt::Key_A && event.key() <= Qt::Key_Z);
}

}  // namespace

PianoKeys::PianoKeys(Keyboard& keyboard) : keyboard_(&keyboard) {
  describe(*this, tr("Keys"), {});
  setFocusPolicy(Qt::StrongFocus);
  setFixedHeight(4 * fontMetrics().height() + 8);
  riseWait_.setSingleShot(true);
  connect(&riseWait_, &QTimer::timeout, this, &PianoKeys::finishRise);
  // MIDI reaches the instrument without passing through the window.
  connect(&watch_, &QTimer::timeout, this, [this] {
    std::set<int> lit;
    for (int key = lowest(); key <= highest(); ++key) {
      if (keyboard_->isHeld(key)) {
        lit.insert(key);
      }
    }
    if (std::exchange(lit_, lit) != lit) {
      update();
    }
  });
}

void PianoKeys::centreOn(Hertz pitch) {
  firstLettered_ =
      12 * static_cast<int>(std::clamp(std::round(keyOfPitch(pitch)), 1.0 * kLowest, kHighest - 13.0) / 12);
  update();
}

void PianoKeys::alignWith(const PlotMap& columns) {
  columns_ = columns;
  update();
}

int PianoKeys::lowest() const {
  return columns_ ? std::max(0, static_cast<int>(columns_->x.low) - 1) : kLowest;
}

int PianoKeys::highest() const {
  return columns_ ? std::min(kHighestKey, static_cast<int>(columns_->x.high) + 2) : kHighest;
}

QRectF PianoKeys::shownArea() const {
  return columns_ ? QRectF(columns_->area.left(), 0, columns_->area.width(), height()) : QRectF(rect());
}

QRectF PianoKeys::rectOf(int key) const {
  if (columns_) {
    // The front of a white key reaches to the middle of a black one beside it.
    const auto edgeToward = [&](int side) {
      return columns_->xOf(key + side * (!isBlackKey(key) && isBlackKey(key + 12 + side) ? 1 : 0.5));
    };
    return {QPointF(edgeToward(-1), 0),
            QPointF(edgeToward(1), isBlackKey(key) ? 0.58 * height() : height() - 1)};
  }
  const double white = width() / 50.0;
  const int whitesBefore =
      7 * ((key - kLowest) / 12) + std::array{0, 1, 1, 2, 2, 3, 4, 4, 5, 5, 6, 6}.at(key % 12);
  return isBlackKey(key) ? QRectF((whitesBefore - 0.33) * white, 0, 0.66 * white, 0.58 * height())
                         : QRectF(whitesBefore * white, 0, white, height());
}

std::optional<int> PianoKeys::keyAt(QPointF position) const {
  std::optional<int> found;
  for (int key = lowest(); key <= highest(); ++key) {
    if (shownArea().contains(position) && rectOf(key).contains(position) && (!found || isBlackKey(key))) {
      found = key;
    }
  }
  return found;
}

void PianoKeys::hold(int finger, std::optional<int> key, int velocity) {
  if (const auto held = fingers_.find(finger); held != fingers_.end()) {
    if (held->second == key) {
      return;
    }
    keyboard_->play(MidiMessage::key(held->second, 0));
    fingers_.erase(held);
  }
  if (key) {
    fingers_[finger] = *key;
    keyboard_->play(MidiMessage::key(*key, velocity));
  }
  update();
}

void PianoKeys::holdPedal(bool down) {
  if (std::exchange(pedalDown_, down) != down) {
    keyboard_->play(MidiMessage::pedal(down));
  }
}

void PianoKeys::finishRise() {
  if (const std::optional<Rise> rise = std::exchange(rise_, std::nullopt)) {
    hold(rise->place, std::nullopt);
  }
}

bool PianoKeys::event(QEvent* event) {
  if (event->type() == QEvent::ShortcutOverride) {
    // While playing, a letter that is missed must not set off an edit.
    const auto& key = *static_cast<QKeyEvent*>(event);
    if (isLetter(key) && isPlain(key)) {
      event->accept();
      return true;
    }
  } else if (event->type() == QEvent::FocusIn || event->type() == QEvent::KeyboardLayoutChange) {
    layout_.read();
    showLetters();
  } else if (event->type() == QEvent::Show) {
    watch_.start(40);
  } else if (event->type() == QEvent::Hide) {
    watch_.stop();
  }
  return QWidget::event(event);
}

void PianoKeys::showLetters() {
  QStringList letters;
  for (const char place : kLetters) {
    letters << layout_.letterAt(place);
  }
  setAccessibleDescription(letters.join(' '));
  emit octaveKeysNamed(layout_.letterAt(kOctaveDown), layout_.letterAt(kOctaveUp));
  update();
}

void PianoKeys::paintKey(QPainter& painter, int key) const {
  const QRectF place = rectOf(key);
  const bool lit = lit_.contains(key) ||
                   std::ranges::any_of(fingers_, [key](const auto& finger) { return finger.second == key; });
  const QColor ivory = isBlackKey(key) ? QColor(0x202020) : QColor(0xF6F6F2);
  painter.setPen(QColor(0x707070));
  painter.setBrush(lit ? QColor(0xFF8A3D) : ivory);
  painter.drawRect(place);
  painter.setPen(isBlackKey(key) && !lit ? Qt::white : Qt::black);
  if (const int semitone = key - firstLettered_;
      hasFocus() && semitone >= 0 && semitone < std::ssize(kLetters)) {
    painter.drawText(place, Qt::AlignHCenter | Qt::AlignBottom, layout_.letterAt(kLetters.at(semitone)));
  } else if (key % 12 == 0) {
    painter.setPen(QColor(0x606060));
    painter.drawText(place, Qt::AlignHCenter | Qt::AlignBottom,
                     QString::fromStdString(noteName(pitchOfKey(key))));
  }
}

void PianoKeys::paintEvent(QPaintEvent* /*event*/) {
  QPainter painter(this);
  QFont small = font();
  small.setPointSizeF(0.8 * QFontInfo(small).pointSizeF());
  painter.setFont(small);
  painter.setClipRect(shownArea());
  for (const bool black : {false, true}) {
    for (int key = lowest(); key <= highest(); ++key) {
      if (isBlackKey(key) == black) {
        paintKey(painter, key);
      }
    }
  }
}

void PianoKeys::mousePressEvent(QMouseEvent* event) {
  finishRise();
  const auto key = keyAt(event->position());
  hold(kMouse, key, key ? static_cast<int>(50 + 77 * event->position().y() / rectOf(*key).height()) : 0);
}

void PianoKeys::mouseMoveEvent(QMouseEvent* event) {
  mousePressEvent(event);
}

void PianoKeys::mouseReleaseEvent(QMouseEvent* /*event*/) {
  hold(kMouse, std::nullopt);
}

void PianoKeys::keyPressEvent(QKeyEvent* event) {
  if (rise_ && rise_->place == placeOf(*event) &&
      event->timestamp() - rise_->timeMs <= kLongestGapOfRepeatMs) {
    rise_.reset();
    return;
  }
  if (event->isAutoRepeat()) {
    return;
  }
  // First, or detached keys would overlap and be slurred.
  finishRise();
  const char place = isPlain(*event) ? placeOf(*event).value_or(' ') : ' ';
  if (place != ' ') {
    layout_.learnFrom(*event);
    showLetters();
  }
  if (const std::size_t semitone = kLetters.find(place); semitone != std::string_view::npos) {
    hold(place, firstLettered_ + static_cast<int>(semitone), kTypedVelocity);
  } else if (place == kOctaveDown || place == kOctaveUp) {
    centreOn(pitchOfKey(firstLettered_ + (place == kOctaveUp ? 12 : -12)));
  } else if (event->key() == Qt::Key_Shift) {
    holdPedal(true);
  } else if (event->key() == Qt::Key_Escape) {
    returnFocus(*this);
  } else {
    QWidget::keyPressEvent(event);
  }
}

void PianoKeys::keyReleaseEvent(QKeyEvent* event) {
  if (event->isAutoRepeat()) {
    return;
  }
  finishRise();
  if (event->key() == Qt::Key_Shift) {
    holdPedal(false);
  } else if (const std::optional<char> place = placeOf(*event)) {
    rise_ = Rise{*place, event->timestamp()};
    riseWait_.start(kLongestGapOfRepeatMs);
  }
}

void PianoKeys::focusOutEvent(QFocusEvent* /*event*/) {
  // The releases will go elsewhere.
  finishRise();
  while (!fingers_.empty()) {
    hold(fingers_.begin()->first, std::nullopt);
  }
  holdPedal(false);
  update();
}

}  // namespace wavematch::ui
