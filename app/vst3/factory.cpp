#include <travesty/factory.h>

#include "app/vst3/component.h"

namespace wavematch::plugin::vst3 {
namespace {

/// Songs depend on it.
constexpr std::array<std::uint8_t, sizeof(v3_tuid)> kClassId =
    V3_ID(0x57617665U, 0x6D617463U, 0x68A43E71U, 0x9C52D0B6U);
constexpr std::int32_t kManyInstances = 0x7FFFFFFF;
constexpr std::int32_t kUnicode = 0x10;

v3_result describeFactory(v3_factory_info* info) {
  *info = {};
  copyText(kVendor, std::span(info->vendor));
  info->flags = kUnicode;
  return V3_OK;
}

/// Each version of VST3 has added to the description.
template <typename Info>
v3_result describeClass(std::int32_t index, Info* info) {
  *info = {};
  std::ranges::copy(kClassId, std::begin(info->class_id));
  info->cardinality = kManyInstances;
  copyText("Audio Module Class", std::span(info->category));
  copyText(kPluginName, std::span(info->name));
  if constexpr (!std::is_same_v<Info, v3_class_info>) {
    copyText("Instrument|Synth", std::span(info->sub_categories));
    copyText(kVendor, std::span(info->vendor));
    copyText(WAVEMATCH_VERSION, std::span(info->version));
    copyText("VST 3.7.4", std::span(info->sdk_version));
  }
  return index == 0 ? v3_result{V3_OK} : kInvalidArgument;
}

v3_result createInstance(Id classId, Id id, void** instance) {
  *instance = nullptr;
  if (!v3_tuid_match(classId, kClassId.data())) {
    return kNoInterface;
  }
  Component* component = std::make_unique<Component>().release();
  const v3_result result = component->query(id, instance);
  component->release();
  return result;
}

constexpr v3_plugin_factory_cpp kFactoryTable{
    kUnknown,
    {.get_factory_info = Entry<describeFactory>::call,
     .num_classes = kAlways<std::int32_t{1}>,
     .get_class_info = Entry<describeClass<v3_class_info>>::call,
     .create_instance = Entry<createInstance>::call},
    {.get_class_info_2 = Entry<describeClass<v3_class_info_2>>::call},
    {.get_class_info_utf16 = Entry<describeClass<v3_class_info_3>>::call, .set_host_context = kAccepts}};

class Factory : public Object {
 public:
  Interface* factory() { return &factory_; }

 protected:
  Interface* interfaceFor(Id id) override {
    return choose(id, {&factory_}, {v3_plugin_factory_iid, v3_plugin_factory_2_iid});
  }

 private:
  Interface factory_{&kFactoryTable, v3_plugin_factory_3_iid, this, this};
};

}  // namespace
}  // namespace wavematch::plugin::vst3

// NOLINTBEGIN(readability-identifier-naming): VST3's names.
extern "C" {

void* GetPluginFactory() {
  using namespace wavematch::plugin;
  return orElse<void*>(nullptr, [] { return std::make_unique<vst3::Factory>().release()->factory(); });
}

bool ModuleEntry(void* /*library*/) {
  return true;
}

bool ModuleExit() {
  return true;
}
}
// NOLINTEND(readability-identifier-naming)
