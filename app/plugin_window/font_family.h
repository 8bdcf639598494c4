#pragma once

#include <unordered_map>

#include "app/plugin_window/fonts.h"

namespace wavematch::plugin::gui {

inline constexpr char32_t kReplacement = U'\uFFFD';

template <typename Type>
using Owned = std::unique_ptr<Type, void (*)(Type*)>;

struct Glyph {
  cairo_font_face_t* face = nullptr;  ///< Null if no font is installed.
  unsigned long index = 0;
  double advance = 0;  ///< At a size of 1.
  bool mayLackOutline = false;
};

/// The installed fonts, nearest first to one weight of ours.
class FontFamily {
 public:
  FontFamily() = default;
  FontFamily(const FontFamily&) = delete;
  FontFamily& operator=(const FontFamily&) = delete;
  virtual ~FontFamily() = default;

  const Glyph& glyphOf(char32_t letter) {
    const auto known = glyphs_.find(letter);
    return known != glyphs_.end() ? known->second : glyphs_[letter] = lookUp(letter);
  }

 protected:
  virtual Glyph lookUp(char32_t letter) = 0;

 private:
  std::unordered_map<char32_t, Glyph> glyphs_;
};

std::unique_ptr<FontFamily> fontFamilyOf(Weight weight);

}  // namespace wavematch::plugin::gui
