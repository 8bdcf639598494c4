#include "ui/window/spectrogram_pane.h"

#include <QHBoxLayout>
#include <QToolButton>
#include <algorithm>
#include <cmath>

#include "ui/lanes/spectrogram_lane.h"
#include "ui/panels/pick_bar.h"
#include "ui/widgets/controls.h"

namespace wavematch::ui {

SpectrogramPane::SpectrogramPane(Session& session, SpectrogramView& view)
    : document_(&session.document()), partials_(&session.layers().partials()), view_(&view) {
  auto* layout = new QHBoxLayout(this);
  layout->setContentsMargins({});
  layout->setSpacing(0);
  const auto add = [&](SpectrogramLane::Role role) {
    auto* lane = new SpectrogramLane(role, session.document(), session.view(), view, session.waves(),
                                     *partials_, session.playback(), session.messages());
    layout->addWidget(lane, 1);
    return lane;
  };
  QWidget* heard = add(SpectrogramLane::Role::Heard);
  recording_ = add(SpectrogramLane::Role::Recording);
  QWidget* synthetic = add(SpectrogramLane::Role::Synthetic);
  bar_ = new PickBar(*partials_, this);

  const auto arrange = [=, this] {
    const bool compared = isCompared();
    const bool focused = hasFocus() || recording_->hasFocus();
    heard->setVisible(!compared);
    recording_->setVisible(compared);
    synthetic->setVisible(compared);
    setFocusProxy(compared ? synthetic : heard);
    if (focused) {
      setFocus();
    }
    placeBar();
  };
  arrange();
  connect(&view, &SpectrogramView::optionsChanged, this, arrange);
  connect(document_, &Document::recordingChanged, this, arrange);
  connect(document_, &Document::opened, this, arrange);
  connect(&view, &SpectrogramView::axisChanged, this, &SpectrogramPane::placeBar);
  connect(partials_, &PartialController::pickChanged, this, [this, &view] {
    if (partials_->hasPick()) {
      view.reveal(octavesOf(partials_->survey(), partials_->pick()));
    }
  });
  // Queued, since the bar must first know what it shows.
  connect(partials_, &PartialController::pickChanged, this, &SpectrogramPane::placeBar, Qt::QueuedConnection);
}

void SpectrogramPane::keepScalesClearOf(NoticeBar& notices) const {
  notices.leaveRoomFor(*recording_, SpectrogramLane::kTimeScalePixels);
}

bool SpectrogramPane::isCompared() const {
  return view_->isOn(SpectrogramView::Option::Compared) && document_->recording();
}

void SpectrogramPane::placeBar() {
  constexpr int kGap = 4;
  constexpr int kWidestBar = 760;
  if (!partials_->hasPick()) {
    if (bar_->isAncestorOf(focusWidget())) {
      setFocus();
    }
    bar_->hide();
    return;
  }
  const PlotMap plot = dynamic_cast<const Lane&>(*focusProxy()).map();
  const QSize size(std::min(kWidestBar, width() - Lane::kLeftMargin - Lane::kRightMargin - 2 * kGap),
                   bar_->sizeHint().height());
  // Side by side, the spectrograms' names must stay in sight. At the bottom, a notice needs room.
  const int top = kGap + (isCompared() ? fontMetrics().height() + kGap : 0);
  const int scale = isCompared() ? SpectrogramLane::kTimeScalePixels : 0;
  const int low = std::max(top, height() - scale - 2 * size.height() - 2 * kGap);
  const AxisRange picked = octavesOf(partials_->survey(), partials_->pick());
  const auto hidesPick = [&](int y) {
    return plot.yOf(picked.high) < y + size.height() + kGap && plot.yOf(picked.low) > y - kGap;
  };
  // Few partials lie under the pitch.
  const bool underPitch = low > plot.yOf(std::log2(document_->note().cycle.frequency)) + kGap;
  const bool goesLow = !hidesPick(low) && (underPitch || hidesPick(top));
  bar_->setGeometry({QPoint(Lane::kLeftMargin + kGap, goesLow ? low : top), size});
  bar_->show();
}

void SpectrogramPane::resizeEvent(QResizeEvent* /*event*/) {
  placeBar();
}

void SpectrogramPane::keyPressEvent(QKeyEvent* event) {
  event->setAccepted(applyPickKey(*partials_, *event));
}

std::vector<SpectrogramSwitch> spectrogramSwitches() {
  return {{SpectrogramView::Option::Compared, "compareSpectrograms", QObject::tr("Compare"),
           QObject::tr("The &Recording Beside the Synthetic Sound"), "Shift+F6",
           QObject::tr("Show the recording beside the synthetic sound")},
          {SpectrogramView::Option::Table, "partialTable", QObject::tr("Table"),
           QObject::tr("&Table of Partials"), "F9",
           QObject::tr("List each partial's frequency, ratio, level and decay time")},
          {SpectrogramView::Option::Filled, "fillWindow", QObject::tr("Enlarge"),
           QObject::tr("&Fill the Window"), "F11", QObject::tr("Give the spectrogram the whole window")}};
}

QWidget* makeSpectrogramSwitches(SpectrogramView& view) {
  auto* row = new QWidget;
  auto* layout = new QHBoxLayout(row);
  layout->setContentsMargins(0, 0, Lane::kRightMargin, 0);
  layout->setSpacing(0);
  for (const SpectrogramSwitch& each : spectrogramSwitches()) {
    auto* button = new QToolButton;
    button->setText(each.buttonText);
    describe(*button, each.buttonText, QString("%1 (%2)").arg(each.tip, each.keys));
    button->setCheckable(true);
    button->setAutoRaise(true);
    button->setFocusPolicy(Qt::TabFocus);
    QObject::connect(button, &QToolButton::clicked, &view,
                     [&view, option = each.option](bool on) { view.setOn(option, on); });
    QObject::connect(&view, &SpectrogramView::optionsChanged, button,
                     [&view, button, option = each.option] { button->setChecked(view.isOn(option)); });
    layout->addWidget(button);
  }
  return row;
}

}  // namespace wavematch::ui
