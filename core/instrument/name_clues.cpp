#include "core/instrument/name_clues.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "core/dsp/text.h"
#include "core/instrument/name_words.h"
#include "core/system/paths.h"

namespace wavematch {
namespace {

constexpr Index kMostTellingFolders = 4;
constexpr std::size_t kFewestNumberedKeys = 4;
constexpr int kLowestNumberedKey = 12;
constexpr int kHighestNumberedKey = 115;
constexpr int kLeastTopVelocity = 90;
constexpr std::size_t kMostNamedVelocities = 32;

struct SampleName {
  std::vector<NameWord> words{};  ///< Those of its folders come first.
  std::size_t firstOwn = 0;
  std::string extension{};
  NameClues clues{};

  std::span<NameWord> own() { return std::span(words).subspan(firstOwn); }
};

using Names = std::vector<SampleName>;

/// "Piano 2" is another piano.
std::vector<NameWord> wordsInFolderName(std::string_view name) {
  std::vector<NameWord> words = wordsInName(name);
  if (words.size() > 1 && words.back().letters.empty()) {
    NameWord& named = words[words.size() - 2];
    if (!named.number && (named.role == WordRole::Other || named.role == WordRole::WeakMark)) {
      named = {named.letters, words.back().number};
      words.pop_back();
    }
  }
  return words;
}

/// Without the folders that all of them lie in.
Names namesOf(std::span<const std::filesystem::path> paths) {
  std::vector<std::vector<std::string>> folders(paths.size());
  Index shared = std::numeric_limits<Index>::max();
  for (std::size_t i = 0; i < paths.size(); ++i) {
    std::ranges::transform(partsOf(normalPath(absolutePath(paths[i])).parent_path()),
                           std::back_inserter(folders[i]),
                           [](const std::filesystem::path& part) { return part.string(); });
    shared = std::min(shared, std::ranges::mismatch(folders[i], folders.front()).in1 - folders[i].begin());
  }
  Names names(paths.size());
  for (std::size_t i = 0; i < paths.size(); ++i) {
    SampleName& name = names[i];
    for (Index depth = std::max(shared, std::ssize(folders[i]) - kMostTellingFolders);
         depth < std::ssize(folders[i]); ++depth) {
      std::ranges::move(wordsInFolderName(folders[i][depth]), std::back_inserter(name.words));
    }
    name.firstOwn = name.words.size();
    std::ranges::move(wordsInName(paths[i].stem().string()), std::back_inserter(name.words));
    name.extension = paths[i].extension().string();
  }
  return names;
}

std::set<NameWord> wordsOfAll(const Names& names) {
  std::set<NameWord> common(names.front().words.begin(), names.front().words.end());
  for (const SampleName& name : names) {
    std::erase_if(common, [&](const NameWord& word) { return std::ranges::count(name.words, word) == 0; });
  }
  return common;
}

/// A "B3" that all have is an organ, and an "f2" after the key is a dynamic.
void readNote(SampleName& name, const std::set<NameWord>& common) {
  const auto doubtOf = [&](const NameWord& word) {
    return std::tuple(word.role != WordRole::Key, common.contains(word), &word < name.own().data());
  };
  const auto note = std::ranges::min_element(name.words, {}, doubtOf);
  if (note == name.words.end() || note->role != WordRole::Key) {
    return;
  }
  name.clues.key = note->value;
  name.clues.namesNote = true;
  for (auto later = note + 1; later != name.words.end(); ++later) {
    if (later->role == WordRole::Key && later->letters == "f" && *later != *note &&
        !common.contains(*later)) {
      *later = {"f", later->number, WordRole::Mark, wordsInName("f").front().value};
    }
  }
}

/// Its words whose numbers mean nothing yet, from the last.
std::vector<NameWord*> looseNumbersOf(SampleName& name) {
  std::vector<NameWord*> loose;
  for (NameWord& word : name.words) {
    if (word.number && word.role <= WordRole::Filler) {
      loose.insert(loose.begin(), &word);
    }
  }
  return loose;
}

/// Where names have no notes, the number that varies most stands for the key.
void readKeyNumbers(Names& names) {
  std::vector<std::set<int>> values;
  for (SampleName& name : names) {
    const std::vector<NameWord*> loose = looseNumbersOf(name);
    values.resize(std::max(values.size(), loose.size()));
    for (std::size_t place = 0; place < loose.size(); ++place) {
      values[place].insert(loose[place]->number.value_or(0));
    }
  }
  const std::size_t place = std::ranges::max_element(values, {}, &std::set<int>::size) - values.begin();
  // A note that all of them name is a model, such as a Yamaha C7, if there are MIDI keys beside it.
  const bool areMidiKeys = place < values.size() && values[place].size() >= kFewestNumberedKeys &&
                           *values[place].begin() >= kLowestNumberedKey &&
                           *values[place].rbegin() <= kHighestNumberedKey;
  const bool oneNote = std::ranges::all_of(
      names, [&](const SampleName& name) { return name.clues.key == names.front().clues.key; });
  if (2 * std::ranges::count_if(names, [](const SampleName& name) { return name.clues.namesNote; }) >=
          std::ssize(names) &&
      !(oneNote && areMidiKeys)) {
    return;
  }
  for (SampleName& name : names) {
    if (const std::vector<NameWord*> loose = looseNumbersOf(name);
        (oneNote || !name.clues.key) && place < loose.size()) {
      name.clues.namesNote = false;
      name.clues.key = std::exchange(loose[place]->number, std::nullopt);
      name.words.push_back({"", name.clues.key, WordRole::Key});
    }
  }
}

bool isDynamic(const NameWord& word) {
  return word.role == WordRole::Mark || word.role == WordRole::Layer;
}

/// Whether some key has two values of `valueOf`.
template <typename Value>
bool variesOnAKey(Names& names, Value valueOf) {
  std::map<std::optional<int>, std::set<int>> values;
  for (SampleName& name : names) {
    if (const std::optional<int> value = valueOf(name)) {
      values[name.clues.key].insert(*value);
    }
  }
  return std::ranges::any_of(values, [](const auto& entry) { return entry.second.size() > 1; });
}

/// Its last mark, or if it has no dynamic at all, its last weak one.
NameWord* likeliestMarkOf(SampleName& name) {
  const WordRole role = std::ranges::any_of(name.words, isDynamic) ? WordRole::Mark : WordRole::WeakMark;
  NameWord* last = nullptr;
  for (NameWord& word : name.words) {
    // After "piano", "normal" is how it was played.
    last = word.role == role && (last == nullptr || word.letters != "normal") ? &word : last;
  }
  return last;
}

/// As in "C4 p", "C4 m" and "C4 f", or in "C4 vL" and "C4 vH".
void settleWeakMarks(Names& names) {
  const bool telling = variesOnAKey(names, [](SampleName& name) {
    const NameWord* mark = likeliestMarkOf(name);
    return mark != nullptr && name.clues.key ? std::optional(mark->value) : std::nullopt;
  });
  for (SampleName& name : names) {
    if (NameWord* mark = likeliestMarkOf(name); telling && mark != nullptr) {
      mark->role = WordRole::Mark;
    }
    for (NameWord& word : name.words) {
      if (word.role == WordRole::WeakMark && (word.letters == "l" || word.letters == "mid")) {
        word = {word.letters, word.number, word.letters == "l" ? WordRole::Side : WordRole::Microphone};
      }
    }
  }
}

/// A bare number may be the velocity that the note was played at.
void readVelocityNumbers(Names& names) {
  const auto velocityOf = [](SampleName& name) {
    const std::vector<NameWord*> loose = looseNumbersOf(name);
    return loose.empty() || !name.clues.key || std::ranges::any_of(name.words, isDynamic)
               ? std::nullopt
               : loose.front()->number;
  };
  std::set<int> values;
  for (SampleName& name : names) {
    values.insert(velocityOf(name).value_or(0));
  }
  if (*values.rbegin() < kLeastTopVelocity || *values.rbegin() > 127 ||
      values.size() > kMostNamedVelocities || !variesOnAKey(names, velocityOf)) {
    return;
  }
  for (SampleName& name : names) {
    if (const std::optional<int> velocity = velocityOf(name)) {
      name.words.push_back({"v", velocity, WordRole::Layer, *velocity});
    }
  }
}

std::string textOfWord(const NameWord& word) {
  return word.letters + (word.number ? std::to_string(*word.number) : "");
}

/// The words that have one of these roles, or with `chosen` false, all the others.
std::string textOfRoles(const SampleName& name, std::initializer_list<WordRole> roles, bool chosen) {
  std::string text;
  for (const NameWord& word : name.words) {
    if (word.role != WordRole::Filler || word.number) {
      const bool taken = (std::ranges::count(roles, word.role) > 0) == chosen;
      text += taken && !(chosen && text.ends_with(textOfWord(word))) ? " " + textOfWord(word) : "";
    }
  }
  return text.erase(0, 1);
}

/// Microphones and sides are such only where names differ in nothing else.
void requirePairs(Names& names, WordRole role) {
  std::map<std::string, std::set<std::string>> pairs;
  for (const SampleName& name : names) {
    if (const std::string own = textOfRoles(name, {role}, true); !own.empty()) {
      pairs[textOfRoles(name, {role, WordRole::Side}, false)].insert(own);
    }
  }
  if (std::ranges::any_of(pairs, [](const auto& entry) { return entry.second.size() > 1; })) {
    return;
  }
  for (SampleName& name : names) {
    for (NameWord& word : name.words) {
      word.role = word.role == role ? WordRole::Other : word.role;
    }
  }
}

void addWordOnce(std::string& words, const std::string& word) {
  if ((" " + words + " ").find(" " + word + " ") == std::string::npos) {
    words += (words.empty() ? "" : " ") + word;
  }
}

void readDynamic(SampleName& name) {
  constexpr std::size_t kLongestPlainMark = 3;
  // A folder's dynamic gives way to the file's.
  const bool own = std::ranges::any_of(name.own(), isDynamic);
  const std::span<NameWord> words = own ? name.own() : name.words;
  const bool exact = std::ranges::any_of(words, [](const NameWord& word) {
    return word.role == WordRole::Layer || (word.role == WordRole::Mark && word.letters.size() <= 2);
  });
  for (NameWord& word : name.words) {
    const bool counts = &word >= words.data();
    // Beside "mf", "soft" is a mallet.
    if (word.role == WordRole::Mark && (!counts || (exact && word.letters.size() > kLongestPlainMark))) {
      word.role = word.letters.size() > kLongestPlainMark ? WordRole::Other : WordRole::Filler;
    } else if (word.role == WordRole::Mark) {
      name.clues.mark = word.value;
      name.clues.plainMark = own && word.letters.size() > 1;
    } else if (word.role == WordRole::Layer && counts) {
      name.clues.layer = word.value;
    }
  }
}

void readRest(SampleName& name, const std::set<NameWord>& common) {
  NameClues& clues = name.clues;
  clues.microphone = textOfRoles(name, {WordRole::Microphone}, true);
  clues.performance = textOfRoles(name, {WordRole::Microphone, WordRole::Side}, false) + name.extension;
  for (const NameWord& word : name.words) {
    const bool inFolder = &word < name.own().data();
    const bool describes = word.role == WordRole::Other ||
                           (word.role == WordRole::WeakMark && word.letters != "normal") ||
                           word.role >= WordRole::UsualArticulation;
    if (word.role == WordRole::Take) {
      clues.take = word.value;
    } else if (word.role == WordRole::Side) {
      clues.side = word.value == 0 ? Side::Left : Side::Right;
    } else if (word.role == WordRole::Release) {
      clues.release = clues.release || !common.contains(word);
    } else if (describes && word.letters.size() > 1 && !word.letters.ends_with('#') &&
               !common.contains(word)) {
      addWordOnce(clues.words, inFolder ? textOfWord(word) : word.letters);
      clues.folderWords = inFolder ? clues.words : clues.folderWords;
      if (word.role == WordRole::Articulation) {
        addWordOnce(clues.articulation, word.letters);
      }
    }
  }
}

}  // namespace

std::vector<NameClues> cluesInNames(std::span<const std::filesystem::path> paths) {
  if (paths.empty()) {
    return {};
  }
  Names names = namesOf(paths);
  for (const std::set<NameWord> common = wordsOfAll(names); SampleName & name : names) {
    readNote(name, common);
  }
  readKeyNumbers(names);
  settleWeakMarks(names);
  readVelocityNumbers(names);
  requirePairs(names, WordRole::Side);
  requirePairs(names, WordRole::Microphone);
  std::ranges::for_each(names, readDynamic);
  const std::set<NameWord> common = wordsOfAll(names);
  std::vector<NameClues> clues;
  clues.reserve(names.size());
  for (SampleName& name : names) {
    readRest(name, common);
    clues.push_back(std::move(name.clues));
  }
  // Where all are releases, the word tells nothing.
  if (std::ranges::all_of(clues, &NameClues::release)) {
    std::ranges::for_each(clues, [](NameClues& own) { own.release = false; });
  }
  return clues;
}

std::vector<std::string> microphonesOf(std::span<const NameClues> clues) {
  std::vector<std::string> names;
  for (const NameClues& own : clues) {
    if (!own.microphone.empty() && std::ranges::count(names, own.microphone) == 0) {
      names.push_back(own.microphone);
    }
  }
  return names;
}

std::optional<Index> choiceAmong(std::span<const std::string> names, std::string_view wanted) {
  const std::string text = lowerCaseOf(wanted);
  std::vector<Index> holders;
  for (Index i = 0; !text.empty() && i < std::ssize(names); ++i) {
    const std::string name = lowerCaseOf(names[i]);
    if (name == text) {
      return i;
    }
    if (name.find(text) != std::string::npos) {
      holders.push_back(i);
    }
  }
  const auto first = std::ranges::find_if(holders, [&](Index i) {
    return std::ranges::all_of(holders, [&](Index other) { return names[other].starts_with(names[i]); });
  });
  return first == holders.end() ? std::nullopt : std::optional(*first);
}

}  // namespace wavematch
