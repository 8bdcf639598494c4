#include "ui/panels/adjust_panel.h"

#include <QGridLayout>

#include <QScrollArea>
#include <QVBoxLayout>

#include "core/adjust/vibrato.h"
#include "ui/panels/morph_controls.h"
#include "ui/panels/pitch_slider.h"
#include "ui/panels/range_fields.h"
#include "ui/widgets/value_slider.h"

namespace wavematch::ui {
namespace {

constexpr double kLeastShownStiffness = 5e-6;
constexpr ControlLimits kShownLengths{0.05, 120};

QString readingNumber(double value, int decimals) {
  const double parts = std::pow(10, decimals);
  return QLocale().toString(std::round(value * parts) / parts + 0.0, 'f', decimals).replace('-', "−");
}

QString readingTime(Seconds time) {
  return time < 1 ? QObject::tr("%1 ms").arg(readingNumber(1000 * time, time < 0.01 ? 1 : 0))
                  : QObject::tr("%1 s").arg(readingNumber(time, 2));
}

QString vibratoReading(const Character& found) {
  return found.vibratoRate
             ? QObject::tr("±%1 cents at %2 Hz")
                   .arg(readingNumber(found.vibratoDepth, 0), readingNumber(*found.vibratoRate, 1))
             : QObject::tr("none; wavers by ±%1 cents").arg(readingNumber(found.vibratoDepth, 1));
}

QString decayReading(const Character& found) {
  if (!found.decay) {
    return QObject::tr("none");
  }
  return (found.held ? QObject::tr("release, 30 dB in %1") : QObject::tr("30 dB in %1"))
      .arg(readingTime(*found.decay));
}

/// Lays out the controls, and keeps them in step with the controller.
class AdjustForm {
 public:
  using Reading = std::function<QString(const Character&)>;

  AdjustForm(QWidget& page, Adjuster& adjusting) : grid_(new QGridLayout(&page)), adjusting_(&adjusting) {
    grid_->setContentsMargins(0, 0, 4, 0);
    grid_->setVerticalSpacing(2);
    grid_->setColumnStretch(1, 1);
  }

  void addHeading(const QString& name, Reading reading) {
    QLabel* heading = makeHeading(name);
    heading->setWordWrap(false);
    QLabel* value = makeText();
    describe(*value, QObject::tr("Measured %1").arg(name.toLower()),
             QObject::tr("Measured in the whole note, as it is now"));
    value->setWordWrap(false);
    value->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    auto* row = new QHBoxLayout;
    row->setContentsMargins(0, 4, 0, 0);
    row->setSpacing(8);
    row->addWidget(heading);
    row->addWidget(value, 1);
    grid_->addLayout(row, grid_->rowCount(), 0, 1, 2);
    QObject::connect(adjusting_, &Adjuster::changed, value,
                     [value, adjusting = adjusting_, reading = std::move(reading)] {
                       const auto& readings = adjusting->readings();
                       value->setText(readings ? reading(readings->character) : QString());
                     });
  }

  /// `caption` stands before a slider that shares its heading.
  QWidget* addControl(const QString& name, const QString& tip, ValueSlider::Scale scale,
                      double Adjustments::* control, const QString& caption = {}) {
    auto* slider = new ValueSlider(name, tip, std::move(scale),
                                   [adjusting = adjusting_, control, name](double value, bool held) {
                                     Adjustments wanted = adjusting->settings();
                                     wanted.*control = value;
                                     adjusting->change(QObject::tr("Adjust %1").arg(name), wanted, held);
                                   });
    QObject::connect(adjusting_, &Adjuster::changed, slider, [slider, adjusting = adjusting_, control] {
      slider->display(adjusting->settings().*control, Adjustments().*control);
    });
    place(*slider, caption);
    return slider;
  }

  void addLengthControl(AdjustController& editor) {
    const auto shown = [](Seconds length) {
      return std::round(100 * std::clamp(length, kShownLengths.low, kShownLengths.high)) / 100;
    };
    auto* slider = new ValueSlider(
        QObject::tr("Length"), QObject::tr("How long the whole note lasts. Its attack and its pitch stay"),
        {.low = kShownLengths.low,
         .high = kShownLengths.high,
         .steps = 160,
         .logarithmic = true,
         .decimals = 2,
         .suffix = " s"},
        [adjusting = &editor, shown](Seconds length, bool held) {
          Adjustments wanted = adjusting->settings();
          wanted.duration = length == shown(adjusting->ownDuration()) ? std::nullopt : std::optional(length);
          adjusting->change(QObject::tr("Adjust Length"), wanted, held);
        });
    QObject::connect(adjusting_, &Adjuster::changed, slider, [slider, adjusting = &editor, shown] {
      const Seconds own = shown(adjusting->ownDuration());
      slider->display(adjusting->settings().duration.value_or(own), own);
    });
    place(*slider, QObject::tr("Length"));
  }

