#include "ui/window/lower_lanes.h"

#include <QHBoxLayout>
#include <QStackedWidget>
#include <QVBoxLayout>

#include "ui/lanes/difference_lane.h"
#include "ui/lanes/partial_lane.h"
#include "ui/lanes/timbre_lane.h"
#include "ui/panels/partial_picker.h"
#include "ui/widgets/controls.h"

namespace wavematch::ui {
namespace {

constexpr int kSpectrogramTab = 1;
constexpr int kOvertonesTab = 2;
constexpr int kTimbreTab = 3;

}  // namespace

LowerLanes::LowerLanes(Session& session)
    : tabs_(new QTabBar),
      spectrogramView_(new SpectrogramView(session.document(), this)),
      spectrogram_(new SpectrogramPane(session, *spectrogramView_)),
      partialLane_(
          new PartialLane(session.document(), session.view(), session.layers(), session.messages())) {
  setAccessibleName(tr("Lower lanes"));
  tabs_->setAccessibleName(tr("Lower lane"));
  tabs_->setFocusPolicy(Qt::TabFocus);
  tabs_->setDrawBase(false);
  auto* pages = new QStackedWidget;
  const auto add = [&](const QString& title, QWidget* lane) {
    tabs_->addTab(title);
    pages->addWidget(lane);
  };
  add(tr("Difference"), new DifferenceLane(session.document(), session.view(), session.waves()));
  add(tr("Spectrogram"), spectrogram_);
  add(tr("Overtones"), partialLane_);
  auto* timbre = new TimbreLane(session.document(), session.view(), session.messages());
  add(tr("Timbre"), timbre);
  QComboBox* views =
      makeChoice(tr("Timbre view"), tr("What the timbre lane compares"),
                 {tr("Brightness"), tr("Tristimulus"), tr("Odd and even"), tr("MFCC difference")});
  connect(views, &QComboBox::activated, timbre,
          [timbre](int index) { timbre->setView(static_cast<TimbreLane::View>(index)); });
  views->hide();
  auto* picker = new PartialPicker(session.document(), session.layers().partials());
  picker->hide();
  QWidget* switches = makeSpectrogramSwitches(*spectrogramView_);
  switches->hide();

  auto* header = new QHBoxLayout;
  header->addSpacing(Lane::kLeftMargin);
  header->addWidget(tabs_, 0, Qt::AlignBottom);
  header->addStretch();
  header->addWidget(switches);
  header->addWidget(picker);
  header->addWidget(views);
  auto* layout = new QVBoxLayout(this);
  layout->setContentsMargins({});
  layout->setSpacing(0);
  layout->addLayout(header);
  layout->addWidget(pages, 1);

  connect(tabs_, &QTabBar::currentChanged, this, [=, this](int index) {
    pages->setCurrentIndex(index);
    switches->setVisible(index == kSpectrogramTab);
    picker->setVisible(index == kOvertonesTab);
    views->setVisible(index == kTimbreTab);
    if (index != kSpectrogramTab) {
      spectrogramView_->setOn(SpectrogramView::Option::Filled, false);
    }
  });
  connect(spectrogramView_, &SpectrogramView::optionsChanged, picker,
          [this, picker] { picker->setListWanted(!spectrogramView_->isOn(SpectrogramView::Option::Table)); });
  PartialController& partials = session.layers().partials();
  connect(&partials, &PartialController::wanted, this, [this, &partials] {
    show();
    // The overtones lane cannot show a harmonic of the cycle.
    if (tabs_->currentIndex() != kSpectrogramTab) {
      tabs_->setCurrentIndex(partials.isListed() ? kOvertonesTab : kSpectrogramTab);
    }
    if (spectrogram_->isVisible()) {
      spectrogram_->setFocus();
    }
  });
}

void LowerLanes::showSpectrogram() {
  show();
  tabs_->setCurrentIndex(kSpectrogramTab);
}

bool LowerLanes::showsPartials() const {
  return !isHidden() && (tabs_->currentIndex() == kSpectrogramTab || tabs_->currentIndex() == kOvertonesTab);
}

}  // namespace wavematch::ui
