#include "app/plugin_window/fonts.h"

#include <fribidi.h>

#include <algorithm>

#include "app/plugin_window/font_family.h"

namespace wavematch::plugin::gui {
namespace {

constexpr char32_t kFirstRightToLeft = 0x590;
constexpr char32_t kLigatureFiller =
    0xFEFF;  // What FriBidi leaves of a letter that it has joined to another.

/// From left to right, with Arabic letters in their joined forms.
std::u32string inVisualOrder(std::u32string_view letters) {
  if (std::ranges::all_of(letters, [](char32_t letter) { return letter < kFirstRightToLeft; })) {
    return std::u32string(letters);
  }
  const std::vector<FriBidiChar> logical(letters.begin(), letters.end());
  std::vector<FriBidiChar> visual(logical.size());
  FriBidiParType direction = FRIBIDI_PAR_LTR;
  if (fribidi_log2vis(logical.data(), static_cast<FriBidiStrIndex>(logical.size()), &direction, visual.data(),
                      nullptr, nullptr, nullptr) == 0) {
    return std::u32string(letters);
  }
  std::erase(visual, kLigatureFiller);
  return {visual.begin(), visual.end()};
}

}  // namespace

Fonts::Fonts() : families_{fontFamilyOf(Weight::Regular), fontFamilyOf(Weight::Bold)} {}

Fonts::~Fonts() = default;

double Fonts::widthOf(std::u32string_view letters, const Font& font) {
  double width = 0;
  for (const char32_t letter : inVisualOrder(letters)) {
    width += familyOf(font).glyphOf(letter).advance * font.size + font.tracking;
  }
  return width;
}

std::size_t Fonts::countFitting(std::u32string_view letters, const Font& font, double width) {
  std::size_t count = 0;
  for (; count < letters.size(); ++count) {
    width -= familyOf(font).glyphOf(letters[count]).advance * font.size + font.tracking;
    if (width < 0) {
      break;
    }
  }
  return count;
}

std::u32string Fonts::elided(std::u32string letters, const Font& font, double width, Elision elision) {
  constexpr double kSlack = 0.01;  // For a box that was made to fit.
  if (widthOf(letters, font) <= width + kSlack) {
    return letters;
  }
  const double room = width - widthOf(U"…", font);
  const double tailRoom = elision == Elision::Middle ? room * 0.4 : 0;
  const std::size_t head = countFitting(letters, font, room - tailRoom);
  const std::size_t tail = countFitting(std::u32string(letters.rbegin(), letters.rend()), font, tailRoom);
  return letters.substr(0, head) + U"…" + letters.substr(letters.size() - tail);
}

std::vector<std::u32string> Fonts::wrapped(std::u32string_view letters, const Font& font, double width) {
  std::vector<std::u32string> lines;
  while (!letters.empty()) {
    std::size_t count = std::max<std::size_t>(countFitting(letters, font, width), 1);
    if (const std::size_t space = letters.rfind(U' ', count);
        count < letters.size() && space != std::u32string_view::npos && space > 0) {
      count = space;
    }
    lines.emplace_back(letters.substr(0, count));
    letters.remove_prefix(std::min(letters.find_first_not_of(U' ', count), letters.size()));
  }
  return lines;
}

void Fonts::draw(cairo_t* cairo, std::u32string_view letters, const Font& font, Point baseline) {
  cairo_set_font_size(cairo, font.size);
  for (const char32_t letter : inVisualOrder(letters)) {
    const Glyph& glyph = familyOf(font).glyphOf(letter);
    const cairo_glyph_t placed{glyph.index, baseline.x, baseline.y};
    baseline.x += glyph.advance * font.size + font.tracking;
    if (glyph.face == nullptr) {
      continue;
    }
    cairo_set_font_face(cairo, glyph.face);
    // Outlines are spaced evenly, where Cairo would round glyphs to pixels. But an emoji may have none.
    if (glyph.mayLackOutline) {
      cairo_show_glyphs(cairo, &placed, 1);
    } else {
      cairo_glyph_path(cairo, &placed, 1);
      cairo_fill(cairo);
    }
  }
}

}  // namespace wavematch::plugin::gui
