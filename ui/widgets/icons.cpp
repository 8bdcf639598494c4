#include "ui/widgets/icons.h"

#include <QApplication>
#include <QIconEngine>

#include "ui/widgets/icon_drawings.h"

namespace wavematch::ui {
namespace {

constexpr int kSolidAlpha = 200;
constexpr int kShadesOfOneColour = 24;
constexpr double kDisabledOpacity = 0.35;

/// The freedesktop.org name, for the symbols that mean the same in every program.
QString themeNameOf(Symbol symbol) {
  static const std::map<Symbol, const char*> kNames{
      {Symbol::Open, "document-open"},       {Symbol::Save, "document-save"},
      {Symbol::Export, "document-export"},   {Symbol::Play, "media-playback-start"},
      {Symbol::Stop, "media-playback-stop"}, {Symbol::Loop, "media-playlist-repeat"}};
  const auto found = kNames.find(symbol);
  return found == kNames.end() ? QString() : QString(found->second);
}

bool isOfOneColour(const QImage& image) {
  std::optional<QColor> first;
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) {
      if (const QColor colour = image.pixelColor(x, y); colour.alpha() >= kSolidAlpha) {
        first = first.value_or(colour);
        if (std::abs(colour.lightness() - first->lightness()) > kShadesOfOneColour) {
          return false;
        }
      }
    }
  }
  return true;
}

/// Null if the theme has none that Qt can read. An outline icon is made for one background, so it is
/// recoloured.
QImage themeImageOf(Symbol symbol, QSize size, const QColor& ink) {
  const QString name = themeNameOf(symbol);
  for (const QString& tried : {QString(name + "-symbolic"), name}) {
    if (name.isEmpty() || !QIcon::hasThemeIcon(tried)) {
      continue;
    }
    QImage image = QIcon::fromTheme(tried).pixmap(size, 1).toImage().convertToFormat(
        QImage::Format_ARGB32_Premultiplied);
    if (!image.isNull()) {
      if (isOfOneColour(image)) {
        QPainter painter(&image);
        painter.setCompositionMode(QPainter::CompositionMode_SourceIn);
        painter.fillRect(image.rect(), ink);
      }
      return image;
    }
  }
  return {};
}

class SymbolEngine : public QIconEngine {
 public:
  explicit SymbolEngine(Symbol symbol) : symbol_(symbol) {}

  QIconEngine* clone() const override { return new SymbolEngine(symbol_); }

  QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State state) override {
    QPixmap picture(size);
    picture.fill(Qt::transparent);
    QPainter painter(&picture);
    paint(&painter, picture.rect(), mode, state);
    return picture;
  }

  void paint(QPainter* painter, const QRect& rect, QIcon::Mode mode, QIcon::State /*state*/) override {
    const Colours colours(QApplication::palette());
    painter->save();
    painter->setOpacity(mode == QIcon::Disabled ? kDisabledOpacity : 1);
    painter->setRenderHint(QPainter::SmoothPixmapTransform);
    if (const QImage image =
            themeImageOf(symbol_, rect.size() * painter->device()->devicePixelRatioF(), colours.text);
        !image.isNull()) {
      painter->drawImage(rect, image);
    } else {
      painter->translate(rect.topLeft());
      painter->scale(rect.width() / kSymbolSide, rect.height() / kSymbolSide);
      drawSymbol(*painter, symbol_, colours);
    }
    painter->restore();
  }

 private:
  Symbol symbol_;
};

}  // namespace

QIcon iconOf(Symbol symbol) {
  return QIcon(new SymbolEngine(symbol));
}

}  // namespace wavematch::ui
