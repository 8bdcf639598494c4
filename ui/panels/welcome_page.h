#pragma once

#include <QAction>
#include <QWidget>

namespace wavematch::ui {

/// What an empty window shows: how to begin.
class WelcomePage : public QWidget {
 public:
  WelcomePage(const QList<QAction*>& beginnings, const QList<QAction*>& examples);
};

}  // namespace wavematch::ui
