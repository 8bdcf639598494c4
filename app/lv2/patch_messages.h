#pragma once

#include <lv2/atom/forge.h>

#include <algorithm>
#include <optional>
#include <string_view>

#include "app/lv2/host.h"

namespace wavematch::plugin::lv2 {

/// The longest path, with its closing zero.
inline constexpr std::size_t kPathRoom = 4096;

struct ChosenFile {
  SoundSlot slot = SoundSlot::First;
  std::string_view path;
};

/// Reads and writes the messages about the files. It never allocates.
class PatchMessages {
 public:
  explicit PatchMessages(const Host& host);

  /// What a well-formed `patch:Set` for either file says.
  std::optional<ChosenFile> chosenFileIn(const LV2_Atom& message) const;
  bool isQuestion(const LV2_Atom& message) const;

  /// Empties the host's buffer, which may be null, for this block's replies.
  void beginReplies(LV2_Atom_Sequence* buffer);
  /// Each returns false if there was no room.
  bool tellFile(SoundSlot slot, std::string_view path);
  bool tellOfChange();

 private:
  const LV2_Atom_Object* objectIn(const LV2_Atom& message, LV2_URID type) const;
  static const LV2_Atom* valueIn(const LV2_Atom_Object& object, LV2_URID key, LV2_URID type);
  bool hasRoomFor(std::size_t bytes) const;

  Urids urids_;
  LV2_Atom_Forge forge_{};
  LV2_Atom_Forge_Frame sequence_{};
};

/// Calls `visit` with each item of a list of events or properties that lies wholly within `bytes`.
template <typename Item, typename Visit>
void forEachAtomIn(std::string_view bytes, LV2_Atom Item::* atom, Visit visit) {
  while (bytes.size() >= sizeof(Item)) {
    const auto& item = *reinterpret_cast<const Item*>(bytes.data());
    const std::size_t size = sizeof(Item) + (item.*atom).size;
    if (size > bytes.size()) {
      return;
    }
    visit(item);
    constexpr std::size_t kAlignment = 8;
    bytes.remove_prefix(std::min(bytes.size(), (size + kAlignment - 1) / kAlignment * kAlignment));
  }
}

/// What follows an atom's header, but for its first `skipped` bytes.
inline std::string_view bodyOf(const LV2_Atom& atom, std::size_t skipped = 0) {
  return std::string_view(reinterpret_cast<const char*>(&atom + 1), atom.size)
      .substr(std::min<std::size_t>(skipped, atom.size));
}

}  // namespace wavematch::plugin::lv2
