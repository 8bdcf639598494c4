#pragma once

#include "app/plugin/engine.h"

/// The state of the CLAP and VST3 plug-ins, as docs/file-format.md describes it.
namespace wavematch::plugin {

struct SavedSong {
  ControlValues controls{};
  Engine::State engine{};
};

std::string packSong(const SavedSong& song);
/// Whatever follows the song is ignored. Throws std::invalid_argument with the cause.
SavedSong unpackSong(std::string_view bytes);

// A host's stream may move fewer bytes than it is asked to. Each function says how many it has moved.

/// Returns whether all were written.
bool writeSong(std::string_view bytes, const std::function<std::int64_t(std::string_view)>& write);
/// Until the stream ends or fails.
std::string readSong(const std::function<std::int64_t(std::span<char>)>& read);

}  // namespace wavematch::plugin
