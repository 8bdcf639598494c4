#include "core/workflow/point_values.h"

#include <charconv>

#include "core/dsp/text.h"
#include "core/model/edits/easing.h"
#include "core/model/pitch_name.h"

namespace wavematch {
namespace {

constexpr Hertz kLowestTypedPitch = 10;
constexpr double kLargestTypedCount = 1e8;

/// A number and what follows it, in lower case and without spaces.
struct Measurement {
  double number = 0;
  std::string unit;

  bool isIn(std::initializer_list<std::string_view> units) const {
    return std::ranges::count(units, unit) > 0;
  }
};

std::optional<Measurement> measurementIn(std::string_view typed) {
  std::string text = lowerCaseOf(typed);
  for (const auto& [from, to] : std::initializer_list<std::pair<std::string_view, std::string_view>>{
           {"−", "-"}, {"–", "-"}, {",", "."}, {"∞", "inf"}, {"×", "x"}, {"\u00a0", ""}, {" ", ""}}) {
    for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at)) {
      text.replace(at, from.size(), to);
    }
  }
  if (text.starts_with('x')) {
    std::ranges::rotate(text, text.begin() + 1);
  }
  const std::string_view rest =
      std::string_view(text).substr(text.starts_with('+') && !text.starts_with("+-") ? 1 : 0);
  double number = 0;
  const auto [end, error] =
      std::from_chars(std::to_address(rest.begin()), std::to_address(rest.end()), number);
  if (error != std::errc() || std::isnan(number)) {
    return std::nullopt;
  }
  return Measurement{number, std::string(end, std::to_address(rest.end()))};
}

std::optional<Decibels> levelOf(const Measurement& typed) {
  if (typed.isIn({"", "db"})) {
    return typed.number;
  }
  if (typed.isIn({"x", "%"}) && typed.number >= 0) {
    return 20 * std::log10(typed.isIn({"%"}) ? typed.number / 100 : typed.number);
  }
  return std::nullopt;
}

std::optional<Hertz> pitchOf(const Measurement& typed, Hertz reference) {
  if (typed.isIn({"", "hz", "khz"})) {
    return typed.number * (typed.isIn({"khz"}) ? 1000 : 1);
  }
  if (typed.isIn({"¢", "c", "ct", "cent", "cents"})) {
    return reference * ratioOfCents(typed.number);
  }
  return std::nullopt;
}

std::optional<Radians> phaseOf(const Measurement& typed) {
  if (typed.isIn({"°", "deg", "degrees"})) {
    return typed.number * kTwoPi / 360;
  }
  return typed.isIn({"", "rad", "radians"}) ? std::optional(typed.number) : std::nullopt;
}

std::optional<double> ifWithin(std::optional<double> value, double low, double high) {
  return value && *value >= low && *value <= high ? value : std::nullopt;
}

/// The frequency point that ends the stretch for which `id` stands.
Index endOfStretch(PointId id) {
  return std::max<Index>(1, id.index);
}

}  // namespace

PointQuantity quantityOf(const Note& note, PointId id) {
  if (id.curve != CurveId::Frequency) {
    return isPhaseCurve(id.curve) ? PointQuantity::Phase : PointQuantity::Level;
  }
  if (note.frequency.size() < 2) {
    return PointQuantity::Count;
  }
  return id.index == 0 ? PointQuantity::PitchAfter : PointQuantity::PitchBefore;
}

double quantityAt(const Note& note, PointId id) {
  const PointQuantity quantity = quantityOf(note, id);
  if (quantity == PointQuantity::PitchBefore || quantity == PointQuantity::PitchAfter) {
    const Point from = note.frequency[endOfStretch(id) - 1];
    const Point to = note.frequency[endOfStretch(id)];
    return (to.value - from.value) / (to.time - from.time);
  }
  const double value = pointOf(note, id).value;
  return quantity == PointQuantity::Level ? 20 * std::log10(value) : value;
}

Insertion withQuantityAt(const Note& note, PointId id, double value) {
  const PointQuantity quantity = quantityOf(note, id);
  if (quantity == PointQuantity::PitchBefore || quantity == PointQuantity::PitchAfter) {
    const Index last = endOfStretch(id);
    const Seconds length = note.frequency[last].time - note.frequency[last - 1].time;
    const Cycles extra = (value - quantityAt(note, id)) * length;
    Insertion retuned = withStretchRetunedEvenly(note, last, extra);
    if (id.index == 0) {
      // The first point gives way itself, so that the rest of the wave stays where it is.
      const Cycles shift = pointOf(retuned.note, retuned.point).value - note.frequency[last].value;
      retuned.note.frequency =
          mapped(retuned.note.frequency, [shift](Cycles cycles) { return cycles - shift; });
      retuned.point = id;
    }
    return retuned;
  }
  return {withPointValue(note, id, quantity == PointQuantity::Level ? gainOfDecibels(value) : value), id};
}

std::optional<double> parseQuantity(std::string_view text, const Note& note, PointId id) {
  const std::optional<Measurement> typed = measurementIn(text);
  switch (quantityOf(note, id)) {
    case PointQuantity::Level:
      return ifWithin(typed ? levelOf(*typed) : std::nullopt, -std::numeric_limits<double>::infinity(),
                      decibelsOfGain(kHighestGain));
    case PointQuantity::PitchBefore:
    case PointQuantity::PitchAfter:
      return ifWithin(typed ? pitchOf(*typed, note.cycle.frequency) : parsePitch(text), kLowestTypedPitch,
                      note.sampleRate / 2.0);
    case PointQuantity::Count:
      return ifWithin(typed && typed->isIn({"", "cycles"}) ? std::optional(typed->number) : std::nullopt,
                      -kLargestTypedCount, kLargestTypedCount);
    case PointQuantity::Phase:
      return ifWithin(typed ? phaseOf(*typed) : std::nullopt, -kLargestTypedCount, kLargestTypedCount);
  }
  return std::nullopt;
}

std::optional<Seconds> parseTime(std::string_view text) {
  const std::optional<Measurement> typed = measurementIn(text);
  if (!typed || !typed->isIn({"", "s", "ms"})) {
    return std::nullopt;
  }
  return ifWithin(typed->number / (typed->isIn({"ms"}) ? 1000 : 1), 0, std::numeric_limits<double>::max());
}

}  // namespace wavematch
