#include "ui/window/lower_lanes.h"

#include <QHBoxLayout>
#include <QStackedWidget>
#include <QVBoxLayout>

#include "ui/lanes/difference_lane.h"
#include "ui/lanes/partial_lane.h"
#include "ui/lanes/spectrogram_lane.h"
#include "ui/lanes/timbre_lane.h"
#include "ui/panels/partial_picker.h"
#include "ui/widgets/controls.h"

namespace wavematch::ui {

LowerLanes::LowerLanes(Session& session)
    : tabs_(new QTabBar),
      partialLane_(
          new PartialLane(session.document(), session.view(), session.layers(), session.messages())) {
  setAccessibleName(tr("Lower lanes"));
  tabs_->setAccessibleName(tr("Lower lane"));
  tabs_->setFocusPolicy(Qt::TabFocus);
  tabs_->setDrawBase(false);
  auto* pages = new QStackedWidget;
  const auto add = [&](const QString& title, Lane* lane) {
    tabs_->addTab(title);
    pages->addWidget(lane);
  };
  add(tr("Difference"), new DifferenceLane(session.document(), session.view(), session.waves()));
  add(tr("Spectrogram"), new SpectrogramLane(session.document(), session.view(), session.waves(),
                                             session.layers(), session.playback(), session.messages()));
  add(tr("Overtones"), partialLane_);
  auto* timbre = new TimbreLane(session.document(), session.view(), session.messages());
  add(tr("Timbre"), timbre);
  QComboBox* views =
      makeChoice(tr("Timbre view"), tr("What the timbre lane compares"),
                 {tr("Brightness"), tr("Tristimulus"), tr("Odd and even"), tr("MFCC difference")});
  connect(views, &QComboBox::activated, timbre,
          [timbre](int index) { timbre->setView(static_cast<TimbreLane::View>(index)); });
  views->hide();
  auto* picker = new PartialPicker(session.document(), session.layers());
  picker->hide();

  auto* header = new QHBoxLayout;
  header->addSpacing(Lane::kLeftMargin);
  header->addWidget(tabs_, 0, Qt::AlignBottom);
  header->addStretch();
  header->addWidget(picker);
  header->addWidget(views);
  auto* layout = new QVBoxLayout(this);
  layout->setContentsMargins({});
  layout->setSpacing(0);
  layout->addLayout(header);
  layout->addWidget(pages, 1);

  connect(tabs_, &QTabBar::currentChanged, this, [pages, picker, views](int index) {
    pages->setCurrentIndex(index);
    picker->setVisible(index == 1 || index == 2);
    views->setVisible(index == 3);
  });
  connect(&session.layers(), &LayerController::partialWanted, this, [this] {
    show();
    if (tabs_->currentIndex() != 1) {
      tabs_->setCurrentIndex(2);
    }
  });
}

}  // namespace wavematch::ui
