#include "ui/widgets/colours.h"

#include <array>

namespace wavematch::ui {

Colours::Colours(const QPalette& palette)
    : background(palette.color(QPalette::Active, QPalette::Base)),
      dark(background.lightness() < 128),
      text(palette.color(QPalette::Active, QPalette::Text)),
      faintText(withAlpha(text, 0.65F)),
      grid(withAlpha(text, 0.09F)) {
  recording = dark ? QColor(0x56B4E9) : QColor(0x0072B2);
  synthetic = dark ? QColor(0xFF8A3D) : QColor(0xE0560A);
  difference = dark ? QColor(0xC9A7EB) : QColor(0x6B4E9B);
  mark = dark ? QColor(0x3CCB9F) : QColor(0x007F5C);
  selection = dark ? QColor(0xF0E442) : QColor(0xFFD21F);
}

QColor Colours::curve(int index) const {
  // Neighbours in the list differ most; the waves' blue and orange are left out.
  constexpr std::array kHues{150, 325, 50, 270, 175, 355, 95, 295, 240, 70, 340, 125};
  return QColor::fromHsv(kHues.at(index % kHues.size()), dark ? 150 : 240,
                         (dark ? 245 : 165) - 35 * (index / 8));
}

}  // namespace wavematch::ui
