#include "core/instrument/name_clues.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <string>
#include <vector>

namespace wavematch {
namespace {

using namespace std::string_view_literals;

constexpr std::array<std::pair<std::string_view, int>, 21> kMarks{
    {{"pppp", 0},       {"ppp", 1}, {"pp", 2},    {"pianissimo", 2}, {"p", 3},     {"soft", 3},
     {"quiet", 3},      {"mp", 4},  {"med", 5},   {"medium", 5},     {"mezzo", 5}, {"mf", 6},
     {"mezzoforte", 6}, {"f", 7},   {"forte", 7}, {"loud", 7},       {"hard", 7},  {"ff", 8},
     {"fortissimo", 8}, {"fff", 9}, {"ffff", 10}}};
constexpr std::array kLayerWords{"v"sv, "vl"sv, "vel"sv, "velocity"sv, "dyn"sv, "layer"sv};
constexpr std::array kTakeWords{"rr"sv, "take"sv, "seq"sv, "alt"sv};
constexpr std::array kReleaseWords{"rel"sv, "release"sv, "releases"sv};

/// Letters in lower case, and the number that follows them at once. Either may be missing.
struct NameWord {
  std::string letters{};
  std::optional<int> number{};

  auto operator<=>(const NameWord&) const = default;
};

std::vector<NameWord> wordsInName(std::string_view name) {
  constexpr int kLargestNumber = 100'000'000;
  std::vector<NameWord> words(1);
  for (const unsigned char letter : name) {
    const bool digit = std::isdigit(letter) != 0;
    const bool inWord = std::isalpha(letter) != 0 || letter == '#' || letter >= 128;
    if (!digit && (words.back().number || (!inWord && !words.back().letters.empty()))) {
      words.emplace_back();
    }
    if (digit) {
      words.back().number = std::min(kLargestNumber, 10 * words.back().number.value_or(0) + letter - '0');
    } else if (inWord) {
      words.back().letters += static_cast<char>(std::tolower(letter));
    }
  }
  return words;
}

}  // namespace

NameClues cluesInName(std::string_view name) {
  NameClues clues;
  for (const auto& [letters, number] : wordsInName(name)) {
    const auto* const mark = std::ranges::find(kMarks, letters, &std::pair<std::string_view, int>::first);
    // "F3" is a key.
    if (mark != kMarks.end() && !(number && letters == "f")) {
      clues.mark = mark->second;
      clues.plainMark = letters.size() > 1;
    } else if (number && std::ranges::count(kLayerWords, letters) > 0) {
      clues.layer = number;
    } else if (number && std::ranges::count(kTakeWords, letters) > 0) {
      clues.take = number;
    } else if (std::ranges::count(kReleaseWords, letters) > 0) {
      clues.release = true;
    }
  }
  return clues;
}

bool comesBefore(std::string_view name, std::string_view other) {
  return wordsInName(name) < wordsInName(other);
}

}  // namespace wavematch