  void addPitchControl(AdjustController& editor, const Document& document) {
    auto* slider = new PitchSlider([adjusting = &editor](std::optional<Hertz> pitch, bool held) {
      Adjustments wanted = adjusting->settings();
      wanted.pitch = pitch;
      adjusting->change(QObject::tr("Adjust Pitch"), wanted, held);
    });
    QObject::connect(adjusting_, &Adjuster::changed, slider, [slider, adjusting = &editor, &document] {
      slider->display(adjusting->settings().pitch, adjusting->ownPitch(), document.note().sampleRate);
    });
    place(*slider, QObject::tr("Pitch"));
  }

  void addRateControl() {
    const auto ownRate = [adjusting = adjusting_] {
      const auto& readings = adjusting->readings();
      return std::round(10 * (readings ? readings->ownRate : kUsualVibratoRate)) / 10;
    };
    auto* slider = new ValueSlider(QObject::tr("Vibrato Rate"), QObject::tr("How quickly the pitch swings"),
                                   {.low = kVibratoRateLimits.low,
                                    .high = kVibratoRateLimits.high,
                                    .steps = 100,
                                    .decimals = 1,
                                    .suffix = " Hz"},
                                   [adjusting = adjusting_, ownRate](Hertz rate, bool held) {
                                     Adjustments wanted = adjusting->settings();
                                     wanted.vibratoRate =
                                         rate == ownRate() ? std::nullopt : std::optional(rate);
                                     adjusting->change(QObject::tr("Adjust Vibrato Rate"), wanted, held);
                                   });
    QObject::connect(adjusting_, &Adjuster::changed, slider, [slider, adjusting = adjusting_, ownRate] {
      slider->display(adjusting->settings().vibratoRate.value_or(ownRate()), ownRate());
    });
    place(*slider, QObject::tr("Rate"));
  }

  /// It shows milliseconds.
  void addAttackControl() {
    const auto ownAttack = [adjusting = adjusting_] {
      const auto& readings = adjusting->readings();
      return std::round(1000 * std::clamp(readings ? readings->ownAttack : 0, kAttackTimeLimits.low,
                                          kAttackTimeLimits.high));
    };
    auto* slider = new ValueSlider(
        QObject::tr("Attack"),
        QObject::tr("How long the level takes to rise from 10% to 90%. The pitch stays"),
        {.low = 1000 * kAttackTimeLimits.low,
         .high = 1000 * kAttackTimeLimits.high,
         .steps = 120,
         .logarithmic = true,
         .suffix = " ms"},
        [adjusting = adjusting_, ownAttack](double milliseconds, bool held) {
          Adjustments wanted = adjusting->settings();
          wanted.attackTime = milliseconds == ownAttack() ? std::nullopt : std::optional(milliseconds / 1000);
          adjusting->change(QObject::tr("Adjust Attack"), wanted, held);
        });
    QObject::connect(adjusting_, &Adjuster::changed, slider, [slider, adjusting = adjusting_, ownAttack] {
      const std::optional<Seconds> wanted = adjusting->settings().attackTime;
      slider->display(wanted ? std::round(1000 * *wanted) : ownAttack(), ownAttack());
    });
    place(*slider, {});
  }

  void addSection(QWidget& section, const QString& caption = {}) { place(section, caption); }

  void finish() { grid_->setRowStretch(grid_->rowCount(), 1); }

 private:
  void place(QWidget& slider, const QString& caption) {
    const int row = grid_->rowCount();
    if (caption.isEmpty()) {
      grid_->addWidget(&slider, row, 0, 1, 2);
    } else {
      grid_->addWidget(makeText(caption), row, 0);
      grid_->addWidget(&slider, row, 1);
    }
  }

