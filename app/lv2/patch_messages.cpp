#include "app/lv2/patch_messages.h"

namespace wavematch::plugin::lv2 {
namespace {

constexpr std::size_t kRoomOfMessage = 96;  // Without its path.

}  // namespace

PatchMessages::PatchMessages(const Host& host) : urids_(host.urids) {
  lv2_atom_forge_init(&forge_, host.map);
}

const LV2_Atom_Object* PatchMessages::objectIn(const LV2_Atom& message, LV2_URID type) const {
  const auto* object = reinterpret_cast<const LV2_Atom_Object*>(&message);
  return lv2_atom_forge_is_object_type(&forge_, message.type) && message.size >= sizeof object->body &&
                 object->body.otype == type
             ? object
             : nullptr;
}

const LV2_Atom* PatchMessages::valueIn(const LV2_Atom_Object& object, LV2_URID key, LV2_URID type) {
  const LV2_Atom* found = nullptr;
  forEachAtomIn(bodyOf(object.atom, sizeof object.body), &LV2_Atom_Property_Body::value,
                [&](const LV2_Atom_Property_Body& property) {
                  found = property.key == key && property.value.type == type ? &property.value : found;
                });
  return found;
}

std::optional<ChosenFile> PatchMessages::chosenFileIn(const LV2_Atom& message) const {
  const LV2_Atom_Object* object = objectIn(message, urids_.patchSet);
  const LV2_Atom* property =
      object != nullptr ? valueIn(*object, urids_.patchProperty, urids_.atomUrid) : nullptr;
  const LV2_Atom* value = object != nullptr ? valueIn(*object, urids_.patchValue, urids_.atomPath) : nullptr;
  if (property == nullptr || value == nullptr || property->size != sizeof(LV2_URID)) {
    return std::nullopt;
  }
  for (const SoundSlot slot : kSoundSlots) {
    if (reinterpret_cast<const LV2_Atom_URID*>(property)->body == urids_.file[slot]) {
      return ChosenFile{slot, bodyOf(*value).substr(0, bodyOf(*value).find('\0'))};
    }
  }
  return std::nullopt;
}

bool PatchMessages::isQuestion(const LV2_Atom& message) const {
  return objectIn(message, urids_.patchGet) != nullptr;
}

void PatchMessages::beginReplies(LV2_Atom_Sequence* buffer) {
  lv2_atom_forge_set_buffer(&forge_, reinterpret_cast<std::uint8_t*>(buffer),
                            buffer != nullptr ? buffer->atom.size : 0);
  if (forge_.size >= sizeof(LV2_Atom_Sequence)) {
    lv2_atom_forge_sequence_head(&forge_, &sequence_, 0);
  }
}

bool PatchMessages::hasRoomFor(std::size_t bytes) const {
  return forge_.offset + kRoomOfMessage + bytes <= forge_.size;
}

bool PatchMessages::tellFile(SoundSlot slot, std::string_view path) {
  if (!hasRoomFor(path.size())) {
    return false;
  }
  LV2_Atom_Forge_Frame object{};
  lv2_atom_forge_frame_time(&forge_, 0);
  lv2_atom_forge_object(&forge_, &object, 0, urids_.patchSet);
  lv2_atom_forge_key(&forge_, urids_.patchProperty);
  lv2_atom_forge_urid(&forge_, urids_.file[slot]);
  lv2_atom_forge_key(&forge_, urids_.patchValue);
  lv2_atom_forge_path(&forge_, path.data(), path.size());
  lv2_atom_forge_pop(&forge_, &object);
  return true;
}

bool PatchMessages::tellOfChange() {
  if (!hasRoomFor(0)) {
    return false;
  }
  LV2_Atom_Forge_Frame object{};
  lv2_atom_forge_frame_time(&forge_, 0);
  lv2_atom_forge_object(&forge_, &object, 0, urids_.stateChanged);
  lv2_atom_forge_pop(&forge_, &object);
  return true;
}

}  // namespace wavematch::plugin::lv2
