#pragma once

#include <fmt/format.h>

#include <limits>
#include <nlohmann/json.hpp>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "core/dsp/units.h"

/// Reading our JSON files, with errors that say where. All failures are std::invalid_argument.
namespace wavematch {

inline constexpr int kDeepestNesting = 32;
/// Of lists and objects, which is about one a point.
inline constexpr Index kMostJsonLists = 2'100'000;

/// A file's text as UTF-8, from UTF-8 or from UTF-16 of either byte order, without a byte-order mark.
std::string utf8Of(std::string_view bytes);

/// Most files do not, and so need no copy.
bool needsConverting(std::string_view bytes);

/// Parses a file whose "format" is `format` and whose "version" is at most `newest`. `kind` names such a
/// file in errors. What is too deep or too large is refused before any of it is stored.
nlohmann::json parseDocument(std::string_view bytes, std::string_view format, int newest,
                             std::string_view kind);

/// A value of the file that knows its own place, so that an error can say where it is.
class Field {
 public:
  Field(const nlohmann::json& value, std::string place) : value_(&value), place_(std::move(place)) {}

  [[noreturn]] void fail(std::string_view cause) const {
    throw std::invalid_argument(fmt::format("\"{}\" {}", place_, cause));
  }

  std::optional<Field> find(const std::string& key) const {
    if (!value_->is_object()) {
      fail("must be an object");
    }
    const auto found = value_->find(key);
    return found == value_->end() || found->is_null() ? std::nullopt
                                                      : std::optional(Field(*found, placeOf(key)));
  }

  Field operator[](const std::string& key) const {
    if (auto field = find(key)) {
      return *field;
    }
    Field(*value_, placeOf(key)).fail("is missing");
  }

  template <typename Read>
  auto list(Read read) const {
    if (!value_->is_array()) {
      fail("must be a list");
    }
    std::vector<decltype(read(*this))> items;
    for (const nlohmann::json& item : *value_) {
      items.push_back(read(Field(item, fmt::format("{}[{}]", place_, items.size()))));
    }
    return items;
  }

  double number() const {
    if (!value_->is_number()) {
      fail("must be a number");
    }
    return value_->get<double>();
  }

  template <typename Integer>
  Integer whole() const {
    const double value = number();
    if (value != std::floor(value) || value < 0) {
      fail("must be a whole number, not under zero");
    }
    if (value > std::min<double>(std::numeric_limits<Integer>::max(), 1e15)) {
      fail("is too large");
    }
    return static_cast<Integer>(value);
  }

  template <typename Pair>
  Pair pair() const {
    if (!value_->is_array() || value_->size() != 2 || !value_->front().is_number() ||
        !value_->back().is_number()) {
      fail("must be a pair of numbers");
    }
    return {value_->front().get<double>(), value_->back().get<double>()};
  }

  bool truth() const {
    if (!value_->is_boolean()) {
      fail("must be true or false");
    }
    return value_->get<bool>();
  }

  bool isText() const { return value_->is_string(); }

  std::string text() const {
    if (!isText()) {
      fail("must be text");
    }
    return value_->get<std::string>();
  }

 private:
  std::string placeOf(const std::string& key) const { return place_.empty() ? key : place_ + "." + key; }

  const nlohmann::json* value_;
  std::string place_;
};

}  // namespace wavematch
