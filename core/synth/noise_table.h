#pragma once

#include <memory>

#include "core/model/note.h"
#include "core/synth/kernels.h"

namespace wavematch {

/// How much of each shaped band's noise is made ahead.
enum class NoiseLoops : std::uint8_t {
  Long,   ///< The model's own noise, which takes some 10 MB a note.
  Brief,  ///< An eighth of that, read from ever new places: other samples of the same spectrum.
};

/// One band's endless noise, with an RMS of 1: a loop of random phases, a function of time alone. Its
/// own chance swells are evened out, so that the level curve is what is heard.
struct NoiseTable {
  Seconds period = 1;        ///< A second or two. It differs from band to band, so the whole never repeats.
  std::vector<float> knots;  ///< Of a B-spline, with one more before the loop and two after.

  kernels::TableView view() const { return {knots.data(), std::ssize(knots) - 3, kernels::TableKind::Knots}; }
};

/// The same on every machine and at every rate. Recent tables are kept, so asking again costs nothing.
std::shared_ptr<const NoiseTable> noiseTable(std::uint32_t seed, Hertz low, Hertz high);

}  // namespace wavematch
