#include "core/io/sfz/sfz_opcodes.h"

#include <fmt/format.h>

#include <charconv>
#include <numeric>
#include <ranges>

#include "core/dsp/text.h"
#include "core/model/pitch_name.h"

namespace wavematch {
namespace {

constexpr double kFullController = 127;
constexpr double kLargestSfzNumber = 4294967295;
constexpr std::string_view kDigits = "0123456789";

/// From the widest. A header forgets its own opcodes and those of all narrower ones.
constexpr std::array<std::string_view, 5> kSfzScopes{"control", "global", "master", "group", "region"};

/// One that could not be read has no name.
constexpr std::array<std::string_view, 4> kOtherSfzHeaders{"effect", "midi", "sample", ""};

using SfzAlias = std::pair<std::string_view, std::string_view>;
constexpr std::array<SfzAlias, 7> kOldSfzNames{{{"loopmode", "loop_mode"},
                                                {"loopstart", "loop_start"},
                                                {"loopend", "loop_end"},
                                                {"bendup", "bend_up"},
                                                {"offby", "off_by"},
                                                {"pitch", "tune"},
                                                {"gain", "volume"}}};
/// What comes before "cc" in the opcodes that are no modulation.
constexpr std::array<std::string_view, 3> kOtherUsesOfControllers{"lo", "hi", "hd"};

std::string withoutLeadingZeros(std::string_view name) {
  std::string plain;
  for (const char letter : name) {
    const bool afterLoneZero =
        plain.ends_with('0') &&
        (plain.size() == 1 || kDigits.find(plain[plain.size() - 2]) == std::string::npos);
    if (afterLoneZero && kDigits.find(letter) != std::string::npos) {
      plain.pop_back();
    }
    plain += letter;
  }
  return plain;
}

std::string presentNameOf(std::string_view name) {
  const auto* const old = std::ranges::find(kOldSfzNames, name, &SfzAlias::first);
  return std::string(old == kOldSfzNames.end() ? name : old->second);
}

std::string oneNameOf(std::string_view spelt) {
  constexpr std::string_view kByVelocity = "vel2";
  std::string name = withoutLeadingZeros(spelt);
  if (const std::size_t at = name.find(kByVelocity); at != std::string::npos) {
    return name.erase(at, kByVelocity.size()) + "_oncc131";
  }
  const std::size_t digits = name.find_last_not_of(kDigits) + 1;
  const std::string number = name.substr(digits);
  std::string_view target = std::string_view(name).substr(0, digits);
  const auto drop = [&target](std::string_view ending) {
    const bool found = target.ends_with(ending);
    target.remove_suffix(found ? ending.size() : 0);
    return found;
  };
  if (number.empty() || !drop("cc")) {
    return presentNameOf(name);
  }
  if (drop("_curve")) {
    return presentNameOf(target) + "_curvecc" + number;
  }
  if (!drop("_on")) {
    drop("_");
  }
  const bool other = std::ranges::any_of(kOtherUsesOfControllers,
                                         [&](std::string_view use) { return target.ends_with(use); });
  return other ? name : presentNameOf(target) + "_oncc" + number;
}

std::optional<double> numberOfSfzText(std::string text) {
  text.erase(std::min(text.size(), text.find_first_of(" \t")));
  if (isNoteName(text)) {
    return std::round(keyOfPitch(parsePitch(text).value_or(0)));
  }
  std::ranges::replace(text, ',', '.');
  double value = 0;
  const auto result =
      std::from_chars(text.data() + (text.starts_with('+') ? 1 : 0), text.data() + text.size(), value);
  return result.ec == std::errc() && std::isfinite(value)
             ? std::optional(std::clamp(value, -kLargestSfzNumber, kLargestSfzNumber))
             : std::nullopt;
}

std::optional<int> numberAfter(std::string_view prefix, std::string_view name) {
  int number = 0;
  const char* end = name.data() + name.size();
  const auto result = std::from_chars(name.data() + std::min(prefix.size(), name.size()), end, number);
  return name.starts_with(prefix) && result.ec == std::errc() && result.ptr == end ? std::optional(number)
                                                                                   : std::nullopt;
}

/// Every player has these. The first is the usual one.
double standardCurveAt(int index, double value) {
  const double share = std::max(0.0, value / kFullController);
  const std::array curves{share,
                          2 * share - 1,
                          1 - share,
                          1 - 2 * share,
                          share * share,
                          std::sqrt(share),
                          std::sqrt(std::max(0.0, 1 - share))};
  return index < std::ssize(curves) ? curves.at(index) : share;
}

void addCurve(const SfzOpcodes& opcodes, SfzControllers& controllers) {
  constexpr int kHighestCurve = 255;
  std::map<int, double> values = opcodes.numbered("v");
  values.insert({{0, 0}, {kFullController, 1}});
  std::vector<Point> points;
  points.reserve(values.size());
  for (const auto& [at, value] : values) {
    points.push_back({static_cast<double>(at), value});
  }
  controllers.curves[opcodes.whole("curve_index", -1, kHighestCurve, -1)] = Curve(std::move(points));
}

void addSetting(const SfzWord& word, SfzControllers& controllers) {
  const std::string name = withoutLeadingZeros(word.name);
  const std::string text = word.value.value_or("");
  if (const auto controller = numberAfter("label_cc", name)) {
    controllers.labels[*controller] = text;
  }
  for (const auto& [prefix, unit] :
       {std::pair("set_cc", 1.0), {"set_hdcc", kFullController}, {"set_realcc", kFullController}}) {
    if (const auto controller = numberAfter(prefix, name)) {
      controllers.values[*controller] =
          std::clamp(unit * numberOfSfzText(text).value_or(0), 0.0, kFullController);
    }
  }
}

void setOpcode(SfzOpcodes::Scope& scope, const SfzWord& word) {
  if (word.name == "key") {
    scope["lokey"] = scope["hikey"] = scope["pitch_keycenter"] = word;
  } else if (word.name == "sw_last") {
    scope["sw_lolast"] = scope["sw_hilast"] = word;
  } else {
    scope[oneNameOf(word.name)] = word;
  }
}

}  // namespace

double SfzPress::valueOf(int controller) const {
  constexpr int kVelocity = 131;
  constexpr int kKey = 133;
  constexpr int kChance = 135;
  if (controller == kVelocity || controller == controllers->dynamics) {
    return velocity;
  }
  if (controller == kKey || controller == kChance) {
    return controller == kKey ? key : kFullController / 2;
  }
  const auto found = controllers->values.find(controller);
  return found == controllers->values.end() ? 0 : found->second;
}

std::string SfzOpcodes::text(std::string_view name) const {
  for (const auto& scope : std::views::reverse(scopes_)) {
    if (const auto found = scope->find(name); found != scope->end()) {
      return found->second.value.value_or("");
    }
  }
  return "";
}

std::string SfzOpcodes::word(std::string_view name) const {
  const std::string given = text(name);
  return lowerCaseOf(given.substr(0, given.find_first_of(" \t")));
}

std::optional<double> SfzOpcodes::number(std::string_view name) const {
  for (const auto& scope : std::views::reverse(scopes_)) {
    const auto found = scope->find(name);
    if (found == scope->end()) {
      continue;
    }
    const SfzWord& given = found->second;
    if (const std::optional<double> value = numberOfSfzText(given.value.value_or(""))) {
      return value;
    }
    unreadable_->insert(fmt::format("{} ({} must be a number)", given.place, given.name));
  }
  return std::nullopt;
}

int SfzOpcodes::whole(std::string_view name, int low, int high, int otherwise) const {
  return static_cast<int>(std::clamp<double>(number(name).value_or(otherwise), low, high));
}

std::set<std::string> SfzOpcodes::namesFrom(std::string_view prefix) const {
  std::set<std::string> names;
  for (const auto& scope : scopes_) {
    for (auto entry = scope->lower_bound(prefix); entry != scope->end() && entry->first.starts_with(prefix);
         ++entry) {
      names.insert(entry->first);
    }
  }
  return names;
}

std::map<int, double> SfzOpcodes::numbered(std::string_view prefix) const {
  std::map<int, double> values;
  for (const std::string& name : namesFrom(prefix)) {
    const std::optional<int> index = numberAfter(prefix, name);
    if (const std::optional<double> value = index ? number(name) : std::nullopt; index && value) {
      values[*index] = *value;
    }
  }
  return values;
}

std::vector<double> SfzOpcodes::modulationsOf(const std::string& name, const SfzPress& press) const {
  constexpr int kHighestCurve = 255;
  std::vector<double> all;
  for (const auto& [controller, depth] : numbered(name + "_oncc")) {
    const int index = whole(fmt::format("{}_curvecc{}", name, controller), 0, kHighestCurve, 0);
    const auto own = press.controllers->curves.find(index);
    const double value = press.valueOf(controller);
    all.push_back(depth * (own == press.controllers->curves.end() ? standardCurveAt(index, value)
                                                                  : own->second.valueAt(value)));
  }
  return all;
}

double SfzOpcodes::modulated(const std::string& name, const SfzPress& press, double otherwise) const {
  const std::vector<double> added = modulationsOf(name, press);
  return std::reduce(added.begin(), added.end(), number(name).value_or(otherwise));
}

SfzRegions regionsOfWords(const std::vector<SfzWord>& words, std::set<std::string>& unreadable) {
  const auto emptyScope = [] { return std::make_shared<SfzOpcodes::Scope>(); };
  SfzOpcodes::Scopes none;
  std::ranges::fill(none, emptyScope());
  SfzRegions file;
  std::vector<SfzOpcodes> curves;
  SfzOpcodes::Scopes scopes = none;
  std::shared_ptr<SfzOpcodes::Scope> open = scopes[1] = emptyScope();
  for (const SfzWord& word : words) {
    if (word.value) {
      setOpcode(*open, word);
      addSetting(word, file.controllers);
      continue;
    }
    open = emptyScope();
    if (const std::size_t level = std::ranges::find(kSfzScopes, word.name) - kSfzScopes.begin();
        level < scopes.size()) {
      // A later <control> sets the path of the regions after it, and leaves the groups alone.
      std::fill(scopes.begin() + level, level == 0 ? scopes.begin() + 1 : scopes.end(), none.front());
      scopes.at(level) = open;
    }
    if (word.name == "region") {
      file.regions.emplace_back(scopes, unreadable);
    } else if (word.name == "curve") {
      curves.emplace_back(SfzOpcodes::Scopes{none[0], none[0], none[0], none[0], open}, unreadable);
    } else if (std::ranges::count(kSfzScopes, word.name) + std::ranges::count(kOtherSfzHeaders, word.name) ==
               0) {
      unreadable.insert(fmt::format("{} (<{}> is no header)", word.place, word.name));
    }
    file.hasEffects = file.hasEffects || word.name == "effect";
  }
  for (const SfzOpcodes& curve : curves) {
    addCurve(curve, file.controllers);
  }
  return file;
}

}  // namespace wavematch
