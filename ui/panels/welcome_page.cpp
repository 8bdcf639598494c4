#include "ui/panels/welcome_page.h"

#include <QDir>
#include <QHBoxLayout>
#include <QShortcut>
#include <QStandardPaths>
#include <QVBoxLayout>

#include "ui/controllers/keeping.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/paths.h"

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

/// A column with a heading. One click on a row, or Return, opens its file.
QListWidget* makeFileColumn(const QString& heading, const QString& tip,
                            const std::function<void(const Path&)>& open) {
  auto* column = new QWidget;
  auto* list = new QListWidget;
  describe(*list, heading, tip);
  list->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  list->setTextElideMode(Qt::ElideMiddle);
  list->setSpacing(2);
  list->viewport()->setCursor(Qt::PointingHandCursor);
  column->setFixedWidth(20 * list->fontMetrics().height());
  list->setMaximumHeight(14 * list->fontMetrics().height());
  const auto openRow = [open](const QListWidgetItem* row) {
    open(toPath(row->data(Qt::UserRole).toString()));
  };
  QObject::connect(list, &QListWidget::itemClicked, list, openRow);
  for (const Qt::Key key : {Qt::Key_Return, Qt::Key_Enter}) {
    new QShortcut(
        key, list, list,
        [list, openRow] {
          if (list->currentItem() != nullptr) {
            openRow(list->currentItem());
          }
        },
        Qt::WidgetShortcut);
  }
  auto* layout = new QVBoxLayout(column);
  layout->setContentsMargins({});
  layout->addWidget(makeHeading(heading));
  layout->addWidget(list);
  return list;
}

void addFileRow(QListWidget& list, const QString& text, const QString& path) {
  auto* row = new QListWidgetItem(text, &list);
  row->setData(Qt::UserRole, path);
  row->setToolTip(QString("<p>%1</p>").arg(path.toHtmlEscaped()));
}

/// Single notes among the samples that come with LMMS.
void addLmmsNotes(QListWidget& list) {
  for (const auto& [title, file] :
       {std::pair(QObject::tr("Slap bass"), "bassslap02"), std::pair(QObject::tr("Piano"), "piano02"),
        std::pair(QObject::tr("Violin"), "violin_fingered01"),
        std::pair(QObject::tr("Violin, plucked"), "violin_pizzicato01"),
        std::pair(QObject::tr("Cello"), "cello01"), std::pair(QObject::tr("Flute"), "flute01"),
        std::pair(QObject::tr("Trumpet"), "trumpet01")}) {
    const QString path = QStandardPaths::locate(QStandardPaths::GenericDataLocation,
                                                QString("lmms/samples/instruments/%1.ogg").arg(file));
    if (!path.isEmpty()) {
      addFileRow(list, title, path);
    }
  }
}

}  // namespace

WelcomePage::WelcomePage(const QList<QAction*>& beginnings, const QList<QAction*>& examples,
                         FileController& files)
    : recent_(makeFileColumn(tr("Recent files"), tr("Click a file to open it"),
                             [&files](const Path& path) { files.open(path); })) {
  QListWidget* real = makeFileColumn(tr("Real notes, from LMMS"), tr("Click a note to open it"),
                                     [&files](const Path& path) { files.openExample(path); });
  addLmmsNotes(*real);
  QWidget* columns = makeRow({nullptr, recent_->parentWidget(), real->parentWidget(), nullptr});
  columns->layout()->setSpacing(24);
  real->parentWidget()->setVisible(real->count() > 0);

  QLabel* title = makeHeading(tr("Match a note with one repeated cycle"));
  QFont font = title->font();
  font.setPointSizeF(1.8 * QFontInfo(font).pointSizeF());
  title->setFont(font);

  auto* layout = new QVBoxLayout(this);
  layout->setSpacing(14);
  layout->addStretch(2);
  layout->addWidget(centred(title));
  layout->addWidget(
      centred(makeText(tr("Open a recording, drop it here (WAV, AIFF, FLAC, Ogg, Opus or MP3), or record a "
                          "note.\nDrop a folder of notes to make an instrument of them."))));
  layout->addLayout(buttonRow(beginnings));
  layout->addSpacing(10);
  layout->addWidget(columns);
  if (!examples.isEmpty()) {
    layout->addSpacing(10);
    layout->addWidget(centred(makeText(tr("Or try an example. These notes are simulated."))));
    layout->addLayout(buttonRow(examples));
  }
  layout->addStretch(3);
}

void WelcomePage::showEvent(QShowEvent* /*event*/) {
  recent_->clear();
  for (const QString& name : recentFiles()) {
    addFileRow(*recent_, labelOfRecentFile(name), name);
  }
  recent_->parentWidget()->setVisible(recent_->count() > 0);
}

}  // namespace wavematch::ui
