#include "app/plugin_window/font_family.h"

#include <cairo-ft.h>
#include <fontconfig/fcfreetype.h>
#include <fontconfig/fontconfig.h>

#include <algorithm>
#include <map>
#include <span>

namespace wavematch::plugin::gui {
namespace {

constexpr double kMeasuringSize = 1000;

class FontconfigFamily : public FontFamily {
 public:
  explicit FontconfigFamily(const char* name) {
    const Owned<FcPattern> wanted(FcNameParse(reinterpret_cast<const FcChar8*>(name)), FcPatternDestroy);
    FcConfigSubstitute(nullptr, wanted.get(), FcMatchPattern);
    FcDefaultSubstitute(wanted.get());
    FcResult result{};
    sorted_.reset(FcFontSort(nullptr, wanted.get(), FcTrue, nullptr, &result));
  }

 protected:
  Glyph lookUp(char32_t letter) override {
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

 private:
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
};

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

std::unique_ptr<FontFamily> fontFamilyOf(Weight weight) {
  return std::make_unique<FontconfigFamily>(weight == Weight::Bold ? "Inter,sans-serif:weight=180"
                                                                   : "Inter,sans-serif:weight=80");
}

}  // namespace wavematch::plugin::gui
