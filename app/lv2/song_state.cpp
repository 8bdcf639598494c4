#include "app/lv2/song_state.h"

#include <cstdlib>

namespace wavematch::plugin::lv2 {
namespace {

constexpr std::uint32_t kPlainData = LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE;

/// The path as the song has it, or the other way round, by the `direction` that is chosen.
template <typename Direction>
std::string mappedPath(const std::string& path, Direction LV2_State_Map_Path::* direction,
                       const LV2_Feature* const* features) {
  const auto* mapper = static_cast<const LV2_State_Map_Path*>(featureOf(features, LV2_STATE__mapPath));
  const auto* freer = static_cast<const LV2_State_Free_Path*>(featureOf(features, LV2_STATE__freePath));
  const auto giveBack = [freer](char* text) {
    freer != nullptr ? freer->free_path(freer->handle, text) : std::free(text);
  };
  const std::unique_ptr<char, decltype(giveBack)> mapped(
      mapper != nullptr ? (mapper->*direction)(mapper->handle, path.c_str()) : nullptr, giveBack);
  return mapped ? mapped.get() : path;
}

std::string_view beforeZero(std::string_view bytes) {
  return bytes.substr(0, bytes.find('\0'));
}

}  // namespace

LV2_State_Status saveState(const Engine::State& state, const Urids& urids, LV2_State_Store_Function store,
                           LV2_State_Handle handle, const LV2_Feature* const* features) {
  LV2_State_Status status = LV2_STATE_SUCCESS;
  const auto keep = [&](LV2_URID key, std::string_view bytes, LV2_URID type) {
    const LV2_State_Status stored = store(handle, key, bytes.data(), bytes.size(), type, kPlainData);
    status = status == LV2_STATE_SUCCESS ? stored : status;
  };
  for (const SoundSlot slot : kSoundSlots) {
    const StoredSound& sound = state.sounds[slot];
    if (!sound.file.empty()) {
      const std::string path = mappedPath(sound.file, &LV2_State_Map_Path::abstract_path, features);
      // A host that cannot keep the path still gets the sound.
      store(handle, urids.file[slot], path.c_str(), path.size() + 1, urids.atomPath, kPlainData);
    }
    if (sound.text) {
      keep(urids.sound[slot], *sound.text, sound.textType != 0 ? sound.textType : urids.atomChunk);
    }
  }
  if (!state.setup.empty()) {
    keep(urids.midiSetup, state.setup + '\0', urids.atomString);
  }
  return status;
}

Engine::State retrieveState(const Urids& urids, LV2_State_Retrieve_Function retrieve, LV2_State_Handle handle,
                            const LV2_Feature* const* features) {
  const auto valueOf = [&](LV2_URID key) {
    std::size_t size = 0;
    std::uint32_t type = 0;
    std::uint32_t flags = 0;
    const auto* bytes = static_cast<const char*>(retrieve(handle, key, &size, &type, &flags));
    return std::pair(bytes != nullptr ? std::string_view(bytes, size) : std::string_view(), type);
  };
  Engine::State state{.setup = std::string(beforeZero(valueOf(urids.midiSetup).first))};
  for (const SoundSlot slot : kSoundSlots) {
    StoredSound& sound = state.sounds[slot];
    if (const auto [path, type] = valueOf(urids.file[slot]);
        !beforeZero(path).empty() && type == urids.atomPath) {
      const Path link =
          mappedPath(std::string(beforeZero(path)), &LV2_State_Map_Path::absolute_path, features);
      // The host's link may go with this version of the song, and Reload is meant for the file behind it.
      std::error_code lost;
      const Path file = std::filesystem::canonical(link, lost);
      sound.file = lost ? link : file;
    }
    if (const auto [text, type] = valueOf(urids.sound[slot]); !text.empty()) {
      sound.textType = type;
      sound.text = std::make_shared<const std::string>(text);
    }
  }
  return state;
}

}  // namespace wavematch::plugin::lv2
