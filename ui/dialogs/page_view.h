#pragma once

#include <QTextBrowser>

namespace wavematch::ui {

/// Shows the manual's Markdown pages, and follows their links to each other and to their headings.
class PageView : public QTextBrowser {
 public:
  PageView();

  QVariant loadResource(int type, const QUrl& name) override;

 protected:
  void resizeEvent(QResizeEvent* event) override;

 private:
  void restyle();
  void fitPictures();
  void scrollToHeading(const QString& anchor);

  QUrl page_;  ///< `source` still names the last page while the new one is announced.
};

}  // namespace wavematch::ui
