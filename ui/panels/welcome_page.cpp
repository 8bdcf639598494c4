#include "ui/panels/welcome_page.h"

#include <QHBoxLayout>
#include <QVBoxLayout>

#include "ui/widgets/controls.h"

namespace wavematch::ui {
namespace {

QLayout* buttonRow(const QList<QAction*>& actions) {
  auto* row = new QHBoxLayout;
  row->addStretch();
  for (QAction* action : actions) {
    QPushButton* button = makeButton(action->iconText(), action->toolTip(), [action] { action->trigger(); });
    button->setMinimumSize(150, 36);
    row->addWidget(button);
  }
  row->addStretch();
  return row;
}

QLabel* centred(QLabel* label) {
  label->setAlignment(Qt::AlignCenter);
  return label;
}

}  // namespace

WelcomePage::WelcomePage(const QList<QAction*>& beginnings, const QList<QAction*>& examples) {
  QLabel* title = makeHeading(tr("Match a note with one repeated cycle"));
  QFont font = title->font();
  font.setPointSizeF(1.8 * QFontInfo(font).pointSizeF());
  title->setFont(font);

  auto* layout = new QVBoxLayout(this);
  layout->setSpacing(14);
  layout->addStretch(2);
  layout->addWidget(centred(title));
  layout->addWidget(centred(
      makeText(tr("Open a recording, drop it here (WAV, AIFF, FLAC, Ogg, Opus or MP3), or record a note."))));
  layout->addLayout(buttonRow(beginnings));
  if (!examples.isEmpty()) {
    layout->addSpacing(20);
    layout->addWidget(centred(makeText(tr("Or try an example. These notes are simulated."))));
    layout->addLayout(buttonRow(examples));
  }
  layout->addStretch(3);
}

}  // namespace wavematch::ui
