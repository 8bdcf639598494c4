#include "ui/panels/match_panel.h"

#include <QFormLayout>
#include <QSlider>

#include "ui/panels/controls.h"

namespace wavematch::ui {
namespace {

constexpr std::array<Index, 23> kPointCounts{2,  3,  4,  5,  6,  8,  10, 12,  14,  16,  20, 24,
                                             28, 32, 40, 48, 64, 80, 96, 128, 160, 200, 256};
constexpr std::array<MatchParts, 4> kPartChoices{
    {{true, true, true}, {true, false, false}, {false, true, false}, {false, false, true}}};

void addOptions(QFormLayout& form, Session& session) {
  Assistant& assistant = session.assistant();
  QComboBox* aim = makeChoice(QObject::tr("Aim"),
                              QObject::tr("With one cycle, the closest waveform sounds dull and too quiet"),
                              {QObject::tr("Sounds alike"), QObject::tr("Closest waveform")});
  QComboBox* parts = makeChoice(QObject::tr("Fit"), QObject::tr("What may change; the rest stays as it is"),
                                {QObject::tr("Everything"), QObject::tr("Only the amplitude"),
                                 QObject::tr("Only the frequency"), QObject::tr("Only the cycle")});
  QCheckBox* range =
      makeCheckBox(QObject::tr("Only the marked range"), QObject::tr("Drag on the ruler to mark a range"),
                   [&assistant](bool keeps) { assistant.setKeepsToRange(keeps); });
  form.addRow(QObject::tr("Aim"), aim);
  form.addRow(QObject::tr("Fit"), parts);
  form.addRow(QString(), range);
  QObject::connect(aim, &QComboBox::activated, aim,
                   [&assistant](int index) { assistant.setAim(static_cast<Aim>(index)); });
  QObject::connect(parts, &QComboBox::activated, parts,
                   [&assistant](int index) { assistant.setParts(kPartChoices.at(index)); });
  const auto refresh = [=, &session] {
    aim->setCurrentIndex(static_cast<int>(session.assistant().aim()));
    range->setEnabled(!session.view().range().empty());
    range->setChecked(range->isEnabled() && session.assistant().keepsToRange());
  };
  QObject::connect(&assistant, &Assistant::optionsChanged, range, refresh);
  QObject::connect(&session.view(), &ViewState::rangeChanged, range, refresh);
}

void addSlider(QFormLayout& form, Assistant& assistant) {
  QLabel* caption = makeText();
  QSlider* slider = makeSlider(
      QObject::tr("Points"), QObject::tr("From few points to many. The note is matched again as you slide."),
      0, kPointCounts.size() - 1);
  slider->setValue(
      static_cast<int>(std::ranges::lower_bound(kPointCounts, assistant.points()) - kPointCounts.begin()));
  const auto slide = [slider, &assistant] {
    assistant.slidePoints(kPointCounts.at(slider->value()), slider->isSliderDown());
  };
  QObject::connect(slider, &QSlider::valueChanged, slider, slide);
  QObject::connect(slider, &QSlider::sliderReleased, slider, slide);
  const auto refresh = [caption, slider, &assistant] {
    caption->setText(QObject::tr("Up to %1 points of each kind").arg(assistant.points()));
    slider->setEnabled(assistant.parts().amplitude || assistant.parts().frequency);
  };
  QObject::connect(&assistant, &Assistant::optionsChanged, caption, refresh);
  refresh();
  form.addRow(caption);
  form.addRow(slider);
}

}  // namespace

MatchPanel::MatchPanel(Session& session) {
  Assistant& assistant = session.assistant();
  auto* form = new QFormLayout(this);
  form->setContentsMargins(8, 10, 8, 8);
  form->setVerticalSpacing(8);
  addOptions(*form, session);
  addSlider(*form, assistant);

  auto* buttons = new QGridLayout;
  buttons->setSpacing(6);
  buttons->addWidget(makeButton(tr("Auto-match"), tr("Replace the points with fitted ones (M)"),
                                [&assistant] { assistant.autoMatch(); }),
                     0, 0);
  buttons->addWidget(makeButton(tr("Polish"), tr("Improve the present points without adding any (P)"),
                                [&assistant] { assistant.polish(); }),
                     0, 1);
  buttons->addWidget(makeButton(tr("Add Best Point"), tr("Add the one point that helps most (B)"),
                                [&assistant] { assistant.addBestPoint(); }),
                     1, 0);
  buttons->addWidget(makeButton(tr("Worst Mismatch"), tr("Go to where the waves differ most (W)"),
                                [&assistant] { assistant.goToWorstMismatch(); }),
                     1, 1);
  form->addRow(buttons);
  form->addRow(makeText(
      tr("The result is ordinary points. Lock a point (K) to make all of this keep it and fit round it.")));
  connect(&session.document(), &Document::recordingChanged, this,
          [this, &session] { setEnabled(session.document().recording() != nullptr); });
}

}  // namespace wavematch::ui
