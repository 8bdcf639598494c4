#pragma once

#include <array>
#include <map>
#include <memory>
#include <set>

#include "core/io/sfz/sfz_text.h"
#include "core/model/curve.h"

namespace wavematch {

/// The controllers as they stand when a file has just been loaded.
struct SfzControllers {
  std::map<int, double> values{{7, 100}, {10, 64}, {11, 127}};  ///< From 0 to 127. The others are at 0.
  std::map<int, std::string> labels{};
  std::map<int, Curve> curves{};  ///< The file's own, over a controller's value.
  std::optional<int> dynamics{};  ///< One that swells the sound, and is moved along with the velocity.
};

struct SfzPress {
  const SfzControllers* controllers = nullptr;
  int key = 60;
  int velocity = 127;

  /// From 0 to 127. Those beyond MIDI's stand for the key, the velocity and the like.
  double valueOf(int controller) const;
};

/// A region's opcodes, with all that it inherits. Each is known by one name, however it was spelt:
/// `gain_cc07` is `volume_oncc7`.
class SfzOpcodes {
 public:
  using Scope = std::map<std::string, SfzWord, std::less<>>;
  /// Those of `<control>`, `<global>`, `<master>`, `<group>` and `<region>`.
  using Scopes = std::array<std::shared_ptr<Scope>, 5>;

  /// `unreadable` is told of each value that should be a number and is none. It must outlive this.
  SfzOpcodes(Scopes scopes, std::set<std::string>& unreadable)
      : scopes_(std::move(scopes)), unreadable_(&unreadable) {}

  std::string text(std::string_view name) const;
  /// The same in lower case.
  std::string word(std::string_view name) const;
  /// A key may be given by its name.
  std::optional<double> number(std::string_view name) const;
  int whole(std::string_view name, int low, int high, int otherwise) const;
  std::set<std::string> namesFrom(std::string_view prefix) const;
  /// The opcodes that are `prefix` and a number, by that number.
  std::map<int, double> numbered(std::string_view prefix) const;

  /// What each controller adds to an opcode, or for an amplitude what it multiplies it by.
  std::vector<double> modulationsOf(const std::string& name, const SfzPress& press) const;
  /// With all that the controllers add.
  double modulated(const std::string& name, const SfzPress& press, double otherwise = 0) const;

 private:
  Scopes scopes_;
  std::set<std::string>* unreadable_;
};

struct SfzRegions {
  std::vector<SfzOpcodes> regions{};
  SfzControllers controllers{};
  bool hasEffects = false;
};

SfzRegions regionsOfWords(const std::vector<SfzWord>& words, std::set<std::string>& unreadable);

}  // namespace wavematch
