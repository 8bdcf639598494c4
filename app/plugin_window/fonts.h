#pragma once

#include <cairo.h>

#include <array>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "app/plugin_window/geometry.h"

namespace wavematch::plugin::gui {

enum class Weight : std::uint8_t { Regular, Bold };

struct Font {
  double size = 12;
  Weight weight = Weight::Regular;
  double tracking = 0;  ///< Added between letters.
};

/// Where a line that is too long loses its letters.
enum class Elision : std::uint8_t { End, Middle };

/// Bytes that are not UTF-8 become U+FFFD, and control characters become spaces.
std::u32string lettersOf(std::string_view bytes);

class FontFamily;

/// Sets text in any script, each letter from the first installed font that has it.
/// Pango is not used, since it starts threads and brings GLib into the host.
class Fonts {
 public:
  Fonts();
  Fonts(const Fonts&) = delete;
  Fonts& operator=(const Fonts&) = delete;
  ~Fonts();

  double widthOf(std::u32string_view letters, const Font& font);
  double widthOf(std::string_view text, const Font& font) { return widthOf(lettersOf(text), font); }
  std::u32string elided(std::u32string letters, const Font& font, double width, Elision elision);
  /// At spaces, or within a word that is wider than a line.
  std::vector<std::u32string> wrapped(std::u32string_view letters, const Font& font, double width);
  void draw(cairo_t* cairo, std::u32string_view letters, const Font& font, Point baseline);

 private:
  /// How many of the first letters fit.
  std::size_t countFitting(std::u32string_view letters, const Font& font, double width);
  FontFamily& familyOf(const Font& font) { return *families_.at(static_cast<std::size_t>(font.weight)); }

  std::array<std::unique_ptr<FontFamily>, 2> families_;
};

}  // namespace wavematch::plugin::gui
