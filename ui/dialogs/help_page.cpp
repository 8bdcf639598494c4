#include "ui/dialogs/help_page.h"

#include <QApplication>
#include <QDialog>
#include <QDialogButtonBox>
#include <QDir>
#include <QMessageBox>
#include <QScreen>
#include <QVBoxLayout>
#include "ui/desktop/desktop.h"
#include "ui/dialogs/page_view.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/file_dialogs.h"

namespace wavematch::ui {

void showGestures(QWidget* parent) {
  if (auto* open = parent->findChild<QDialog*>("gestures")) {
    open->show();
    open->raise();
    return;
  }
  auto* dialog = new QDialog(parent);
  dialog->setObjectName("gestures");
  dialog->setWindowTitle(QObject::tr("Gestures and Keys"));
  auto* text = new PageView;
  text->setAccessibleName(dialog->windowTitle());
  text->setSource(QUrl("qrc:/gestures.md"));
  auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
  QObject::connect(buttons, &QDialogButtonBox::rejected, dialog, &QDialog::close);
  auto* layout = new QVBoxLayout(dialog);
  layout->addWidget(text);
  layout->addWidget(buttons);
  dialog->resize(760, 640);
  dialog->show();
}

void showManual(QWidget* parent) {
  if (auto* open = parent->findChild<QDialog*>("manual")) {
    open->show();
    open->raise();
    return;
  }
  const QString contents = dataFolder() + "/doc/wavematch/README.md";
  if (!QFile::exists(contents)) {
    showError(parent, QObject::tr("%1: the manual is not installed").arg(contents));
    return;
  }
  auto* dialog = new QDialog(parent);
  dialog->setObjectName("manual");
  dialog->setWindowTitle(QObject::tr("Wavematch Manual"));
  auto* text = new PageView;
  text->setAccessibleName(QObject::tr("Page"));
  QUrl start = QUrl::fromLocalFile(contents);
  start.setFragment("manual");
  QPushButton* back =
      makeButton(QObject::tr("&Back"), QObject::tr("The page before this one"), [text] { text->backward(); });
  back->setEnabled(false);
  QObject::connect(text, &QTextBrowser::backwardAvailable, back, &QWidget::setEnabled);
  auto* layout = new QVBoxLayout(dialog);
  layout->addWidget(text);
  layout->addWidget(makeRow(
      {back,
       makeButton(QObject::tr("&Contents"), QObject::tr("The list of pages"),
                  [text, start] { text->setSource(start); }),
       nullptr,
       makeButton(QObject::tr("Close"), QObject::tr("Close the manual"), [dialog] { dialog->close(); })}));
  dialog->resize(QSize(860, 760).boundedTo(parent->screen()->availableSize() - QSize(0, 40)));
  dialog->show();
  text->setSource(start);
}

void showAbout(QWidget* parent) {
  QMessageBox::about(
      parent, QObject::tr("About Wavematch"),
      QObject::tr("<h3>Wavematch %1</h3><p>Matches a recorded note with one repeated cycle and a few "
                  "points, after the wave editor of La Pine (2018).</p><p>Free software under the GNU "
                  "General Public License, version 3 or later, with no warranty.</p>")
          .arg(QApplication::applicationVersion()));
}

}  // namespace wavematch::ui
