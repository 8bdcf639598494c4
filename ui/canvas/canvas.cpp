#include "ui/canvas/canvas.h"

#include <QVBoxLayout>

#include "ui/canvas/difference_lane.h"
#include "ui/canvas/overview_lane.h"
#include "ui/canvas/pitch_lane.h"
#include "ui/canvas/ruler.h"
#include "ui/canvas/wave_lane.h"

namespace wavematch::ui {

Canvas::Canvas(Session& session) : splitter_(new QSplitter(Qt::Vertical)), waves_(new WaveLane(session)) {
  auto* overview = new OverviewLane(session);
  auto* pitch = new PitchLane(session);
  auto* difference = new DifferenceLane(session);
  optional_ = {overview, pitch, difference};

  splitter_->setChildrenCollapsible(false);
  splitter_->addWidget(waves_);
  splitter_->addWidget(pitch);
  splitter_->addWidget(difference);
  splitter_->setSizes({6000, 1900, 1700});

  auto* layout = new QVBoxLayout(this);
  layout->setContentsMargins({});
  layout->setSpacing(0);
  layout->addWidget(overview);
  layout->addWidget(new Ruler(session));
  layout->addWidget(splitter_, 1);
  setFocusProxy(waves_);

  for (const Lane* lane : findChildren<Lane*>()) {
    connect(lane, &Lane::pointedAt, this, &Canvas::pointedAt);
  }
}

}  // namespace wavematch::ui
