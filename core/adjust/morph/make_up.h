#pragma once

#include <optional>

#include "core/adjust/morph/amount.h"
#include "core/adjust/vibrato.h"

/// Keeping a morph as loud as it should be. Gains are in nepers, and there is none where `reach` is 0.
namespace wavematch {

/// Two spectra that are mixed in decibels lose power, as each one's peaks meet the other's valleys. This is
/// the gain that takes the layers from their `powers` to the `wanted` nepers. There is none if it would not
/// be heard.
std::optional<Trace> makeUpOf(const Trace& powers, const Trace& wanted, const Amount& reach, double floor);

Note withLayersRaised(Note note, const Trace& nepers, const Amount& reach);

/// The mean square of a note over a moment, as the ear takes it.
Trace heardPowersOf(const Note& note, const Trace& layerPowers);

/// Where one note falls as the other rises, the level between them is under both. This is the gain that lifts
/// the morph's `heard` powers to the `lower` of the two notes'. There is none if it never dips.
std::optional<Trace> liftOf(const Trace& heard, const Trace& lower, const Amount& reach);

}  // namespace wavematch
