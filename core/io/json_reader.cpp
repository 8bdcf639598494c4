#include "core/io/json_reader.h"

#include <stdexcept>

#include "core/io/bytes.h"
#include "core/io/json_scanning.h"

namespace wavematch {
namespace {

constexpr Index kMostJsonValues = 5 * kMostJsonLists;

void appendUtf8(std::string& text, std::uint32_t code) {
  const int extra =
      static_cast<int>(code >= 0x80) + static_cast<int>(code >= 0x800) + static_cast<int>(code >= 0x10000);
  text += static_cast<char>(std::array{0x00U, 0xC0U, 0xE0U, 0xF0U}.at(extra) | (code >> (6 * extra)));
  for (int i = extra - 1; i >= 0; --i) {
    text += static_cast<char>(0x80U | ((code >> (6 * i)) & 0x3FU));
  }
}

std::string utf8OfUtf16(std::string_view bytes, ByteOrder order) {
  std::string text;
  for (std::size_t i = 0; i + 2 <= bytes.size(); i += 2) {
    std::uint32_t code = numberOfBytes(bytes.substr(i, 2), order);
    if ((code & 0xFC00U) == 0xD800 && i + 4 <= bytes.size()) {
      i += 2;
      code = 0x10000 + ((code & 0x3FFU) << 10U) + (numberOfBytes(bytes.substr(i, 2), order) & 0x3FFU);
    }
    appendUtf8(text, code);
  }
  return text;
}

void requireWithinLimits(std::string_view text, std::string_view kind) {
  int depth = 0;
  Index lists = 0;
  Index values = 0;
  forEachUnquoted(text, [&](char letter, std::size_t /*offset*/) {
    if (letter == '[' || letter == '{') {
      ++lists;
      if (++depth > kDeepestNesting + 1) {
        throw std::invalid_argument(fmt::format("not a {}: it is nested too deeply", kind));
      }
    } else {
      depth = std::max(0, depth - (letter == ']' || letter == '}' ? 1 : 0));
      values += letter == ',' ? 1 : 0;
    }
  });
  if (lists > kMostJsonLists || values > kMostJsonValues) {
    throw std::invalid_argument("it holds more than the limit of two million points");
  }
}

nlohmann::json parseText(std::string_view text, std::string_view kind) {
  requireWithinLimits(text, kind);
  try {
    return nlohmann::json::parse(text);
  } catch (const nlohmann::json::parse_error& error) {
    const std::string_view before = text.substr(0, error.byte - 1);
    const auto line = 1 + std::max(std::ranges::count(before, '\n'), std::ranges::count(before, '\r'));
    if (std::string_view(error.what()).find("UTF-8") != std::string_view::npos) {
      throw std::invalid_argument(fmt::format("line {} is not in UTF-8; save the file as UTF-8", line));
    }
    throw std::invalid_argument(fmt::format("not a {}, or a damaged one: bad JSON on line {}", kind, line));
  } catch (const nlohmann::json::out_of_range&) {
    throw std::invalid_argument("a number is too large");
  }
}

}  // namespace

std::string utf8Of(std::string_view bytes) {
  std::string text;
  // With no mark, the first character tells: JSON begins in ASCII.
  if (bytes.starts_with("\xFF\xFE") || (bytes.size() > 1 && bytes[1] == '\0')) {
    text = utf8OfUtf16(bytes, ByteOrder::Little);
  } else if (bytes.starts_with("\xFE\xFF") || bytes.starts_with('\0')) {
    text = utf8OfUtf16(bytes, ByteOrder::Big);
  } else {
    text = bytes;
  }
  while (text.starts_with("\xEF\xBB\xBF")) {
    text.erase(0, 3);
  }
  return text;
}

bool needsConverting(std::string_view bytes) {
  return bytes.size() < 2 || bytes[0] != '{' || bytes[1] == '\0';
}

nlohmann::json parseDocument(std::string_view bytes, std::string_view format, int newest,
                             std::string_view kind) {
  nlohmann::json json = needsConverting(bytes) ? parseText(utf8Of(bytes), kind) : parseText(bytes, kind);
  if (!json.is_object() || !json.contains("format") || json["format"] != format) {
    throw std::invalid_argument(fmt::format("not a {}", kind));
  }
  if (const int version = Field(json, "")["version"].whole<int>(); version > newest) {
    throw std::invalid_argument(fmt::format(
        "saved by a newer Wavematch (format version {}; this one reads up to {})", version, newest));
  }
  return json;
}

}  // namespace wavematch
