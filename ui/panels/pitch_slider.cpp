#include "ui/panels/pitch_slider.h"

#include <QRegularExpression>
#include <algorithm>
#include <cmath>
#include <utility>

#include "core/analysis/recording.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/note_text.h"
#include "ui/widgets/value_slider.h"

namespace wavematch::ui {
namespace {

constexpr int kSemitonesOfSlider = 24;  // To each side.
constexpr int kSemitonesOfPage = 12;
constexpr Cents kSamePitch = 0.01;

QString nameWithCents(Hertz pitch) {
  const auto cents = nearestWhole(centsFromNote(pitch));
  return cents == 0 ? noteText(pitch)
                    : QString("%1 %2%3¢").arg(noteText(pitch), cents < 0 ? "−" : "+").arg(std::abs(cents));
}

}  // namespace

PitchSlider::PitchSlider(std::function<void(std::optional<Hertz>, bool)> changed)
    : changed_(std::move(changed)),
      slider_(makeSlider(tr("Transposition"), tr("Transpose the whole note by semitones. Its timing stays"),
                         -kSemitonesOfSlider, kSemitonesOfSlider)),
      field_(new QuantityField(
          tr("Transposition value"),
          tr("Type a note with any cents (C5 −20), a frequency (523), or semitones with their sign (+7)"),
          [this](const QString& text) {
            const std::optional<Hertz> pitch = pitchOfText(text);
            return pitch && choose(*pitch);
          },
          [this](int steps) { stepBy(steps); })) {
  slider_->setPageStep(kSemitonesOfPage);
  layOutSliderAndField(*this, *slider_, *field_);
  connect(slider_, &QSlider::valueChanged, this, [this](int step) {
    // Cents that were typed are kept, but the middle is always the note's own pitch.
    step == 0 ? choose(own_) : stepBy(step - nearestStep());
  });
  connect(slider_, &QSlider::sliderReleased, this,
          [this] { changed_(pitch_ == own_ ? std::nullopt : std::optional(pitch_), false); });
}

int PitchSlider::nearestStep() const {
  return std::clamp(static_cast<int>(nearestWhole(centsBetween(own_, pitch_) / 100)), -kSemitonesOfSlider,
                    kSemitonesOfSlider);
}

bool PitchSlider::stepBy(int semitones) {
  return choose(pitch_ * ratioOfCents(100.0 * semitones));
}

bool PitchSlider::choose(Hertz pitch) {
  const bool own = std::abs(centsBetween(own_, pitch)) < kSamePitch;
  if (!own && !isUsablePitch(pitch, sampleRate_)) {
    return false;
  }
  changed_(own ? std::nullopt : std::optional(pitch), slider_->isSliderDown());
  return true;
}

std::optional<Hertz> PitchSlider::pitchOfText(QString text) const {
  text = text.replace("−", "-").replace(',', '.').trimmed();
  static const QRegularExpression kSemitones(R"(^([+-]\d*\.?\d+|0)\s*(st)?$)");
  static const QRegularExpression kNameAndCents(R"(^(.*\d)\s*([+-]\d*\.?\d+)\s*(¢|c|cents?)?$)");
  if (const auto semitones = kSemitones.match(text); semitones.hasMatch()) {
    return own_ * ratioOfCents(100 * semitones.captured(1).toDouble());
  }
  const auto parts = kNameAndCents.match(text);
  const std::optional<Hertz> named = parsePitch((parts.hasMatch() ? parts.captured(1) : text).toStdString());
  if (!named) {
    return std::nullopt;
  }
  // What the field shows for the own pitch is rounded, and still means that pitch.
  const Hertz pitch = *named * ratioOfCents(parts.captured(2).toDouble());
  return nameWithCents(pitch) == nameWithCents(own_) ? own_ : pitch;
}

void PitchSlider::display(std::optional<Hertz> pitch, Hertz own, int sampleRate) {
  const Hertz before = std::exchange(pitch_, pitch.value_or(own));
  own_ = own;
  sampleRate_ = sampleRate;
  // A new measurement must not wipe what is being typed.
  if (pitch_ != before || !field_->hasFocus()) {
    field_->display(nameWithCents(pitch_));
  }
  if (!slider_->isSliderDown()) {
    const QSignalBlocker blocker(slider_);
    slider_->setValue(nearestStep());
  }
}

}  // namespace wavematch::ui
