#include "core/instrument/name_words.h"

#include <algorithm>
#include <array>
#include <cctype>

#include "core/model/pitch_name.h"

namespace wavematch {
namespace {

/// Words with blanks between them, which all mean the same.
struct Synonyms {
  std::string_view words;
  WordRole role = WordRole::Other;
  int value = 0;

  bool has(std::string_view word) const {
    for (std::string_view rest = words; !rest.empty();) {
      const std::string_view first = rest.substr(0, rest.find(' '));
      if (first == word) {
        return true;
      }
      rest.remove_prefix(std::min(rest.size(), first.size() + 1));
    }
    return false;
  }
};

constexpr Synonyms kLayerLabels{"v vl vel velo velocity dyn dynamic layer level lvl lv", WordRole::Layer};
constexpr Synonyms kTakeLabels{"rr take tk seq alt var robin", WordRole::Take};
constexpr Synonyms kMicrophoneLabels{"mic microphone", WordRole::Microphone};

/// An articulation is called by the first of its words.
constexpr auto kVocabulary = std::to_array<Synonyms>({
    {"pppp", WordRole::Mark, 0},
    {"ppp pianississimo", WordRole::Mark, 1},
    {"pp pianissimo verysoft veryquiet", WordRole::Mark, 2},
    {"p soft quiet", WordRole::Mark, 3},
    {"mp mezzopiano", WordRole::Mark, 4},
    {"med medium mezzo", WordRole::Mark, 5},
    {"mf mezzoforte", WordRole::Mark, 6},
    {"f forte loud hard", WordRole::Mark, 7},
    {"ff fortissimo veryloud veryhard", WordRole::Mark, 8},
    {"fff fortississimo", WordRole::Mark, 9},
    {"ffff", WordRole::Mark, 10},
    {"l lo low vl piano light gentle leise doux suave", WordRole::WeakMark, 3},
    {"m mid vm normal mittel moyen medio", WordRole::WeakMark, 5},
    {"h hi high vh heavy strong laut fort fuerte", WordRole::WeakMark, 7},
    {"down dn downbow push", WordRole::Take, 1},
    {"up upbow pull", WordRole::Take, 2},
    {"left", WordRole::Side, 0},
    {"right r", WordRole::Side, 1},
    {"rel release releases keyoff keyup noteoff", WordRole::Release},
    {"close near spot main room far hall amb ambient ambience distant decca tree oh overhead overheads "
     "outrigger "
     "outriggers surround rear front player audience ribbon condenser cnd dnm contact piezo di amp dry wet "
     "xy ortf "
     "mix sum",
     WordRole::Microphone},
    {"sustain sus sust sustains sustained long held ord ordinario", WordRole::UsualArticulation},
    {"arco bowed", WordRole::UsualArticulation},
    {"staccato stac stacc stacs staccatos short shorts", WordRole::Articulation},
    {"staccatissimo staccatiss", WordRole::Articulation},
    {"spiccato spic spicc", WordRole::Articulation},
    {"pizzicato pizz piz", WordRole::Articulation},
    {"tremolo trem", WordRole::Articulation},
    {"marcato marc", WordRole::Articulation},
    {"sforzando sfz sf fp", WordRole::Articulation},
    {"crescendo cresc swell swells", WordRole::Articulation},
    {"trill trills", WordRole::Articulation},
    {"flutter flatterzunge", WordRole::Articulation},
    {"muted mute mutes sord sordino harmon", WordRole::Articulation},
    {"harmonics harm harmonic flageolet", WordRole::Articulation},
    {"ponticello pont", WordRole::Articulation},
    {"legno", WordRole::Articulation},
    {"glissando gliss slide slides fall falls", WordRole::Articulation},
    {"roll rolls", WordRole::Articulation},
    {"pedal pedaldown pedalon", WordRole::Articulation},
    {"samples sample notes note audio mics microphones sul str string", WordRole::Filler},
});

std::vector<NameWord> plainWordsOf(std::string_view name) {
  constexpr int kLargestNumber = 100'000'000;
  std::vector<NameWord> words(1);
  bool afterSmall = false;
  for (const unsigned char letter : name) {
    const bool digit = std::isdigit(letter) != 0;
    const bool inWord = std::isalpha(letter) != 0 || letter == '#' || letter >= 128;
    const bool breaks = !inWord || (afterSmall && std::isupper(letter) != 0);
    if (!digit && (words.back().number || (breaks && !words.back().letters.empty()))) {
      words.emplace_back();
    }
    if (digit) {
      words.back().number = std::min(kLargestNumber, 10 * words.back().number.value_or(0) + letter - '0');
    } else if (inWord) {
      words.back().letters += static_cast<char>(std::tolower(letter));
    }
    afterSmall = std::islower(letter) != 0;
  }
  std::erase(words, NameWord());
  return words;
}

constexpr std::array<std::pair<std::string_view, char>, 8> kSolfege{{{"do", 'c'},
                                                                     {"re", 'd'},
                                                                     {"ré", 'd'},
                                                                     {"mi", 'e'},
                                                                     {"fa", 'f'},
                                                                     {"sol", 'g'},
                                                                     {"la", 'a'},
                                                                     {"si", 'b'}}};

std::optional<int> keyOfWord(const NameWord& word) {
  std::string name = word.letters;
  for (const auto& [syllable, letter] : kSolfege) {
    if (word.letters.starts_with(syllable)) {
      name = letter + word.letters.substr(syllable.size());
    }
  }
  name += word.number ? std::to_string(*word.number) : "";
  return !word.letters.empty() && isNoteName(name)
             ? std::optional(static_cast<int>(nearestWhole(keyOfPitch(parsePitch(name).value_or(1)))))
             : std::nullopt;
}

const Synonyms* labelOf(const NameWord& word) {
  for (const Synonyms* label : {&kLayerLabels, &kTakeLabels, &kMicrophoneLabels}) {
    if (label->has(word.letters)) {
      return label;
    }
  }
  return nullptr;
}

void giveRole(NameWord& word) {
  const Synonyms* label = labelOf(word);
  const auto* const known =
      std::ranges::find_if(kVocabulary, [&](const Synonyms& some) { return some.has(word.letters); });

  if (label != nullptr && word.number) {
    word.role = label->role;
    word.value = *word.number;
  } else if (const std::optional<int> key = keyOfWord(word)) {
    word.role = WordRole::Key;
    word.value = *key;
  } else if (known != kVocabulary.end() && (known->role != WordRole::WeakMark || !word.number)) {
    word.role = known->role;
    word.value = known->value;
    if (word.role >= WordRole::UsualArticulation) {
      word.letters = known->words.substr(0, known->words.find(' '));
    }
  } else if (label != nullptr) {
    word.role = WordRole::Filler;
  }
}

/// The one word that two stand for, as in "Level 2", "mezzo forte", "pedal up" or "C sharp 4".
std::optional<NameWord> joinedWordOf(const NameWord& first, const NameWord& second) {
  const bool isLetterOfNote = first.letters.size() == 1 && keyOfWord({first.letters, 4});
  const bool hasAccidental = first.letters.size() == 2 && keyOfWord({first.letters, 4}) &&
                             Synonyms{"# b"}.has(first.letters.substr(1));
  if (first.number) {
    return std::nullopt;
  }
  if (second.letters.empty() &&
      (labelOf(first) != nullptr || (hasAccidental && keyOfWord({first.letters, second.number})))) {
    return NameWord{first.letters, second.number};
  }
  if (isLetterOfNote && Synonyms{"sharp flat"}.has(second.letters)) {
    return NameWord{first.letters + (second.letters == "sharp" ? "#" : "b"), second.number};
  }
  const bool dynamic = Synonyms{"mezzo very"}.has(first.letters) &&
                       Synonyms{"piano forte soft quiet loud hard"}.has(second.letters);
  return dynamic || (first.letters == "pedal" && Synonyms{"up down on off"}.has(second.letters))
             ? std::optional(NameWord{first.letters + second.letters, second.number})
             : std::nullopt;
}

}  // namespace

std::vector<NameWord> wordsInName(std::string_view name) {
  std::vector<NameWord> words;
  for (NameWord& word : plainWordsOf(name)) {
    if (const std::optional<NameWord> joined =
            words.empty() ? std::nullopt : joinedWordOf(words.back(), word)) {
      words.back() = *joined;
    } else {
      words.push_back(std::move(word));
    }
  }
  std::ranges::for_each(words, giveRole);
  return words;
}

bool comesBefore(std::string_view name, std::string_view other) {
  return plainWordsOf(name) < plainWordsOf(other);
}

}  // namespace wavematch
