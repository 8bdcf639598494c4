#include "app/vst3/com.h"

namespace wavematch::plugin::vst3 {

v3_result Object::query(Id id, void** found) {
  *found = interfaceFor(id);
  if (*found == nullptr) {
    return kNoInterface;
  }
  addRef();
  return V3_OK;
}

std::uint32_t Object::release() {
  const std::uint32_t left = --references_;
  if (left == 0) {
    delete this;
  }
  return left;
}

Interface* Object::choose(Id id, std::initializer_list<Interface*> interfaces,
                          std::initializer_list<Id> bases) {
  const auto isAsked = [id](Id other) { return v3_tuid_match(id, other); };
  if (isAsked(v3_funknown_iid) || std::ranges::any_of(bases, isAsked)) {
    return *interfaces.begin();
  }
  const auto* found = std::ranges::find_if(interfaces, isAsked, &Interface::id);
  return found != interfaces.end() ? *found : nullptr;
}

}  // namespace wavematch::plugin::vst3
