#include "ui/window/side_panel.h"

#include <QSlider>
#include <QTabBar>
#include <QTabWidget>
#include <QVBoxLayout>

#include "ui/panels/adjust_panel.h"
#include "ui/panels/curves_panel.h"
#include "ui/panels/cycle_panel.h"
#include "ui/panels/layers_panel.h"
#include "ui/panels/match_panel.h"
#include "ui/panels/point_panel.h"
#include "ui/panels/readout_panel.h"

namespace wavematch::ui {

SidePanel::SidePanel(Session& session, QMenu& curvesMenu)
    : QDockWidget(tr("Side &Panel")), point_(new PointPanel(session.document(), session.messages())) {
  setObjectName("sidePanel");
  setFeatures(DockWidgetClosable);
  setTitleBarWidget(new QWidget(this));

  auto* tabs = new QTabWidget;
  tabs->setAccessibleName(tr("Panels"));
  tabs->setUsesScrollButtons(false);  // In a narrow window they would hide the last tab.
  tabs->tabBar()->setFocusPolicy(Qt::TabFocus);
  tabs->addTab(new CyclePanel(session.document(), session.view(), session.cycle()), tr("Cycle"));
  auto* match = new MatchPanel(session.document(), session.view(), session.matching());
  tabs->addTab(match, tr("Match"));
  connect(&session.matching(), &MatchController::matched, tabs, [tabs, match] {
    if (tabs->currentIndex() == 0) {
      tabs->setCurrentWidget(match);
    }
  });

  auto* curves = new CurvesPanel(session.audition(), session.view(), curvesMenu);
  tabs->addTab(curves, tr("Curves"));
  tabs->addTab(new LayersPanel(session.document(), session.layers()), tr("Layers"));
  auto* adjust = new AdjustPanel(session.document(), session.adjusting());
  tabs->addTab(adjust, tr("Adjust"));
  connect(&session.adjusting(), &AdjustController::wanted, tabs, [this, tabs, adjust] {
    show();
    tabs->setCurrentWidget(adjust);
    adjust->findChild<QSlider*>()->setFocus(Qt::TabFocusReason);
  });
  connect(&session.audition(), &Audition::wanted, tabs, [this, tabs, curves] {
    show();
    tabs->setCurrentWidget(curves);
  });
  connect(tabs, &QTabWidget::tabBarClicked, tabs, [tabs, curves](int index) {
    tabs->setCurrentIndex(index);
    tabs->currentWidget() == curves ? curves->setFocus() : returnFocus(*tabs);
  });

  auto* content = new QWidget;
  content->setMinimumWidth(23 * fontMetrics().height() - 30);
  auto* layout = new QVBoxLayout(content);
  layout->setContentsMargins(4, 6, 8, 4);
  layout->setSpacing(8);
  layout->addWidget(new ReadoutPanel(session.document(), session.measures()));
  layout->addWidget(tabs, 1);
  layout->addWidget(point_);
  setWidget(content);
}

void SidePanel::focusPoint() {
  show();
  point_->setFocus(Qt::TabFocusReason);
}

}  // namespace wavematch::ui
