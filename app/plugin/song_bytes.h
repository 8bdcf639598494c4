#pragma once

#include "app/plugin/engine.h"

/// The state of the CLAP and VST3 plug-ins, as docs/file-format.md describes it.
namespace wavematch::plugin {

struct SavedSong {
  ControlValues controls{};
  Engine::State engine{};
};

/// A host's stream is read no further. It is room for two sounds.
inline constexpr std::size_t kLargestSongBytes = 2'100'000'000;

std::string packSong(const SavedSong& song);
/// Whatever follows the song is ignored. Throws std::invalid_argument with the cause.
SavedSong unpackSong(std::string_view bytes);

}  // namespace wavematch::plugin
