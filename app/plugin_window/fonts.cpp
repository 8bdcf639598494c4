#include "app/plugin_window/fonts.h"

#include <cairo-ft.h>
#include <fontconfig/fcfreetype.h>
#include <fontconfig/fontconfig.h>
#include <fribidi.h>

#include <algorithm>
#include <map>
#include <span>
#include <unordered_map>

namespace wavematch::plugin::gui {
namespace {

constexpr char32_t kReplacement = U'\uFFFD';
constexpr char32_t kFirstRightToLeft = 0x590;
constexpr char32_t kLigatureFiller =
    0xFEFF;  // What FriBidi leaves of a letter that it has joined to another.
constexpr double kMeasuringSize = 1000;

template <typename Type>
using Owned = std::unique_ptr<Type, void (*)(Type*)>;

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

std::u32string lettersOf(std::string_view bytes) {
  std::u32string letters;
  while (!bytes.empty()) {
    FcChar32 letter = 0;
    const int length = FcUtf8ToUcs4(reinterpret_cast<const FcChar8*>(bytes.data()), &letter,
                                    static_cast<int>(std::min<std::size_t>(bytes.size(), 4)));
    letters += length > 0 ? std::max<char32_t>(letter, U' ') : kReplacement;
    bytes.remove_prefix(std::max(length, 1));
  }
  return letters;
}

/// The installed fonts, nearest first to one weight of ours.
class Fonts::Family {
 public:
  struct Glyph {
    cairo_font_face_t* face = nullptr;  ///< Null if no font is installed.
    unsigned long index = 0;
    double advance = 0;  ///< At a size of 1.
    bool isFallback = false;
  };

  explicit Family(const char* name) {
    const Owned<FcPattern> wanted(FcNameParse(reinterpret_cast<const FcChar8*>(name)), FcPatternDestroy);
    FcConfigSubstitute(nullptr, wanted.get(), FcMatchPattern);
    FcDefaultSubstitute(wanted.get());
    FcResult result{};
    sorted_.reset(FcFontSort(nullptr, wanted.get(), FcTrue, nullptr, &result));
  }

  const Glyph& glyphOf(char32_t letter) {
    const auto known = glyphs_.find(letter);
    return known != glyphs_.end() ? known->second : glyphs_[letter] = lookUp(letter);
  }

 private:
  Glyph lookUp(char32_t letter) {
    if (!sorted_ || sorted_->nfont == 0) {
      return {};
    }
    const std::span fonts(sorted_->fonts, sorted_->nfont);
    const auto found = std::ranges::find_if(fonts, [letter](const FcPattern* font) {
      FcCharSet* has = nullptr;
      return FcPatternGetCharSet(font, FC_CHARSET, 0, &has) == FcResultMatch &&
             FcCharSetHasChar(has, letter) == FcTrue;
    });
    if (found == fonts.end() && letter != kReplacement) {
      return glyphOf(kReplacement);
    }
    const FcPattern* font = found != fonts.end() ? *found : fonts.front();
    cairo_scaled_font_t* scaled = measuringFontOf(font);
    FT_Face face = cairo_ft_scaled_font_lock_face(scaled);
    if (face == nullptr) {
      return {};
    }
    const cairo_glyph_t glyph{FcFreeTypeCharIndex(face, letter), 0, 0};
    cairo_ft_scaled_font_unlock_face(scaled);
    cairo_text_extents_t extents{};
    cairo_scaled_font_glyph_extents(scaled, &glyph, 1, &extents);
    return {cairo_scaled_font_get_font_face(scaled), glyph.index, extents.x_advance / kMeasuringSize,
            font != fonts.front()};
  }

  cairo_scaled_font_t* measuringFontOf(const FcPattern* font) {
    if (!measuring_.contains(font)) {
      // Only the file, so that the desktop's hinting and subpixel order do not apply.
      const Owned<FcObjectSet> kept(FcObjectSetBuild(FC_FILE, FC_INDEX, nullptr), FcObjectSetDestroy);
      const Owned<FcPattern> file(FcPatternFilter(const_cast<FcPattern*>(font), kept.get()),
                                  FcPatternDestroy);
      const Owned<cairo_font_face_t> face(cairo_ft_font_face_create_for_pattern(file.get()),
                                          cairo_font_face_destroy);
      const Owned<cairo_font_options_t> options(cairo_font_options_create(), cairo_font_options_destroy);
      cairo_font_options_set_hint_metrics(options.get(), CAIRO_HINT_METRICS_OFF);
      const cairo_matrix_t size{kMeasuringSize, 0, 0, kMeasuringSize, 0, 0};
      const cairo_matrix_t identity{1, 0, 0, 1, 0, 0};
      measuring_.try_emplace(font, cairo_scaled_font_create(face.get(), &size, &identity, options.get()),
                             cairo_scaled_font_destroy);
    }
    return measuring_.at(font).get();
  }

  Owned<FcFontSet> sorted_{nullptr, FcFontSetDestroy};
  std::map<const FcPattern*, Owned<cairo_scaled_font_t>> measuring_;
  std::unordered_map<char32_t, Glyph> glyphs_;
};

Fonts::Fonts()
    : families_{std::make_unique<Family>("Inter,sans-serif:weight=80"),
                std::make_unique<Family>("Inter,sans-serif:weight=180")} {}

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
    const Family::Glyph& glyph = familyOf(font).glyphOf(letter);
    const cairo_glyph_t placed{glyph.index, baseline.x, baseline.y};
    baseline.x += glyph.advance * font.size + font.tracking;
    if (glyph.face == nullptr) {
      continue;
    }
    cairo_set_font_face(cairo, glyph.face);
    // Outlines are spaced evenly, where Cairo would round glyphs to pixels. But an emoji may have none.
    if (glyph.isFallback) {
      cairo_show_glyphs(cairo, &placed, 1);
    } else {
      cairo_glyph_path(cairo, &placed, 1);
      cairo_fill(cairo);
    }
  }
}

}  // namespace wavematch::plugin::gui
