#pragma once

#include "core/io/sfz/sfz_opcodes.h"
#include "core/io/sfz/sfz_reader.h"

/// When one region sounds, and how.
namespace wavematch {

/// Empty if it has none.
Path sampleOf(const SfzOpcodes& region);

/// A cross-fade between keys counts as a cut in its middle.
IntegerRange keysOf(const SfzOpcodes& region);
/// As the controller of the dynamics narrows them.
IntegerRange velocitiesOf(const SfzOpcodes& region, const SfzControllers& controllers);
/// Those that it was recorded for, if our own export has said so: `region_label=v43-85`.
std::optional<VelocityRange> labelledVelocitiesOf(const SfzOpcodes& region);
std::optional<IntegerRange> keySwitchesOf(const SfzOpcodes& region);

bool isReleaseSample(const SfzOpcodes& region);
/// What it waits for besides a key or its release, its switch and its controllers: "pressure". Empty if
/// nothing.
std::string awaitedBy(const SfzOpcodes& region);
/// The same for a controller that does not stand within its range.
std::string awaitedControllerOf(const SfzOpcodes& region, const SfzControllers& controllers);

/// The controllers that cross-fade it, that gate it, and that set its level.
std::set<int> fadingControllersOf(const SfzOpcodes& region);
std::set<int> gatingControllersOf(const SfzOpcodes& region);
std::set<int> swellingControllersOf(const SfzOpcodes& region);

/// Of its volumes, amplitudes and controllers. If it is `unmuted`, a controller that silences it is passed
/// over.
double gainOf(const SfzOpcodes& region, const SfzPress& press, bool unmuted);
/// Of its cross-fades between dynamics, with 0.5 in their middle.
double shareInCrossFadeOf(const SfzOpcodes& region, const SfzPress& press);
/// Of its velocity curve.
double responseOf(const SfzOpcodes& region, const SfzPress& press);

/// By how many semitones its sample is played higher than it was recorded.
double transpositionOf(const SfzOpcodes& region, const SfzPress& press);
bool followsKeys(const SfzOpcodes& region);
std::optional<int> keyCentreOf(const SfzOpcodes& region);

/// With no gain and at its own speed.
SampleVoice voiceOf(const SfzOpcodes& region, const SfzPress& press);
AmpEnvelope envelopeOf(const SfzOpcodes& region, const SfzPress& press);
SfzLoop loopOf(const SfzOpcodes& region);

}  // namespace wavematch
