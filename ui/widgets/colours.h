#pragma once

#include <QColor>
#include <QPalette>

namespace wavematch::ui {

/// The plots' colours for a light or a dark palette. Blue against vermilion, after Okabe and Ito
/// (2008), stays apart for colour-blind eyes; points differ in shape as well.
struct Colours {
  explicit Colours(const QPalette& palette);

  /// A colour of its own for each of twelve auditioned curves.
  QColor curve(int index) const;

  QColor background;
  bool dark;
  QColor text;
  QColor faintText;
  QColor grid;
  QColor recording;
  QColor synthetic;
  QColor difference;
  QColor mark;  ///< The cycle's source.
  QColor selection;
};

inline QColor withAlpha(QColor colour, float alpha) {
  colour.setAlphaF(alpha);
  return colour;
}

}  // namespace wavematch::ui
