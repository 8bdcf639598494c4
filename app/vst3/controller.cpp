#include "app/vst3/controller.h"

#include "app/vst3/view.h"

namespace wavematch::plugin::vst3 {
namespace {

constexpr std::size_t kTextRoom = std::extent_v<v3_str_128>;
constexpr int kMidiFull = 127;

std::int32_t countParameters() {
  return static_cast<std::int32_t>(allParameters().size()) + MidiParameter::kCount;
}

v3_result describe(std::int32_t index, v3_param_info* info) {
  if (index < 0 || index >= countParameters()) {
    return kInvalidArgument;
  }
  *info = {};
  std::string name;
  if (const Index controls = std::ssize(allParameters()); index < controls) {
    // The unit is in the text of each value, since "As in the file" has none.
    const Parameter& parameter = allParameters()[index];
    name = parameter.name;
    info->param_id = parameter.number();
    info->step_count =
        parameter.scale == Scale::Steps ? static_cast<std::int32_t>(parameter.high - parameter.low) : 0;
    info->default_normalised_value = parameter.shareOf(0);
    info->flags = V3_PARAM_CAN_AUTOMATE | (parameter.isList() ? V3_PARAM_IS_LIST : 0);
  } else {
    const MidiParameter midi = MidiParameter::at(static_cast<int>(index - controls));
    name = midi.name();
    info->param_id = midi.id();
    info->default_normalised_value = midi.defaultValue();
    info->flags = V3_PARAM_IS_HIDDEN;
  }
  copyText(name, std::span(info->title));
  copyText(name, std::span(info->short_title));
  return V3_OK;
}

v3_result formatValue(v3_param_id id, double normalised, std::int16_t* text) {
  const Parameter* parameter = findParameter(id);
  if (parameter == nullptr && !MidiParameter::withId(id)) {
    return kInvalidArgument;
  }
  copyText(parameter != nullptr ? parameter->textOf(parameter->valueAt(normalised))
                                : std::to_string(sevenBitsOf(normalised)),
           std::span(text, kTextRoom));
  return V3_OK;
}

// NOLINTNEXTLINE(readability-non-const-parameter): VST3's signature.
v3_result parseValue(v3_param_id id, std::int16_t* text, double* normalised) {
  constexpr std::int16_t kMinusSign = 0x2212;
  std::string ascii;
  for (; *text != 0 && ascii.size() < kTextRoom; ++text) {
    const bool isAscii = *text > 0 && *text < 0x80;
    const char other = *text == kMinusSign ? '-' : '?';
    ascii += isAscii ? static_cast<char>(*text) : other;
  }
  constexpr Parameter kMidiValue{.high = kMidiFull, .scale = Scale::Steps};
  const Parameter* parameter = MidiParameter::withId(id) ? &kMidiValue : findParameter(id);
  const std::optional<double> value = parameter != nullptr ? parameter->valueOfText(ascii) : std::nullopt;
  if (value) {
    *normalised = parameter->shareOf(*value);
  }
  return resultOf(value.has_value());
}

double toPlain(v3_param_id id, double normalised) {
  const Parameter* parameter = findParameter(id);
  return parameter != nullptr ? parameter->valueAt(normalised) : normalised;
}

double toNormalised(v3_param_id id, double value) {
  const Parameter* parameter = findParameter(id);
  return parameter != nullptr ? parameter->shareOf(value) : value;
}

v3_result mapController(std::int32_t bus, std::int16_t channel, std::int16_t number, v3_param_id* id) {
  const std::optional<MidiParameter> midi = bus == 0 ? MidiParameter::of(channel, number) : std::nullopt;
  if (midi) {
    *id = midi->id();
  }
  return resultOf(midi.has_value());
}

// The component has the whole state, and shares it with this part. A host reads the parameters anew once it
// has set the state. To ask it to, from within that call, freezes Ardour 7.
constexpr v3_edit_controller_cpp kEditTable{
    kUnknown,
    {.initialize = kAccepts, .terminate = Entry<&EditController::terminate>::call},
    {.set_component_state = kAccepts,
     .set_state = kAccepts,
     .get_state = kAccepts,
     .get_parameter_count = Entry<countParameters>::call,
     .get_parameter_info = Entry<describe>::call,
     .get_parameter_string_for_value = Entry<formatValue>::call,
     .get_parameter_value_for_string = Entry<parseValue>::call,
     .normalised_parameter_to_plain = Entry<toPlain>::call,
     .plain_parameter_to_normalised = Entry<toNormalised>::call,
     .get_parameter_normalised = Entry<&EditController::normalisedValue>::call,
     .set_parameter_normalised = Entry<&EditController::setNormalisedValue>::call,
     .set_component_handler = Entry<&EditController::connect>::call,
     .create_view = Entry<&EditController::createView>::call}};

constexpr v3_midi_mapping_cpp kMappingTable{kUnknown, {Entry<mapController>::call}};

}  // namespace

EditController::EditController(Object& whole, Instance& instance, HostNotifier& notifier)
    : edits_{&kEditTable, v3_edit_controller_iid, &whole, this},
      mapping_{&kMappingTable, v3_midi_mapping_iid, &whole, this},
      instance_(&instance),
      notifier_(&notifier) {
  for (int index = 0; index < MidiParameter::kCount; ++index) {
    midiValues_.at(index) = MidiParameter::at(index).defaultValue();
  }
}

double EditController::normalisedValue(v3_param_id id) {
  if (const Parameter* parameter = findParameter(id)) {
    return parameter->shareOf(instance_->value(parameter->control));
  }
  const std::optional<MidiParameter> midi = MidiParameter::withId(id);
  return midi ? midiValues_.at(midi->index()).load() : 0;
}

v3_result EditController::setNormalisedValue(v3_param_id id, double normalised) {
  if (const Parameter* parameter = findParameter(id)) {
    // It may be a late echo of what the audio thread has already played.
    instance_->showValue(parameter->control, parameter->valueAt(normalised));
    return V3_OK;
  }
  const std::optional<MidiParameter> midi = MidiParameter::withId(id);
  if (midi) {
    midiValues_.at(midi->index()) = normalised;
  }
  return resultOf(midi.has_value());
}

v3_result EditController::connect(v3_component_handler** theirs) {
  notifier_->connect(theirs);
  return V3_OK;
}

v3_plugin_view** EditController::createView(const char* name) {
  if (name == nullptr || std::string_view(name) != "editor") {
    return nullptr;
  }
  return std::make_unique<View>(*edits_.object, *instance_, *notifier_)
      .release()
      ->view()
      ->as<v3_plugin_view>();
}

}  // namespace wavematch::plugin::vst3
