#include "ui/window/theme.h"

#include <QApplication>
#include <QPainter>
#include <QPalette>
#include <QProxyStyle>
#include <QSettings>
#include <QStyleOption>
#include <QWidget>
#include <algorithm>

#include "ui/desktop/desktop.h"

namespace wavematch::ui {
namespace {

constexpr const char* kThemeKey = "window/theme";

/// Fusion marks a box, a groove or a pressed button by a darker shade, which on a dark palette cannot be
/// seen.
class OutlinedBoxes : public QProxyStyle {
 public:
  OutlinedBoxes() : QProxyStyle(preferredStyle()) {}

  void drawPrimitive(PrimitiveElement element, const QStyleOption* option, QPainter* painter,
                     const QWidget* widget) const override {
    QProxyStyle::drawPrimitive(element, option, painter, widget);
    const bool faint = isFaint(*option);
    if ((element == PE_IndicatorCheckBox || element == PE_IndicatorItemViewItemCheck) && faint) {
      painter->save();
      painter->setPen(QColor(0x8A8A8A));
      painter->setBrush(Qt::NoBrush);
      painter->drawRect(option->rect.adjusted(0, 0, -1, -1));
      painter->restore();
    }
    if (element == PE_PanelButtonTool && option->state.testFlags(State_On | State_Enabled) && faint) {
      painter->fillRect(option->rect.adjusted(2, 2, -2, -2), QColor(255, 255, 255, 36));
    }
  }

  void drawComplexControl(ComplexControl control, const QStyleOptionComplex* option, QPainter* painter,
                          const QWidget* widget) const override {
    const auto* slider = qstyleoption_cast<const QStyleOptionSlider*>(option);
    if (control != CC_Slider || slider == nullptr || !slider->subControls.testFlag(SC_SliderGroove) ||
        !isFaint(*option)) {
      QProxyStyle::drawComplexControl(control, option, painter, widget);
      return;
    }
    QStyleOptionSlider part = *slider;
    part.subControls = SC_SliderGroove;
    QProxyStyle::drawComplexControl(control, &part, painter, widget);
    painter->save();
    painter->setPen(QColor(slider->state.testFlag(State_Enabled) ? 0x8A8A8A : 0x5A5A5A));
    painter->setBrush(Qt::NoBrush);
    painter->drawRect(subControlRect(control, slider, SC_SliderGroove, widget).adjusted(1, 1, -2, -2));
    painter->restore();
    part.subControls = slider->subControls & ~SubControls(SC_SliderGroove);
    QProxyStyle::drawComplexControl(control, &part, painter, widget);
  }

 private:
  bool isFaint(const QStyleOption& option) const {
    return option.palette.base().color().lightness() < 128 && baseStyle()->inherits("QFusionStyle");
  }
};

QPalette paletteOf(bool dark) {
  QPalette palette(dark ? QColor(0x2F3237) : QColor(0xEFEFEF), dark ? QColor(0x2C2E33) : QColor(0xEFEFEF));
  const QColor text = dark ? QColor(0xE8E8E8) : QColor(Qt::black);
  for (const auto role : {QPalette::WindowText, QPalette::Text, QPalette::ButtonText}) {
    palette.setColor(role, text);
    palette.setColor(QPalette::Disabled, role, QColor(0x8A8A8A));
  }
  palette.setColor(QPalette::Base, dark ? QColor(0x1B1D21) : QColor(Qt::white));
  palette.setColor(QPalette::AlternateBase, palette.color(QPalette::Window));
  palette.setColor(QPalette::PlaceholderText, QColor(0x8A8A8A));
  palette.setColor(QPalette::Highlight, QColor(0x2F7BB8));
  palette.setColor(QPalette::HighlightedText, Qt::white);
  palette.setColor(QPalette::Link, dark ? QColor(0x6CB6FF) : QColor(Qt::blue));
  return palette;
}

class ThemeKeeper : public QObject {
 public:
  static constexpr const char* kName = "themes";

  ThemeKeeper() : QObject(qApp) {
    setObjectName(kName);
    watchDarkness(*this, [this](bool dark) {
      desktopIsDark_ = dark;
      apply();
    });
  }

  void apply() const {
    const Theme theme = chosenTheme();
    const bool platformIsDark = platformPalette_.color(QPalette::Base).lightness() < 128;
    const bool dark = theme == Theme::Desktop ? desktopIsDark_ || platformIsDark : theme == Theme::Dark;
    QApplication::setPalette(dark == platformIsDark ? platformPalette_ : paletteOf(dark));
  }

 private:
  QPalette platformPalette_ = QApplication::palette();
  bool desktopIsDark_ = false;
};

ThemeKeeper& keeper() {
  auto* known =
      static_cast<ThemeKeeper*>(qApp->findChild<QObject*>(ThemeKeeper::kName, Qt::FindDirectChildrenOnly));
  return known != nullptr ? *known : *new ThemeKeeper;
}

}  // namespace

void startTheme() {
  QApplication::setStyle(new OutlinedBoxes);
  const ThemeKeeper& themes = keeper();
  if (chosenTheme() != Theme::Desktop) {
    themes.apply();
  }
}

Theme chosenTheme() {
  return static_cast<Theme>(std::clamp(QSettings().value(kThemeKey).toInt(), 0, 2));
}

void chooseTheme(Theme theme) {
  QSettings().setValue(kThemeKey, static_cast<int>(theme));
  keeper().apply();
}

}  // namespace wavematch::ui
