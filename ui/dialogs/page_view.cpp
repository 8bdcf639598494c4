#include "ui/dialogs/page_view.h"

#include <QAbstractTextDocumentLayout>
#include <QDesktopServices>
#include <QImage>
#include <QRegularExpression>
#include <QScrollBar>
#include <QTextBlock>
#include <QTextTable>

namespace wavematch::ui {
namespace {

constexpr int kPageMargin = 14;

void restyleTable(QTextTable& table, const QPalette& palette) {
  QTextTableFormat format = table.format();
  format.setBorderCollapse(true);
  format.setBorderBrush(palette.mid());
  format.setCellPadding(4);
  format.setTopMargin(6);
  format.setBottomMargin(14);
  if (table.columns() == 2) {
    format.setColumnWidthConstraints(
        {QTextLength(QTextLength::PercentageLength, 36), QTextLength(QTextLength::PercentageLength, 64)});
  }
  table.setFormat(format);
}

/// As Markdown's links name it.
QString anchorOf(const QString& heading) {
  static const QRegularExpression kPunctuation(R"([^\w -])");
  return heading.toLower().remove(kPunctuation).replace(' ', '-');
}

}  // namespace

PageView::PageView() {
  setOpenLinks(false);
  setVerticalScrollBarPolicy(
      Qt::ScrollBarAlwaysOn);  // The pictures' width must not depend on the page's length.
  connect(this, &QTextBrowser::anchorClicked, this, [this](const QUrl& link) {
    const QUrl target = page_.resolved(link);
    if (target.isLocalFile()) {
      setSource(target);
    } else {
      QDesktopServices::openUrl(target);
    }
  });
  connect(this, &QTextBrowser::sourceChanged, this, [this](const QUrl& page) {
    page_ = page;
    restyle();
    scrollToHeading(page.fragment());
  });
}

void PageView::restyle() {
  document()->setDocumentMargin(kPageMargin);
  for (QTextFrame* frame : document()->rootFrame()->childFrames()) {
    if (auto* table = qobject_cast<QTextTable*>(frame)) {
      restyleTable(*table, palette());
    }
  }
  for (QTextBlock block = document()->begin().next(); block.isValid(); block = block.next()) {
    QTextBlockFormat format = block.blockFormat();
    format.setNonBreakableLines(false);
    if (format.headingLevel() > 0) {
      format.setTopMargin(kPageMargin);
    }
    QTextCursor(block).setBlockFormat(format);
  }
  fitPictures();
}

void PageView::fitPictures() {
  for (QTextBlock block = document()->begin(); block.isValid(); block = block.next()) {
    // The manual gives each picture a paragraph of its own.
    QTextImageFormat picture =
        block.length() > 1 ? block.begin().fragment().charFormat().toImageFormat() : QTextImageFormat();
    const QString file = QUrl(picture.name()).path();
    const QImage image = file.isEmpty() ? QImage() : QImage(page_.resolved(file).toLocalFile());
    if (image.isNull()) {
      continue;
    }
    const int width = std::clamp(viewport()->width() - 2 * kPageMargin - 2, 1, image.width());
    picture.setName("fitted:" + file);
    document()->addResource(
        QTextDocument::ImageResource, picture.name(),
        image.convertToFormat(QImage::Format_ARGB32_Premultiplied)
            .scaledToWidth(qRound(width * devicePixelRatioF()), Qt::SmoothTransformation));
    picture.setWidth(width);
    picture.setHeight(static_cast<double>(width) * image.height() / image.width());
    QTextCursor cursor(block);
    cursor.movePosition(QTextCursor::EndOfBlock, QTextCursor::KeepAnchor);
    cursor.insertImage(picture);
  }
}

void PageView::scrollToHeading(const QString& anchor) {
  for (QTextBlock block = document()->begin(); block.isValid() && !anchor.isEmpty(); block = block.next()) {
    if (block.blockFormat().headingLevel() > 0 && anchorOf(block.text()) == anchor) {
      const QAbstractTextDocumentLayout& layout = *document()->documentLayout();
      layout.documentSize();  // Lays all of it out, so that the scroll bar reaches that far.
      verticalScrollBar()->setValue(static_cast<int>(layout.blockBoundingRect(block).top()));
      return;
    }
  }
}

QVariant PageView::loadResource(int type, const QUrl& name) {
  if (type != QTextDocument::ImageResource) {
    return QTextBrowser::loadResource(type, name);
  }
  QImage blank(1, 1, QImage::Format_ARGB32);  // Until `fitPictures` has read and scaled it.
  blank.fill(Qt::transparent);
  return blank;
}

void PageView::resizeEvent(QResizeEvent* event) {
  QTextBrowser::resizeEvent(event);
  fitPictures();
}

}  // namespace wavematch::ui
