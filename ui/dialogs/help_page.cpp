#include "ui/dialogs/help_page.h"

#include <QApplication>
#include <QDialog>
#include <QDialogButtonBox>
#include <QFile>
#include <QMessageBox>
#include <QTextBrowser>
#include <QTextTable>
#include <QVBoxLayout>

namespace wavematch::ui {
namespace {

void restyleTables(QTextDocument& document, const QPalette& palette) {
  for (QTextFrame* frame : document.rootFrame()->childFrames()) {
    if (auto* table = qobject_cast<QTextTable*>(frame)) {
      QTextTableFormat format = table->format();
      format.setBorderCollapse(true);
      format.setBorderBrush(palette.mid());
      format.setCellPadding(4);
      format.setTopMargin(6);
      format.setBottomMargin(14);
      format.setColumnWidthConstraints(
          {QTextLength(QTextLength::PercentageLength, 36), QTextLength(QTextLength::PercentageLength, 64)});
      table->setFormat(format);
    }
  }
}

}  // namespace

void showGestures(QWidget* parent) {
  if (auto* open = parent->findChild<QDialog*>("gestures")) {
    open->show();
    open->raise();
    return;
  }
  QFile page(":/gestures.md");
  page.open(QIODevice::ReadOnly);

  auto* dialog = new QDialog(parent);
  dialog->setObjectName("gestures");
  dialog->setWindowTitle(QObject::tr("Gestures and Keys"));
  auto* text = new QTextBrowser;
  text->setAccessibleName(dialog->windowTitle());
  text->setMarkdown(QString::fromUtf8(page.readAll()));
  restyleTables(*text->document(), dialog->palette());
  auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
  QObject::connect(buttons, &QDialogButtonBox::rejected, dialog, &QDialog::close);
  auto* layout = new QVBoxLayout(dialog);
  layout->addWidget(text);
  layout->addWidget(buttons);
  dialog->resize(760, 640);
  dialog->show();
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
