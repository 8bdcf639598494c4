#pragma once

#include <nlohmann/json_fwd.hpp>

#include "core/analysis/measures/measures.h"
#include "core/analysis/measures/pitch_gap.h"
#include "core/io/audio/audio_reader.h"
#include "core/io/audio/wav_writer.h"

/// What commands share in talking to the user. Results go to standard output, all else to standard error.
namespace wavematch::cli {

using Json = nlohmann::ordered_json;

void printError(std::string_view message);
void printWarning(std::string_view message);
void printLeftOut(const std::vector<std::string>& reasons);
void printJson(const Json& json);

/// Reads audio and prints its warnings.
AudioFile readAndWarn(const Path& path, Channel channel = std::nullopt);

std::string clippingWarning(const Path& path, const Sound& sound);

/// Writes a WAV, and warns if it clips.
void writeAndWarn(const Path& path, const Sound& sound, SampleFormat format);

/// Under the names that scripts rely on.
Json jsonOf(const Measures& measures, std::optional<Decibels> fineError,
            const std::optional<PitchGap>& pitchGap);

}  // namespace wavematch::cli
