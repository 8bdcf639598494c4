#include "ui/window/canvas.h"

#include <QVBoxLayout>

#include "ui/lanes/overview_lane.h"
#include "ui/lanes/pitch_lane.h"
#include "ui/lanes/ruler.h"
#include "ui/lanes/take_strip.h"
#include "ui/lanes/wave_lane.h"

namespace wavematch::ui {

Canvas::Canvas(Session& session)
    : splitter_(new QSplitter(Qt::Vertical)),
      waves_(new WaveLane(session.document(), session.view(), session.waves(), session.audition(),
                          session.strokes(), session.cycle())),
      lower_(new LowerLanes(session)) {
  auto* overview = new OverviewLane(session.document(), session.view(), session.waves());
  auto* pitch = new PitchLane(session.document(), session.view(), session.strokes());
  optional_ = {
      {overview, "lanes/Overview"}, {pitch, "lanes/Pitch lane", true}, {lower_, "lanes/Lower lanes"}};
  auto* strip = new TakeStrip(session.document());
  connect(strip, &TakeStrip::excerptWanted, this, &Canvas::excerptWanted);

  splitter_->setChildrenCollapsible(false);
  splitter_->addWidget(waves_);
  splitter_->addWidget(pitch);
  splitter_->addWidget(lower_);
  splitter_->setSizes({5700, 1700, 2200});

  auto* layout = new QVBoxLayout(this);
  layout->setContentsMargins({});
  layout->setSpacing(0);
  layout->addWidget(strip);
  layout->addWidget(overview);
  layout->addWidget(new Ruler(session.document(), session.view()));
  layout->addWidget(splitter_, 1);
  setFocusProxy(waves_);

  // A spectrogram or a partial needs more room than the difference does.
  connect(&lower_->tabs(), &QTabBar::currentChanged, this, [this](int index) {
    const QList<int> sizes = splitter_->sizes();
    const int extra = splitter_->height() * 38 / 100 - sizes[2];
    if (index > 0 && extra > 0) {
      splitter_->setSizes({sizes[0] - extra, sizes[1], sizes[2] + extra});
    }
  });

  for (const Lane* lane : findChildren<Lane*>()) {
    connect(lane, &Lane::pointedAt, this, &Canvas::pointedAt);
  }
}

PointLane& Canvas::activeLane() const {
  PointLane& partial = lower_->partialLane();
  return partial.isVisible() && window()->focusWidget() == &partial ? partial : *waves_;
}

}  // namespace wavematch::ui
