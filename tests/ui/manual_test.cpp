#include <gtest/gtest.h>

#include <QScrollBar>
#include <QTextBlock>
#include <QTextBrowser>

#include "tests/driver/editor.h"

namespace wavematch::test {
namespace {

class Manual : public testing::Test, public Editor {
 protected:
  QTextBrowser& show() {
    window().findChild<QAction*>("manual")->trigger();
    return dynamic_cast<QTextBrowser&>(widget("Page"));
  }
  static void clickLink(QTextBrowser& page, const QString& text) {
    QTextCursor link = page.document()->find(text, page.cursorForPosition({0, 0}));
    link.setPosition(link.selectionStart() + 2);
    page.setTextCursor(link);
    click(*page.viewport(), page.cursorRect(link).center());
  }
  static QString topLineOf(const QTextBrowser& page) {
    return page.cursorForPosition({20, 6}).block().text();
  }
};

TEST_F(Manual, OpensAtItsContentsAndFollowsLinksToHeadingsAndBack) {
  QTextBrowser& page = show();
  EXPECT_GT(page.verticalScrollBar()->value(), 0);
  EXPECT_EQ(page.horizontalScrollBar()->maximum(), 0);
  clickLink(page, "The plug-in");
  EXPECT_EQ(page.source().fileName(), "plugin.md");
  clickLink(page, "the same MIDI");
  EXPECT_EQ(topLineOf(page), "MIDI");
  EXPECT_EQ(page.horizontalScrollBar()->maximum(), 0);
  click(widget("Back"));
  EXPECT_EQ(page.source().fileName(), "plugin.md");
}

}  // namespace
}  // namespace wavematch::test
