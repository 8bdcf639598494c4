#include "ui/window/canvas.h"

#include <QHBoxLayout>
#include <QVBoxLayout>
#include <utility>

#include "ui/lanes/amount_lane.h"
#include "ui/lanes/overview_lane.h"
#include "ui/lanes/pitch_lane.h"
#include "ui/lanes/ruler.h"
#include "ui/lanes/take_strip.h"
#include "ui/lanes/wave_lane.h"
#include "ui/panels/partial_table.h"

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

  // A second sound may be much louder than the note.
  connect(&session.morphing(), &MorphController::chosen, &dynamic_cast<WaveLane&>(*waves_),
          &WaveLane::growWithNote);

  auto* ruler = new Ruler(session.document(), session.view());
  auto* layout = new QVBoxLayout;
  layout->setSpacing(0);
  layout->addWidget(strip);
  layout->addWidget(overview);
  layout->addWidget(ruler);
  layout->addWidget(new AmountLane(session.document(), session.view(), session.morphing()));
  layout->addWidget(splitter_, 1);
  setFocusProxy(waves_);

  // Beside all the lanes, so that their times still line up.
  auto* table = new PartialTable(session.document(), session.layers().partials(), session.messages());
  auto* columns = new QHBoxLayout(this);
  columns->setContentsMargins({});
  columns->setSpacing(0);
  columns->addLayout(layout, 1);
  columns->addWidget(table);
  const auto arrange = [this, table, ruler] {
    using enum SpectrogramView::Option;
    const SpectrogramView& view = lower_->spectrogramView();
    table->setVisible(view.isOn(Table) && lower_->showsPartials());
    ruler->setVisible(!view.isOn(Filled) || !view.isOn(Compared));
    fillWithSpectrogram(view.isOn(Filled));
  };
  table->hide();
  connect(&lower_->spectrogramView(), &SpectrogramView::optionsChanged, this, arrange);
  connect(&lower_->tabs(), &QTabBar::currentChanged, this, arrange);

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

void Canvas::fillWithSpectrogram(bool filled) {
  if (filled != displaced_.empty()) {
    return;
  }
  for (QWidget* lane : std::exchange(displaced_, {})) {
    lane->show();
  }
  for (int i = 0; filled && i < splitter_->count(); ++i) {
    if (QWidget* lane = splitter_->widget(i); lane != lower_ && !lane->isHidden()) {
      displaced_.push_back(lane);
      lane->hide();
    }
  }
  setFocusProxy(filled ? static_cast<QWidget*>(&lower_->spectrogram()) : waves_);
  if (filled) {
    setFocus();
  }
}

PointLane& Canvas::activeLane() const {
  PointLane& partial = lower_->partialLane();
  return partial.isVisible() && window()->focusWidget() == &partial ? partial : *waves_;
}

}  // namespace wavematch::ui
