#include "ui/widgets/printed_plot.h"

#include <QPainter>

namespace wavematch::ui {

Colours paperColours() {
  QPalette paper;
  paper.setColor(QPalette::Base, Qt::white);
  paper.setColor(QPalette::Text, Qt::black);
  return Colours(paper);
}

std::vector<LegendEntry> legendOfWaves(bool hasRecording) {
  std::vector<LegendEntry> legend;
  if (hasRecording) {
    legend.push_back({QObject::tr("Recording"), paperColours().recording});
  }
  legend.push_back({QObject::tr("Synthetic"), paperColours().synthetic});
  return legend;
}

void paintPicture(QPainter& painter, QPointF origin, const QPicture& picture) {
  painter.save();
  painter.translate(origin);
  // Playing back scales from the picture's resolution to the device's.
  painter.scale(static_cast<double>(picture.logicalDpiX()) / painter.device()->logicalDpiX(),
                static_cast<double>(picture.logicalDpiY()) / painter.device()->logicalDpiY());
  painter.drawPicture(0, 0, picture);
  painter.restore();
}

}  // namespace wavematch::ui
