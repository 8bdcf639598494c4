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
    return V3_INVALID_ARG;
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
    info->default_normalised_value = midi.rest();
    info->flags = V3_PARAM_IS_HIDDEN;
  }
  copyText(name, std::span(info->title));
  copyText(name, std::span(info->short_title));
  return V3_OK;
}

v3_result writeShare(v3_param_id id, double share, std::int16_t* text) {
  const Parameter* parameter = findParameter(id);
  if (parameter == nullptr && !MidiParameter::withId(id)) {
    return V3_INVALID_ARG;
  }
  copyText(parameter != nullptr ? parameter->textOf(parameter->valueAt(share))
                                : std::to_string(sevenBitsOf(share)),
           std::span(text, kTextRoom));
  return V3_OK;
}

// NOLINTNEXTLINE(readability-non-const-parameter): VST3's signature.
v3_result readShare(v3_param_id id, std::int16_t* text, double* share) {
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
    *share = parameter->shareOf(*value);
  }
  return resultOf(value.has_value());
}

double plainOfShare(v3_param_id id, double share) {
  const Parameter* parameter = findParameter(id);
  return parameter != nullptr ? parameter->valueAt(share) : share;
}

double shareOfPlain(v3_param_id id, double value) {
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
     .get_parameter_string_for_value = Entry<writeShare>::call,
     .get_parameter_value_for_string = Entry<readShare>::call,
     .normalised_parameter_to_plain = Entry<plainOfShare>::call,
     .plain_parameter_to_normalised = Entry<shareOfPlain>::call,
     .get_parameter_normalised = Entry<&EditController::shareOf>::call,
     .set_parameter_normalised = Entry<&EditController::setShare>::call,
     .set_component_handler = Entry<&EditController::connect>::call,
     .create_view = Entry<&EditController::createView>::call}};

constexpr v3_midi_mapping_cpp kMappingTable{kUnknown, {Entry<mapController>::call}};

}  // namespace

void Handler::connect(v3_component_handler** theirs) {
  edits_ = HostReference(theirs);
  song_ = HostReference<v3_component_handler2>::within(theirs, v3_component_handler2_iid);
}

void Handler::catchUp() {
  if (songChanged_.exchange(false)) {
    song_.call(&v3_component_handler2::set_dirty, true);
  }
}

void Handler::beginEdit(Control control) {
  edits_.call(&v3_component_handler::begin_edit, parameterOf(control).number());
}

void Handler::edit(Control control, double value) {
  const Parameter& parameter = parameterOf(control);
  edits_.call(&v3_component_handler::perform_edit, parameter.number(), parameter.shareOf(value));
}

void Handler::endEdit(Control control) {
  edits_.call(&v3_component_handler::end_edit, parameterOf(control).number());
}

EditController::EditController(Object& whole, Instance& instance, Handler& handler)
    : edits_{&kEditTable, v3_edit_controller_iid, &whole, this},
      mapping_{&kMappingTable, v3_midi_mapping_iid, &whole, this},
      instance_(&instance),
      handler_(&handler) {
  for (int index = 0; index < MidiParameter::kCount; ++index) {
    midiShares_.at(index) = MidiParameter::at(index).rest();
  }
}

double EditController::shareOf(v3_param_id id) {
  if (const Parameter* parameter = findParameter(id)) {
    return parameter->shareOf(instance_->value(parameter->control));
  }
  const std::optional<MidiParameter> midi = MidiParameter::withId(id);
  return midi ? midiShares_.at(midi->index()).load() : 0;
}

v3_result EditController::setShare(v3_param_id id, double share) {
  if (const Parameter* parameter = findParameter(id)) {
    // It may be a late echo of what the audio thread has already played.
    instance_->showValue(parameter->control, parameter->valueAt(share));
    return V3_OK;
  }
  const std::optional<MidiParameter> midi = MidiParameter::withId(id);
  if (midi) {
    midiShares_.at(midi->index()) = share;
  }
  return resultOf(midi.has_value());
}

v3_result EditController::connect(v3_component_handler** theirs) {
  handler_->connect(theirs);
  return V3_OK;
}

v3_plugin_view** EditController::createView(const char* name) {
  if (name == nullptr || std::string_view(name) != "editor") {
    return nullptr;
  }
  return std::make_unique<View>(*edits_.object, *instance_, *handler_)
      .release()
      ->view()
      ->as<v3_plugin_view>();
}

}  // namespace wavematch::plugin::vst3
