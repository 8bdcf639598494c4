#include "ui/widgets/icon_drawings.h"

#include <QPainterPath>

#include "core/dsp/units.h"

namespace wavematch::ui {
namespace {

constexpr double kSymbolPen = 1.3;

QPen symbolPen(const QColor& colour, double width = kSymbolPen) {
  return {colour, width, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin};
}

void drawLines(QPainter& painter, std::initializer_list<QList<QPointF>> lines) {
  for (const QList<QPointF>& line : lines) {
    painter.drawPolyline(QPolygonF(line));
  }
}

void drawLittleWave(QPainter& painter, const QColor& colour, double height, double periods) {
  QPolygonF line;
  for (int i = 0; i <= 40; ++i) {
    line << QPointF(1.5 + 13.0 * i / 40, 8 - height * std::sin(kTwoPi * periods * i / 40));
  }
  painter.setPen(symbolPen(colour, 1.7));
  painter.drawPolyline(line);
}

void drawSpark(QPainter& painter, QPointF centre, double radius, const QColor& colour) {
  QPainterPath spark(centre + QPointF(0, -radius));
  for (const QPointF tip : {QPointF(1, 0), QPointF(0, 1), QPointF(-1, 0), QPointF(0, -1)}) {
    spark.quadTo(centre, centre + radius * tip);
  }
  painter.fillPath(spark, colour);
}

}  // namespace

void drawSymbol(QPainter& painter, Symbol symbol, const Colours& colours) {
  painter.setRenderHint(QPainter::Antialiasing);
  painter.setPen(symbolPen(colours.text));
  painter.setBrush(Qt::NoBrush);
  switch (symbol) {
    case Symbol::Open:
      drawLines(painter, {{{1.5, 13.5}, {1.5, 2.5}, {6, 2.5}, {7.5, 4.5}, {12.5, 4.5}, {12.5, 7}},
                          {{1.5, 13.5}, {4, 7.5}, {15, 7.5}, {12.5, 13.5}, {1.5, 13.5}}});
      break;
    case Symbol::Save:
      drawLines(painter, {{{2.5, 2.5}, {11, 2.5}, {13.5, 5}, {13.5, 13.5}, {2.5, 13.5}, {2.5, 2.5}},
                          {{5.5, 2.5}, {5.5, 5.5}, {9.5, 5.5}, {9.5, 2.5}},
                          {{5, 13.5}, {5, 9.5}, {11, 9.5}, {11, 13.5}}});
      break;
    case Symbol::Export:
      drawLines(
          painter,
          {{{2.5, 9}, {2.5, 13.5}, {13.5, 13.5}, {13.5, 9}}, {{8, 10}, {8, 2}}, {{5, 5}, {8, 2}, {11, 5}}});
      break;
    case Symbol::Play:
      painter.setPen(symbolPen(colours.mark));
      painter.setBrush(colours.mark);
      painter.drawPolygon(QPolygonF({{4, 2.5}, {13.5, 8}, {4, 13.5}}));
      break;
    case Symbol::Stop:
      painter.fillRect(QRectF(3, 3, 10, 10), colours.synthetic);
      break;
    case Symbol::Loop:
      drawLines(painter, {{{2.5, 8}, {2.5, 4.5}, {13.5, 4.5}},
                          {{11, 2}, {13.5, 4.5}, {11, 7}},
                          {{13.5, 8.5}, {13.5, 11.5}, {2.5, 11.5}},
                          {{5, 9}, {2.5, 11.5}, {5, 14}}});
      break;
    case Symbol::Keys:
      painter.drawRect(QRectF(1.5, 2.5, 13, 11));
      for (const double x : {5.8, 10.2}) {
        painter.drawLine(QPointF(x, 9), QPointF(x, 13.5));
        painter.fillRect(QRectF(x - 1.4, 2.5, 2.8, 6.5), colours.text);
      }
      break;
    case Symbol::Recording:
      drawLittleWave(painter, colours.recording, 5, 1.5);
      break;
    case Symbol::Synthetic:
      drawLittleWave(painter, colours.synthetic, 5, 1.5);
      break;
    case Symbol::Difference:
      drawLittleWave(painter, colours.difference, 2, 2.5);
      break;
    case Symbol::Kept:
      drawLines(painter, {{{4.5, 2}, {11.5, 2}, {11.5, 14}, {8, 10.5}, {4.5, 14}, {4.5, 2}}});
      break;
    case Symbol::Amplitude:
      painter.setBrush(colours.synthetic);
      painter.drawRect(QRectF(3.5, 3.5, 9, 9));
      break;
    case Symbol::Frequency:
      painter.setBrush(colours.synthetic);
      painter.drawPolygon(QPolygonF({{8, 2}, {14, 8}, {8, 14}, {2, 8}}));
      break;
    case Symbol::Trace:
      drawLines(painter, {{{2, 14}, {3, 10}, {11, 2}, {14, 5}, {6, 13}, {2, 14}}, {{9, 4}, {12, 7}}});
      break;
    case Symbol::Snap:
      painter.setPen(QPen(colours.text, 3, Qt::SolidLine, Qt::FlatCap));
      painter.drawArc(QRectF(3.5, 4, 9, 9), 180 * 16, 180 * 16);
      drawLines(painter, {{{3.5, 8.6}, {3.5, 5.5}},
                          {{12.5, 8.6}, {12.5, 5.5}},
                          {{3.5, 4.5}, {3.5, 2}},
                          {{12.5, 4.5}, {12.5, 2}}});
      break;
    case Symbol::Decibels:
      drawLines(painter, {{{2.5, 2}, {2.5, 13.5}, {14, 13.5}}, {{5.5, 3.5}, {13.5, 10.5}}});
      break;
    case Symbol::Match:
      drawSpark(painter, {6.5, 9.5}, 6.5, colours.text);
      drawSpark(painter, {12.5, 3.5}, 3.5, colours.text);
      break;
  }
}

}  // namespace wavematch::ui
