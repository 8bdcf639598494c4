#include "ui/panels/match_panel.h"

#include <QFormLayout>
#include <QSlider>

#include "ui/widgets/controls.h"
#include "ui/widgets/match_depth.h"

namespace wavematch::ui {
namespace {

constexpr std::array<Index, 23> kPointCounts{2,  3,  4,  5,  6,  8,  10, 12,  14,  16,  20, 24,
                                             28, 32, 40, 48, 64, 80, 96, 128, 160, 200, 256};
constexpr std::array kPartChoices{MatchParts{}, kAmplitudeOnly, kFrequencyOnly, kCycleOnly, kCurvesOnly};

void addOptions(QFormLayout& form, const ViewState& view, MatchController& matching) {
  QComboBox* aim = makeChoice(QObject::tr("Aim"),
                              QObject::tr("With one cycle, the closest waveform sounds dull and too quiet"),
                              {QObject::tr("Sounds alike"), QObject::tr("Closest waveform")});
  QComboBox* parts = makeChoice(
      QObject::tr("Fit"), QObject::tr("What may change; the rest stays as it is"),
      {QObject::tr("The points and the cycle"), QObject::tr("Only the amplitude"),
       QObject::tr("Only the frequency"), QObject::tr("Only the cycle"), QObject::tr("All but the cycle")});
  QCheckBox* range =
      makeCheckBox(QObject::tr("Only the marked range"), QObject::tr("Drag on the ruler to mark a range"),
                   [&matching](bool keeps) { matching.setKeepsToRange(keeps); });
  QComboBox* depth =
      makeChoice(QObject::tr("How far"),
                 QObject::tr("One cycle is easiest to edit. A few cycles let the tone change along the note. "
                             "Overtones let each harmonic go its own way. Everything adds noise too."),
                 depthNames());
  QObject::connect(depth, &QComboBox::activated, depth,
                   [&matching](int index) { matching.setDepth(static_cast<Depth>(index)); });
  form.addRow(QObject::tr("How far"), depth);
  form.addRow(QObject::tr("Aim"), aim);
  form.addRow(QObject::tr("Fit"), parts);
  form.addRow(QString(), range);
  QObject::connect(aim, &QComboBox::activated, aim,
                   [&matching](int index) { matching.setAim(static_cast<Aim>(index)); });
  QObject::connect(parts, &QComboBox::activated, parts,
                   [&matching](int index) { matching.setParts(kPartChoices.at(index)); });
  const auto refresh = [=, &view, &matching] {
    depth->setCurrentIndex(static_cast<int>(matching.depth()));
    aim->setCurrentIndex(static_cast<int>(matching.aim()));
    range->setEnabled(!view.range().empty());
    range->setChecked(!view.range().empty() && matching.keepsToRange());
  };
  QObject::connect(&matching, &MatchController::optionsChanged, range, refresh);
  QObject::connect(&view, &ViewState::rangeChanged, range, refresh);
}

void addSlider(QFormLayout& form, MatchController& matching) {
  QLabel* caption = makeText();
  QSlider* slider = makeSlider(
      QObject::tr("Points"), QObject::tr("From few points to many. The note is matched again as you slide."),
      0, kPointCounts.size() - 1);
  slider->setValue(
      static_cast<int>(std::ranges::lower_bound(kPointCounts, MatchOptions().points) - kPointCounts.begin()));
  QCheckBox* asNeeded = makeCheckBox(
      QObject::tr("As many points as it needs"),
      QObject::tr("Few for a plain note, more for vibrato or tremolo"), [slider, &matching](bool on) {
        matching.slidePoints(on ? kPointsAsNeeded : kPointCounts.at(slider->value()), false);
      });
  const auto slide = [slider, &matching] {
    matching.slidePoints(kPointCounts.at(slider->value()), slider->isSliderDown());
  };
  QObject::connect(slider, &QSlider::valueChanged, slider, slide);
  QObject::connect(slider, &QSlider::sliderReleased, slider, slide);
  const auto refresh = [asNeeded, caption, slider, &matching] {
    asNeeded->setChecked(matching.points() == kPointsAsNeeded);
    caption->setText(asNeeded->isChecked()
                         ? QObject::tr("Or slide to set a limit")
                         : QObject::tr("Up to %1 points of each kind").arg(matching.points()));
    const bool laysPoints = matching.parts().amplitude || matching.parts().frequency;
    slider->setEnabled(laysPoints);
    asNeeded->setEnabled(laysPoints);
  };
  QObject::connect(&matching, &MatchController::optionsChanged, caption, refresh);
  refresh();
  form.addRow(asNeeded);
  form.addRow(caption);
  form.addRow(slider);
}

}  // namespace

MatchPanel::MatchPanel(const Document& document, const ViewState& view, MatchController& matching) {
  auto* form = new QFormLayout(this);
  form->setContentsMargins(8, 10, 8, 8);
  form->setVerticalSpacing(8);
  addOptions(*form, view, matching);
  addSlider(*form, matching);

  auto* buttons = new QGridLayout;
  buttons->setSpacing(6);
  buttons->addWidget(makeButton(tr("Auto-match"), tr("Replace the points with fitted ones (M)"),
                                [&matching] { matching.autoMatch(); }),
                     0, 0);
  buttons->addWidget(makeButton(tr("Polish"), tr("Improve the present points without adding any (P)"),
                                [&matching] { matching.polish(); }),
                     0, 1);
  buttons->addWidget(makeButton(tr("Add Best Point"), tr("Add the one point that helps most (B)"),
                                [&matching] { matching.addBestPoint(); }),
                     1, 0);
  buttons->addWidget(makeButton(tr("Worst Mismatch"), tr("Go to where the waves differ most (W)"),
                                [&matching] { matching.goToWorstMismatch(); }),
                     1, 1);
  form->addRow(buttons);
  form->addRow(makeText(tr("Lock a point (K), and matching keeps it.")));
  connect(&document, &Document::recordingChanged, this,
          [this, &document] { setEnabled(document.recording() != nullptr); });
}

}  // namespace wavematch::ui
