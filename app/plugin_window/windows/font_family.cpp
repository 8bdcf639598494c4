#include "app/plugin_window/font_family.h"

#include <cairo-win32.h>

#include <algorithm>
#include <bit>
#include <map>

#include "core/system/paths.h"
#include "core/system/windows/win32.h"

namespace wavematch::plugin::gui {
namespace {

constexpr int kMeasuringSize = 2048;
constexpr WORD kNoGlyph = 0xFFFF;
constexpr char32_t kLastLetterOfGdi = 0xFFFF;

/// Windows' own fonts for its windows, in each script, and then all others.
std::vector<std::wstring> fontsInOrder() {
  std::vector<std::wstring> installed;
  LOGFONTW any{};
  any.lfCharSet = DEFAULT_CHARSET;
  HDC screen = ::GetDC(nullptr);
  ::EnumFontFamiliesExW(
      screen, &any,
      [](const LOGFONTW* font, const TEXTMETRICW* /*metrics*/, DWORD kind, LPARAM list) {
        auto& names = *std::bit_cast<std::vector<std::wstring>*>(list);
        const std::wstring name = std::data(font->lfFaceName);
        // An @ marks one that is turned for vertical writing.
        if ((kind & RASTER_FONTTYPE) == 0 && font->lfCharSet != SYMBOL_CHARSET && !name.starts_with(L'@') &&
            std::ranges::count(names, name) == 0) {
          names.push_back(name);
        }
        return 1;
      },
      std::bit_cast<LPARAM>(&installed), 0);
  ::ReleaseDC(nullptr, screen);
  static constexpr std::array<std::wstring_view, 10> kPreferred{
      L"Segoe UI",     L"Inter",         L"Tahoma",     L"Segoe UI Symbol", L"Microsoft YaHei UI",
      L"Yu Gothic UI", L"Malgun Gothic", L"Nirmala UI", L"Leelawadee UI",   L"Ebrima"};
  std::ranges::stable_sort(installed, {},
                           [](const std::wstring& name) { return std::ranges::find(kPreferred, name); });
  return installed;
}

class GdiFamily : public FontFamily {
 public:
  explicit GdiFamily(LONG weight) : weight_(weight) {}
  ~GdiFamily() override { ::DeleteDC(context_); }

 protected:
  Glyph lookUp(char32_t letter) override {
    for (const std::wstring& name : names_) {
      if (const Glyph glyph =
              letter <= kLastLetterOfGdi ? glyphIn(name, static_cast<wchar_t>(letter)) : Glyph();
          glyph.face != nullptr) {
        return glyph;
      }
    }
    return letter == U'?' ? Glyph() : glyphOf(letter == kReplacement ? U'?' : kReplacement);
  }

 private:
  Glyph glyphIn(const std::wstring& name, wchar_t letter) {
    LOGFONTW wanted{};
    wanted.lfHeight = -kMeasuringSize;
    wanted.lfWeight = weight_;
    wanted.lfCharSet = DEFAULT_CHARSET;
    name.copy(std::data(wanted.lfFaceName), LF_FACESIZE - 1);
    HGDIOBJ before = ::SelectObject(context_, ::CreateFontIndirectW(&wanted));
    WORD index = kNoGlyph;
    INT width = 0;
    const bool has = ::GetGlyphIndicesW(context_, &letter, 1, &index, GGI_MARK_NONEXISTING_GLYPHS) == 1 &&
                     index != kNoGlyph && ::GetCharWidthI(context_, index, 1, nullptr, &width) != 0;
    ::DeleteObject(::SelectObject(context_, before));
    if (!has) {
      return {};
    }
    if (!faces_.contains(name)) {
      faces_.try_emplace(name, cairo_win32_font_face_create_for_logfontw(&wanted), cairo_font_face_destroy);
    }
    return {faces_.at(name).get(), index, static_cast<double>(width) / kMeasuringSize};
  }

  LONG weight_;
  HDC context_ = ::CreateCompatibleDC(nullptr);
  std::vector<std::wstring> names_ = fontsInOrder();
  std::map<std::wstring, Owned<cairo_font_face_t>> faces_;
};

}  // namespace

std::u32string lettersOf(std::string_view bytes) {
  std::u32string letters = Path(utf16Of(bytes)).u32string();
  std::ranges::replace_if(letters, [](char32_t letter) { return letter < U' '; }, U' ');
  return letters;
}

std::unique_ptr<FontFamily> fontFamilyOf(Weight weight) {
  return std::make_unique<GdiFamily>(weight == Weight::Bold ? FW_BOLD : FW_NORMAL);
}

}  // namespace wavematch::plugin::gui
