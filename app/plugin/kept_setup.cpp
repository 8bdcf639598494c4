#include "app/plugin/kept_setup.h"

#include <charconv>
#include <stdexcept>
#include <thread>

namespace wavematch::plugin {
namespace {

constexpr std::string_view kNoBendRange = "-";
constexpr const char* kDamagedSetup = "it cannot be read";

std::string_view takeWord(std::string_view& text) {
  const std::string_view word = text.substr(0, text.find(' '));
  text.remove_prefix(std::min(text.size(), word.size() + 1));
  return word;
}

// Both ways ignore the host's locale.

template <typename Number>
Number numberOfWord(std::string_view word) {
  Number number{};
  const auto [end, error] = std::from_chars(word.begin(), word.end(), number);
  if (error != std::errc() || end != word.end()) {
    throw std::invalid_argument(kDamagedSetup);
  }
  return number;
}

std::string wordOfNumber(double number) {
  std::array<char, 32> digits{};
  return {digits.data(), std::to_chars(digits.begin(), digits.end(), number).ptr};
}

}  // namespace

std::string formatSetup(const MidiSetup& setup) {
  if (setup == MidiSetup()) {
    return {};
  }
  std::string text = std::to_string(setup.lowerMembers) + ' ' + std::to_string(setup.upperMembers);
  for (const std::optional<double>& range : setup.bendRanges) {
    text += ' ';
    text += range ? wordOfNumber(*range) : std::string(kNoBendRange);
  }
  return text;
}

MidiSetup parseSetup(std::string_view text) {
  MidiSetup setup;
  if (text.empty()) {
    return setup;
  }
  setup.lowerMembers = numberOfWord<int>(takeWord(text));
  setup.upperMembers = numberOfWord<int>(takeWord(text));
  for (std::optional<double>& range : setup.bendRanges) {
    if (const std::string_view word = takeWord(text); word != kNoBendRange) {
      range = numberOfWord<double>(word);
    }
  }
  // A later release may add words at the end.
  return setup;
}

bool SharedSetup::publish(const MidiSetup& setup) {
  if (setup == published_) {
    return false;
  }
  published_ = setup;
  ++version_;
  lowerMembers_ = setup.lowerMembers;
  upperMembers_ = setup.upperMembers;
  for (int channel = 0; channel < kMidiChannels; ++channel) {
    hasBendRange_.at(channel) = setup.bendRanges.at(channel).has_value();
    bendRanges_.at(channel) = setup.bendRanges.at(channel).value_or(0);
  }
  ++version_;
  return true;
}

std::optional<MidiSetup> SharedSetup::tryToRead() const {
  const std::uint32_t version = version_;
  MidiSetup setup{lowerMembers_, upperMembers_};
  for (int channel = 0; channel < kMidiChannels; ++channel) {
    if (hasBendRange_.at(channel)) {
      setup.bendRanges.at(channel) = bendRanges_.at(channel).load();
    }
  }
  return version % 2 == 0 && version == version_ ? std::optional(setup) : std::nullopt;
}

MidiSetup SharedSetup::read() const {
  for (;; std::this_thread::yield()) {
    if (const std::optional<MidiSetup> setup = tryToRead()) {
      return *setup;
    }
  }
}

}  // namespace wavematch::plugin
