#include "ui/window/side_panel.h"

#include <QSlider>
#include <QTabBar>
#include <QTabWidget>
#include <QVBoxLayout>

#include <QScrollArea>
#include "ui/document/editing.h"
#include "ui/panels/adjust_panel.h"
#include "ui/panels/curves_panel.h"
#include "ui/panels/cycle_panel.h"
#include "ui/panels/layers_panel.h"
#include "ui/panels/match_panel.h"
#include "ui/panels/point_panel.h"
#include "ui/panels/readout_panel.h"

namespace wavematch::ui {

namespace {

/// On a low screen a page scrolls, so that the window still fits. Returns the tab's page.
QWidget* addScrollingTab(QTabWidget& tabs, QWidget* page, const QString& title) {
  auto* area = new QScrollArea;
  area->setFrameShape(QFrame::NoFrame);
  area->setFocusPolicy(Qt::NoFocus);
  area->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  area->setWidgetResizable(true);
  area->setWidget(page);
  area->viewport()->setAutoFillBackground(false);
  page->setAutoFillBackground(false);
  tabs.addTab(area, title);
  return area;
}

}  // namespace

SidePanel::SidePanel(Session& session, QMenu& curvesMenu)
    : QDockWidget(tr("Side &Panel")), point_(new PointPanel(session.document(), session.messages())) {
  setObjectName("sidePanel");
  setFeatures(DockWidgetClosable);
  setTitleBarWidget(new QWidget(this));

  auto* tabs = new QTabWidget;
  tabs->setAccessibleName(tr("Panels"));
  tabs->setUsesScrollButtons(false);  // In a narrow window they would hide the last tab.
  tabs->tabBar()->setFocusPolicy(Qt::TabFocus);
  addScrollingTab(*tabs, new CyclePanel(session.document(), session.view(), session.cycle()), tr("Cycle"));
  QWidget* matchTab = addScrollingTab(
      *tabs, new MatchPanel(session.document(), session.view(), session.matching()), tr("Match"));
  connect(&session.matching(), &MatchController::matched, tabs, [tabs, matchTab] {
    if (tabs->currentIndex() == 0) {
      tabs->setCurrentWidget(matchTab);
    }
  });
  connect(&session.document(), &Document::selectionChanged, tabs, [tabs, matchTab, &session] {
    if (tabs->currentWidget() == matchTab && session.document().selection().size() == 1 &&
        selectedCyclePoint(session.document())) {
      tabs->setCurrentIndex(0);
    }
  });

  auto* curves = new CurvesPanel(session.audition(), session.view(), curvesMenu);
  QWidget* curvesTab = addScrollingTab(*tabs, curves, tr("Curves"));
  addScrollingTab(*tabs, new LayersPanel(session.document(), session.layers()), tr("Layers"));
  auto* adjust = new AdjustPanel(session.document(), session.adjusting(), session.morphing());
  QWidget* adjustTab = addScrollingTab(*tabs, adjust, tr("Adjust"));
  connect(&session.adjusting(), &AdjustController::wanted, tabs, [this, tabs, adjust, adjustTab] {
    show();
    tabs->setCurrentWidget(adjustTab);
    adjust->focusFirstSlider();
  });
  connect(&session.audition(), &Audition::wanted, tabs, [this, tabs, curvesTab] {
    show();
    tabs->setCurrentWidget(curvesTab);
  });
  connect(tabs, &QTabWidget::tabBarClicked, tabs, [tabs, curves, curvesTab](int index) {
    tabs->setCurrentIndex(index);
    tabs->currentWidget() == curvesTab ? curves->setFocus() : returnFocus(*tabs);
  });

  auto* content = new QWidget;
  content->setMinimumWidth(23 * fontMetrics().height() - 30);
  auto* layout = new QVBoxLayout(content);
  layout->setContentsMargins(4, 6, 8, 4);
  layout->setSpacing(8);
  layout->addWidget(new ReadoutPanel(session.document(), session.measures(), session.matching()));
  layout->addWidget(tabs, 1);
  layout->addWidget(point_);
  setWidget(content);
}

void SidePanel::focusPoint() {
  show();
  point_->setFocus(Qt::TabFocusReason);
}

}  // namespace wavematch::ui