  QGridLayout* grid_;
  Adjuster* adjusting_;
};

ValueSlider::Scale factorScale(ControlLimits limits) {
  return {.low = limits.low,
          .high = limits.high,
          .steps = 80,
          .logarithmic = limits.low > 0,
          .decimals = 2,
          .suffix = " ×"};
}

ValueSlider::Scale evenScale(ControlLimits limits, double step, const QString& suffix) {
  return {.low = limits.low,
          .high = limits.high,
          .steps = static_cast<int>(nearestWhole((limits.high - limits.low) / step)),
          .decimals = step < 1 ? 2 : 0,
          .suffix = suffix};
}

void addMotionControls(AdjustForm& form) {
  form.addHeading(QObject::tr("Vibrato"), vibratoReading);
  form.addControl(
      QObject::tr("Vibrato"),
      QObject::tr("The swing of the pitch, and of the level and timbre with it. 0 gives a straight tone"),
      factorScale(kDepthLimits), &Adjustments::vibrato, QObject::tr("Depth"));
  form.addRateControl();
  form.addControl(QObject::tr("Added Vibrato"),
                  QObject::tr("Give the note a vibrato of so many cents to each side"),
                  evenScale(kAddedVibratoLimits, 1, QObject::tr(" cents")), &Adjustments::addedVibrato,
                  QObject::tr("Add"));
  form.addHeading(QObject::tr("Attack"), [](const Character& found) { return readingTime(found.attack); });
  form.addAttackControl();
  form.addHeading(QObject::tr("Decay"), decayReading);
  form.addControl(QObject::tr("Decay"),
                  QObject::tr("How long a dying note rings, or a held one's release. On a key, a held note "
                              "fades by Release instead"),
                  factorScale(kTimeLimits), &Adjustments::decay);
}

void addColourControls(AdjustForm& form, const Adjuster& adjusting) {
  form.addHeading(QObject::tr("Brightness"), [](const Character& found) {
    return found.slope ? QObject::tr("%1 dB an octave").arg(readingNumber(*found.slope, 1))
                       : QObject::tr("a pure tone");
  });
  form.addControl(QObject::tr("Brightness"),
                  QObject::tr("Tilt the spectrum by so many dB an octave. The loudness stays"),
                  evenScale(kBrightnessLimits, 0.25, " dB"), &Adjustments::brightness);
  form.addHeading(QObject::tr("Even harmonics"), [](const Character& found) {
    return QObject::tr("%1 dB to the odd").arg(readingNumber(found.evenExcess, 1));
  });
  form.addControl(QObject::tr("Even Harmonics"),
                  QObject::tr("Lower them for a hollow sound, like a clarinet's"),
                  evenScale(kEvenHarmonicsLimits, 1, " dB"), &Adjustments::evenHarmonics);
  form.addHeading(QObject::tr("Inharmonicity"), [&adjusting](const Character& found) {
    if (!adjusting.hasOvertones()) {
      return QObject::tr("needs overtones");
    }
    if (!found.inharmonicity) {
      return QObject::tr("not a string's");
    }
    return *found.inharmonicity < kLeastShownStiffness
               ? QObject::tr("none")
               : QObject::tr("B = %L1").arg(*found.inharmonicity, 0, 'f', 5);
  });
  QWidget* inharmonicity =
      form.addControl(QObject::tr("Inharmonicity"), QObject::tr("Each overtone's distance from its harmonic"),
                      factorScale(kDepthLimits), &Adjustments::inharmonicity);
  form.addHeading(QObject::tr("Formants"), [](const Character& found) {
    return QObject::tr("centred on %1 Hz").arg(readingNumber(found.centre, 0));
  });
  form.addControl(QObject::tr("Formants"),
                  QObject::tr("Move the spectral envelope by semitones. The pitch stays"),
                  evenScale(kFormantLimits, 0.25, QObject::tr(" st")), &Adjustments::formants);
  form.addHeading(QObject::tr("Width"), [](const Character& found) {
    return found.sideShare ? QObject::tr("%1% in the sides").arg(readingNumber(100 * *found.sideShare, 0))
                           : QObject::tr("a mono note");
  });
  QWidget* width =
      form.addControl(QObject::tr("Width"), QObject::tr("How far the channels differ. 0 is mono"),
                      factorScale(kDepthLimits), &Adjustments::width);
  QObject::connect(&adjusting, &Adjuster::changed, width, [=, &adjusting] {
    inharmonicity->setEnabled(adjusting.hasOvertones());
    width->setEnabled(adjusting.hasWidth());
  });
}

/// Each note has a length and a pitch of its own, so these two count from there.
void addRelativeControls(AdjustForm& form, InstrumentAdjuster& adjusting) {
  auto* length = new ValueSlider(
      QObject::tr("Length"),
      QObject::tr("Multiply each note's length. A held note still sounds for as long as its key is down"),
      factorScale(kTimeLimits), [&adjusting](double factor, bool held) {
        InstrumentAdjustments wanted = adjusting.allSettings();
        wanted.length = factor;
        adjusting.changeAll(QObject::tr("Adjust Length"), wanted, held);
      });
  ValueSlider::Scale semitones =
      evenScale({-kWidestTransposition, kWidestTransposition}, 1, QObject::tr(" st"));
  semitones.catches = false;
  auto* pitch =
      new ValueSlider(QObject::tr("Transposition"),
                      QObject::tr("The notes stay on their keys, which sound so many semitones higher"),
                      semitones, [&adjusting](double steps, bool held) {
                        InstrumentAdjustments wanted = adjusting.allSettings();
                        wanted.semitones = static_cast<int>(std::lround(steps));
                        adjusting.changeAll(QObject::tr("Adjust Pitch"), wanted, held);
                      });
  QObject::connect(&adjusting, &Adjuster::changed, length, [=, &adjusting] {
    length->display(adjusting.allSettings().length, 1);
    pitch->display(adjusting.allSettings().semitones, 0);
  });
  form.addSection(*length, QObject::tr("Length"));
  form.addSection(*pitch, QObject::tr("Pitch"));
}

/// All that come after the length and the pitch.
void addOtherControls(AdjustForm& form, const Adjuster& adjusting) {
  addMotionControls(form);
  addColourControls(form, adjusting);
  form.finish();
}

}  // namespace

AdjustPanel::AdjustPanel(const Document& document, AdjustController& adjusting, MorphController& morphing)
    : adjusting_(&adjusting) {
  auto* page = new QWidget;
  AdjustForm form(*page, adjusting);
  form.addSection(*new MorphControls(adjusting, morphing, true));
  form.addLengthControl(adjusting);
  form.addPitchControl(adjusting, document);
  addOtherControls(form, adjusting);
  QLabel* reach = makeText();
  describe(*reach, tr("What is adjusted"), tr("Drag on the ruler to adjust only a range"));
  connect(&adjusting, &Adjuster::changed, this, [reach, &adjusting, &document] {
    const TimeRange range = adjusting.settings().range;
    const QString part =
        range.start < document.note().duration() ? tr("The marked range") : tr("A range past the end");
    reach->setText(range.empty() ? tr("The whole note") : part);
  });
  layOut(*reach, *page, morphing, FileKinds::AudioAndProjects);
}

AdjustPanel::AdjustPanel(InstrumentAdjuster& adjusting, MorphController& morphing) : adjusting_(&adjusting) {
  auto* page = new QWidget;
  AdjustForm form(*page, adjusting);
  form.addSection(*new MorphControls(adjusting, morphing, false));
  form.addSection(*makeRangeFields(adjusting));
  addRelativeControls(form, adjusting);
  addOtherControls(form, adjusting);
  QLabel* reach = makeHeading({});
  describe(*reach, tr("What is adjusted"), {});
  connect(&adjusting, &Adjuster::changed, this, [reach, &adjusting] {
    const std::size_t count = adjusting.notes().size();
    const QString several = adjusting.actsOnAll() ? tr("All %1 notes") : tr("%1 notes");
    reach->setText(count == 1 ? tr("One note") : several.arg(count));
    if (const PlacedNote* measured = adjusting.measuredNote()) {
      reach->setToolTip("<qt>" +
                        tr("The selected notes are adjusted, or all if none is. The readings are those of %1")
                            .arg(QString::fromStdString(measured->name).toHtmlEscaped()));
    }
  });
  layOut(*reach, *page, morphing, FileKinds::Anything);
}

void AdjustPanel::focusFirstSlider() {
  const QList<QSlider*> sliders = findChildren<QSlider*>();
  const auto first = std::ranges::find_if(
      sliders, [](const QSlider* slider) { return slider->isVisible() && slider->isEnabled(); });
  if (first != sliders.end()) {
    (*first)->setFocus(Qt::TabFocusReason);
  }
}

void AdjustPanel::layOut(QWidget& reach, QWidget& page, MorphController& morphing, FileKinds secondSounds) {
  auto* scroller = new QScrollArea;
  scroller->setWidget(&page);
  scroller->setWidgetResizable(true);
  scroller->setFrameShape(QFrame::NoFrame);
  scroller->setFocusPolicy(Qt::NoFocus);
  scroller->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  page.setAutoFillBackground(false);
  scroller->viewport()->setAutoFillBackground(false);
  connect(&morphing, &MorphController::chosen, scroller, [scroller] { scroller->ensureVisible(0, 0); });

  QPushButton* reset =
      makeButton(tr("Reset"), tr("Move every control back"), [this] { adjusting_->reset(); });
  auto* top = new QHBoxLayout;
  top->addWidget(&reach, 1);
  top->addWidget(makeButton(tr("Morph…"),
                            tr("Choose a second sound to morph toward: a recording or a project"),
                            [=, this, &morphing] { askForSecondSound(*window(), morphing, secondSounds); }));
  top->addWidget(reset);
  top->setContentsMargins(0, 0, 4, 0);
  auto* layout = new QVBoxLayout(this);
  layout->setContentsMargins(8, 6, 4, 2);
  layout->setSpacing(3);
  layout->addLayout(top);
  layout->addWidget(scroller, 1);
  connect(adjusting_, &Adjuster::changed, this,
          [this, reset] { reset->setEnabled(!adjusting_->isNeutral()); });
}

}  // namespace wavematch::ui
