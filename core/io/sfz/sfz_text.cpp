#include "core/io/sfz/sfz_text.h"

#include <fmt/format.h>

#include <map>

#include "core/dsp/text.h"
#include "core/io/json_reader.h"
#include "core/system/paths.h"

namespace wavematch {
namespace {

constexpr int kDeepestInclude = 16;
constexpr std::size_t kMostSfzLetters = 64'000'000;  // With all that is included and defined.
constexpr std::size_t kLongestSfzValue = 4096;
constexpr std::size_t kMostSfzWords = 1'000'000;
constexpr std::string_view kBlanks = " \t\r\v\f";

bool isOpcodeLetter(char letter) {
  return std::isalnum(static_cast<unsigned char>(letter)) != 0 || letter == '_' || letter == '$';
}

std::string_view trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.size(), text.find_first_not_of(kBlanks)));
  return text.substr(0, text.find_last_not_of(kBlanks) + 1);
}

std::string_view leadingName(std::string_view text) {
  return text.substr(0, std::ranges::find_if_not(text, isOpcodeLetter) - text.begin());
}

/// The lines stay where they are, and each ends with a line feed alone.
std::string withoutComments(std::string_view text) {
  std::string plain;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::string_view rest = text.substr(i);
    if (rest.starts_with("//")) {
      i += std::min(rest.size(), rest.find_first_of("\r\n")) - 1;
    } else if (rest.starts_with("/*")) {
      const std::string_view comment = rest.substr(0, rest.find("*/", 2));
      plain += comment.size() == rest.size() ? "/*" : "";  // It never ends, so that is named as unreadable.
      plain.append(std::ranges::count(comment, '\n'), '\n') += ' ';
      i += comment.size() + 1;
    } else if (!rest.starts_with("\r\n")) {
      plain += text[i] == '\r' ? '\n' : text[i];
    }
  }
  return plain;
}

/// A value may hold spaces, so it runs up to the next opcode, header or directive.
std::string_view leadingValue(std::string_view text) {
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::string_view next = text.substr(i + 1);
    const bool blank = kBlanks.find(text[i]) != std::string_view::npos;
    if (text[i] == '<' || (blank && (next.starts_with("#include") || next.starts_with("#define") ||
                                     next.substr(leadingName(next).size()).starts_with('=')))) {
      return text.substr(0, i);
    }
  }
  return text;
}

class SfzScanner {
 public:
  explicit SfzScanner(const SfzInclude& include) : include_(&include) {}

  // NOLINTNEXTLINE(misc-no-recursion): `kDeepestInclude` ends it.
  void scan(std::string_view bytes, const std::string& file, int depth) {
    const std::string text = withoutComments(nativeText(utf8Of(bytes)));
    std::size_t number = 0;
    for (std::string_view rest = text; !rest.empty();) {
      std::string_view line = rest.substr(0, rest.find('\n'));
      rest.remove_prefix(std::min(rest.size(), line.size() + 1));
      const std::string place = fmt::format("line {}{}", ++number, file.empty() ? "" : " of " + file);
      spend(line.size() + place.size());
      while (!(line = trimmed(line)).empty()) {
        place_ = place;
        if (line.starts_with("#include")) {
          takeIncluded(line, depth);
        } else {
          takeWord(line);
        }
      }
    }
  }

  SfzText text() && { return {std::move(words_), std::move(skipped_)}; }

 private:
  [[noreturn]] void fail(std::string_view cause) const {
    throw std::invalid_argument(fmt::format("not an SFZ file, or a damaged one: {} on {}", cause, place_));
  }

  /// Up to the next header, as a player does.
  void skip(std::string_view& line, std::string_view cause) {
    line.remove_prefix(std::min(line.size(), line.find('<')));
    spend(place_.size());
    skipped_.push_back(fmt::format("{} ({})", place_, cause));
  }

  void spend(std::size_t letters) {
    letters_ += letters;
    if (letters_ > kMostSfzLetters || words_.size() + skipped_.size() > kMostSfzWords) {
      throw std::invalid_argument(
          "with all that it includes, it is longer than the limit of a million opcodes");
    }
  }

  /// Where one variable's name begins another's, the longer counts.
  std::string expanded(std::string_view text) {
    std::string result;
    while (!text.empty()) {
      std::string_view name = text.starts_with('$') ? leadingName(text.substr(0, kLongestVariable)) : "";
      while (!name.empty() && !variables_.contains(name)) {
        name.remove_suffix(1);
      }
      result += name.empty() ? text.substr(0, 1) : variables_.find(name)->second;
      text.remove_prefix(std::max<std::size_t>(1, name.size()));
      if (result.size() > kLongestSfzValue) {
        fail("a value is too long");
      }
    }
    spend(result.size());
    return result;
  }

  // NOLINTNEXTLINE(misc-no-recursion): as `scan`.
  void takeIncluded(std::string_view& line, int depth) {
    if (depth >= kDeepestInclude) {
      fail("files include each other");
    }
    const std::size_t open = line.find('"');
    const std::size_t close = open == std::string_view::npos ? open : line.find('"', open + 1);
    if (close == std::string_view::npos) {
      skip(line, "an #include has no name in quotes");
      return;
    }
    const std::string name = expanded(line.substr(open + 1, close - open - 1));
    line.remove_prefix(close + 1);
    std::string included;
    try {
      included = (*include_)(pathOfSfzText(name));
    } catch (const FileError& error) {
      skip(line, fmt::format("it includes {}", error.what()));
    }
    scan(included, name, depth + 1);
  }

  void takeWord(std::string_view& line) {
    constexpr std::string_view kDefine = "#define";
    const bool defines = line.starts_with(kDefine);
    line = defines ? trimmed(line.substr(kDefine.size())) : line;
    const bool header = !defines && line.starts_with('<');
    line.remove_prefix(header ? 1 : 0);
    const std::string_view name = leadingName(line);
    line.remove_prefix(name.size());
    if (name.empty() || !(defines || line.starts_with(header ? '>' : '='))) {
      if (header) {
        words_.emplace_back();  // Its opcodes must not go to the header before it.
      }
      const std::string_view stray =
          line.starts_with("/*") ? "a comment hides all the rest" : "it is no opcode";
      skip(line, header ? "a header is not closed" : stray);
      return;
    }
    line.remove_prefix(defines ? 0 : 1);
    const std::string_view value = header ? "" : leadingValue(line);
    line.remove_prefix(value.size());
    spend(place_.size());
    if (defines) {
      variables_[std::string(name)] = expanded(trimmed(value));
    } else {
      words_.push_back({lowerCaseOf(expanded(name)),
                        header ? std::nullopt : std::optional(expanded(trimmed(value))), place_});
    }
  }

  static constexpr std::size_t kLongestVariable = 64;

  const SfzInclude* include_;
  std::map<std::string, std::string, std::less<>> variables_;
  std::vector<SfzWord> words_;
  std::vector<std::string> skipped_;
  std::string place_;
  std::size_t letters_ = 0;
};

}  // namespace

SfzText scanSfz(std::string_view text, const SfzInclude& include) {
  SfzScanner scanner(include);
  scanner.scan(text, "", 0);
  return std::move(scanner).text();
}

Path pathOfSfzText(std::string text) {
  std::ranges::replace(text, '\\', '/');
  return text;
}

}  // namespace wavematch
