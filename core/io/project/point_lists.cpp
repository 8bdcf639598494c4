#include "core/io/project/point_lists.h"

#include <charconv>

#include "core/io/json_reader.h"

namespace wavematch {
namespace {

/// Each function passes over white space, and says whether what it expects comes next.
class PointScanner {
 public:
  explicit PointScanner(std::string_view text) : next_(text.data()), end_(text.data() + text.size()) {}

  std::string_view rest() const { return {next_, end_}; }

  bool take(char letter) {
    skipSpace();
    const bool found = next_ != end_ && *next_ == letter;
    next_ += found ? 1 : 0;
    return found;
  }

  bool takePoints(std::vector<Point>& points) {
    if (!take('[')) {
      return false;
    }
    if (take(']')) {
      return true;
    }
    for (bool more = true; more; more = take(',')) {
      Point& point = points.emplace_back();
      if (!(take('[') && takeNumber(point.time) && take(',') && takeNumber(point.value) && take(']'))) {
        return false;
      }
    }
    return take(']');
  }

 private:
  bool isDigitAt(const char* place) const { return place < end_ && *place >= '0' && *place <= '9'; }

  void skipSpace() {
    while (next_ != end_ && (*next_ == ' ' || *next_ == '\n' || *next_ == '\r' || *next_ == '\t')) {
      ++next_;
    }
  }

  bool takeNumber(double& number) {
    skipSpace();
    // std::from_chars would also take "inf", ".5", "01" and "1.", which are not JSON.
    const char* const first = next_ != end_ && *next_ == '-' ? next_ + 1 : next_;
    const char* whole = first;
    while (isDigitAt(whole)) {
      ++whole;
    }
    if (whole == first || (*first == '0' && whole > first + 1) ||
        (whole != end_ && *whole == '.' && !isDigitAt(whole + 1))) {
      return false;
    }
    const auto [after, error] = std::from_chars(next_, end_, number);
    next_ = after;
    return error == std::errc();
  }

  const char* next_;
  const char* end_;
};

/// The length of the string with which `text` begins, with its quotes.
std::size_t lengthOfString(std::string_view text) {
  std::size_t i = 1;
  while (i < text.size() && text[i] != '"') {
    i += text[i] == '\\' ? 2 : 1;
  }
  return std::min(i + 1, text.size());
}

}  // namespace

std::optional<CutProject> cutOutPoints(std::string_view text) {
  const auto opensList = [](char letter) { return letter == '[' || letter == '{'; };
  // A list takes two characters, so a shorter text needs no counting.
  if (needsConverting(text) ||
      (std::ssize(text) > 2 * kMostJsonLists && std::ranges::count_if(text, opensList) > kMostJsonLists)) {
    return std::nullopt;
  }
  CutProject cut;
  std::vector<Point> points;
  for (std::size_t quote = text.find('"'); quote != std::string_view::npos; quote = text.find('"')) {
    const std::string_view word = text.substr(quote, lengthOfString(text.substr(quote)));
    cut.frame += text.substr(0, quote + word.size());
    text.remove_prefix(quote + word.size());
    if (PointScanner scanner(text); word == R"("points")" && scanner.take(':')) {
      points.clear();
      if (!scanner.takePoints(points)) {
        return std::nullopt;
      }
      // The space keeps what follows from joining the number.
      cut.frame.append(":").append(std::to_string(cut.pointLists.size())).append(" ");
      cut.pointLists.push_back(points);
      text = scanner.rest();
    }
  }
  cut.frame += text;
  return cut;
}

}  // namespace wavematch
