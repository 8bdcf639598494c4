#include "ui/lanes/figure.h"

#include <QBuffer>
#include <QPainter>
#include <QPdfWriter>

#include "ui/lanes/overview_lane.h"
#include "ui/lanes/ruler.h"

namespace wavematch::ui {
namespace {

constexpr double kWidthMm = 170;
// The lanes are laid out at this width, at which their lettering comes to about 8 points on paper.
constexpr int kLayoutWidth = 680;
constexpr int kFigureMargin = 8;

template <typename Kind>
bool isA(const Lane& lane) {
  return typeid(lane) == typeid(Kind);
}

/// The lanes in the order and at the sizes of the figure, for as long as it lives.
class Figure {
 public:
  explicit Figure(QWidget& canvas) {
    QPalette paper = canvas.palette();
    paper.setColor(QPalette::Base, Qt::white);
    paper.setColor(QPalette::Text, Qt::black);
    for (Lane* lane : canvas.findChildren<Lane*>()) {
      if (lane->isVisible() && !isA<OverviewLane>(*lane)) {
        lanes_.emplace_back(lane, lane->size());
      }
    }
    std::ranges::sort(lanes_, {}, [&](const auto& entry) {
      return std::pair(isA<Ruler>(*entry.first), entry.first->mapTo(&canvas, QPoint()).y());
    });
    for (const auto& [lane, size] : lanes_) {
      lane->setPalette(paper);
      lane->resize(kLayoutWidth, std::max(lane->minimumHeight(), size.height() * 2 / 3));
      height_ += lane->height() + kFigureMargin;
    }
  }
  Figure(const Figure&) = delete;
  Figure& operator=(const Figure&) = delete;
  ~Figure() {
    for (const auto& [lane, size] : lanes_) {
      lane->setPalette({});
      lane->resize(size);
    }
  }

  QSizeF sizeInMm() const {
    return QSizeF(kLayoutWidth + 2 * kFigureMargin, height_).scaled(kWidthMm, 1e6, Qt::KeepAspectRatio);
  }

  void paint(QPaintDevice& device) const {
    QPainter painter(&device);
    const double scale = static_cast<double>(device.width()) / (kLayoutWidth + 2 * kFigureMargin);
    painter.scale(scale, scale);
    painter.translate(kFigureMargin, kFigureMargin);
    for (const auto& [lane, size] : lanes_) {
      lane->print(painter);
      painter.translate(0, lane->height() + kFigureMargin);
    }
  }

 private:
  std::vector<std::pair<Lane*, QSize>> lanes_;
  int height_ = kFigureMargin;
};

}  // namespace

QByteArray pngOf(QWidget& canvas) {
  constexpr double kDotsPerMm = 600 / 25.4;
  const Figure figure(canvas);
  QImage image((figure.sizeInMm() * kDotsPerMm).toSize(), QImage::Format_RGB32);
  image.fill(Qt::white);
  figure.paint(image);
  image.setDotsPerMeterX(qRound(1000 * kDotsPerMm));
  image.setDotsPerMeterY(qRound(1000 * kDotsPerMm));
  QBuffer buffer;
  image.save(&buffer, "PNG");
  return buffer.data();
}

QByteArray pdfOf(QWidget& canvas) {
  const Figure figure(canvas);
  QBuffer buffer;
  buffer.open(QIODevice::WriteOnly);
  QPdfWriter writer(&buffer);
  writer.setCreator("Wavematch");
  writer.setResolution(96);
  writer.setPageLayout({QPageSize(figure.sizeInMm(), QPageSize::Millimeter, {}, QPageSize::ExactMatch),
                        QPageLayout::Portrait,
                        {}});
  figure.paint(writer);
  return buffer.data();
}

}  // namespace wavematch::ui
