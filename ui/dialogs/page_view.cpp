#include "ui/dialogs/page_view.h"

#include <QAbstractTextDocumentLayout>
#include <QDesktopServices>
#include <QImageReader>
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
    const QUrl target = source().resolved(link);
    if (target.isLocalFile() && target.path().endsWith(".md")) {
      setSource(target);
    } else {
      QDesktopServices::openUrl(target);
    }
  });
  connect(this, &QTextBrowser::sourceChanged, this, [this](const QUrl& page) {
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
    if (QTextBlockFormat format = block.blockFormat(); format.headingLevel() > 0) {
      format.setTopMargin(kPageMargin);
      QTextCursor(block).setBlockFormat(format);
    }
  }
  fitPictures();
}

void PageView::fitPictures() {
  const QString mark(QChar::ObjectReplacementCharacter);
  for (QTextCursor found = document()->find(mark); !found.isNull(); found = document()->find(mark, found)) {
    if (QTextImageFormat picture = found.charFormat().toImageFormat(); picture.isValid()) {
      const QUrl file = source().resolved(picture.name());
      picture.setName(file.toString());
      picture.setWidth(std::min(QImageReader(file.toLocalFile()).size().width(),
                                viewport()->width() - 2 * kPageMargin - 2));
      found.setCharFormat(picture);
    }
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

void PageView::resizeEvent(QResizeEvent* event) {
  QTextBrowser::resizeEvent(event);
  fitPictures();
}

}  // namespace wavematch::ui
