#include "core/model/pitch_name.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>

#include "core/dsp/text.h"

namespace wavematch {
namespace {

template <typename Number>
std::optional<Number> parseWhole(std::string_view text) {
  Number number{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc() && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
}

std::optional<Hertz> parseName(std::string_view text) {
  const std::size_t semitone = std::string_view("c d ef g a b").find(text.front());
  if (semitone == std::string_view::npos) {
    return std::nullopt;
  }
  text.remove_prefix(1);
  auto key = static_cast<double>(semitone);
  constexpr std::array<std::pair<std::string_view, int>, 5> kAccidentals{
      {{"#", 1}, {"s", 1}, {"♯", 1}, {"b", -1}, {"♭", -1}}};
  for (const auto& [sign, step] : kAccidentals) {
    if (text.starts_with(sign)) {
      text.remove_prefix(sign.size());
      key += step;
      break;
    }
  }
  const auto octave = parseWhole<int>(text);
  if (!octave || *octave < -1 || *octave > 10) {
    return std::nullopt;
  }
  return pitchOfKey(key + 12 * (*octave + 1));
}

}  // namespace

double keyOfPitch(Hertz pitch) {
  return 69 + centsBetween(440, pitch) / 100;
}

Hertz pitchOfKey(double key) {
  return 440 * ratioOfCents(100 * (key - 69));
}

std::string noteName(Hertz pitch) {
  constexpr std::array kNames{"C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"};
  const double key = std::round(keyOfPitch(pitch));
  const double octave = std::floor(key / 12);
  return kNames.at(static_cast<std::size_t>(key - 12 * octave)) +
         std::to_string(static_cast<int>(octave) - 1);
}

Cents centsFromNote(Hertz pitch) {
  return 100 * wrapped(keyOfPitch(pitch));
}

std::optional<Hertz> parsePitch(std::string_view text) {
  std::string plain = lowerCaseOf(text);
  std::erase(plain, ' ');
  std::ranges::replace(plain, ',', '.');
  if (plain.ends_with("hz")) {
    plain.resize(plain.size() - 2);
  }
  if (plain.empty()) {
    return std::nullopt;
  }
  if (const auto pitch = parseWhole<double>(plain)) {
    return std::isfinite(*pitch) && *pitch > 0 ? pitch : std::nullopt;
  }
  return parseName(plain);
}

bool isNoteName(std::string_view text) {
  return parsePitch(text) && std::isalpha(static_cast<unsigned char>(text[text.find_first_not_of(' ')])) != 0;
}

std::optional<Hertz> pitchInName(std::string_view name) {
  std::optional<Hertz> found;
  while (!name.empty()) {
    const std::string_view word = name.substr(0, name.find_first_of(" _-.,()[]"));
    name.remove_prefix(std::min(name.size(), word.size() + 1));
    if (isNoteName(word)) {
      if (found && found != parsePitch(word)) {
        return std::nullopt;
      }
      found = parsePitch(word);
    }
  }
  return found;
}

}  // namespace wavematch
