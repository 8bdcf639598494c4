#include "app/vst3/processor.h"

#include <travesty/component.h>

namespace wavematch::plugin::vst3 {
namespace {

constexpr v3_speaker_arrangement kStereo = V3_SPEAKER_L | V3_SPEAKER_R;
constexpr double kRateUntilTold = 44100;

// NOLINTBEGIN(readability-non-const-parameter): VST3's signature.
v3_result acceptArrangement(v3_speaker_arrangement* /*inputs*/, std::int32_t inputCount,
                            v3_speaker_arrangement* outputs, std::int32_t outputCount) {
  return resultOf(inputCount == 0 && outputCount == 1 && *outputs == kStereo);
}
// NOLINTEND(readability-non-const-parameter)

v3_result tellArrangement(std::int32_t direction, std::int32_t bus, v3_speaker_arrangement* arrangement) {
  if (direction != V3_OUTPUT || bus != 0) {
    return kInvalidArgument;
  }
  *arrangement = kStereo;
  return V3_OK;
}

v3_result acceptSampleSize(std::int32_t size) {
  return resultOf(size == V3_SAMPLE_32);
}

constexpr v3_audio_processor_cpp kAudioTable{kUnknown,
                                             {.set_bus_arrangements = Entry<acceptArrangement>::call,
                                              .get_bus_arrangement = Entry<tellArrangement>::call,
                                              .can_process_sample_size = Entry<acceptSampleSize>::call,
                                              .get_latency_samples = kAlways<0U>,
                                              .setup_processing = Entry<&Processor::setUp>::call,
                                              .set_processing = Entry<&Processor::setProcessing>::call,
                                              .process = Entry<&Processor::process>::call,
                                              .get_tail_samples = Entry<&Processor::tailFrames>::call}};

/// It needs neither the tempo nor the position.
constexpr v3_process_context_requirements_cpp kNeedsTable{kUnknown, {kAlways<0U>}};

}  // namespace

Processor::Processor(Object& whole, Instance& instance)
    : audio_{&kAudioTable, v3_audio_processor_iid, &whole, this},
      needs_{&kNeedsTable, v3_process_context_requirements_iid, &whole, this},
      instance_(&instance),
      sampleRate_(kRateUntilTold) {}

v3_result Processor::setActive(bool active) {
  active_ = active && instance_->activate(sampleRate_);
  return resultOf(active_ == active);
}

v3_result Processor::setUp(v3_process_setup* setup) {
  if (setup->symbolic_sample_size != V3_SAMPLE_32 || !isPlayableRate(setup->sample_rate)) {
    return V3_FALSE;
  }
  offline_ = setup->process_mode == V3_OFFLINE;
  // Against the rules, some hosts change the rate of an active plug-in.
  const bool changed = sampleRate_.exchange(setup->sample_rate) != setup->sample_rate;
  return changed && active_ ? setActive(true) : v3_result{V3_OK};
}

v3_result Processor::setProcessing(v3_bool processing) {
  if (processing == 0) {
    instance_->reset();
  }
  return V3_OK;
}

v3_result Processor::process(v3_process_data* block) {
  if (block->symbolic_sample_size != V3_SAMPLE_32) {
    return kInvalidArgument;
  }
  // A host sends a block with no buffers only to pass on its parameters.
  Engine::Output output;
  v3_audio_bus_buffers* bus = block->num_output_buses > 0 ? block->outputs : nullptr;
  if (block->nframes > 0 && bus != nullptr && bus->num_channels > 0 && bus->channel_buffers_32 != nullptr) {
    bus->channel_silence_bitset = 0;
    output = Engine::outputInto({bus->channel_buffers_32, static_cast<std::size_t>(bus->num_channels)},
                                block->nframes);
  }
  instance_->run(output, offline_ || block->process_mode == V3_OFFLINE,
                 [&](BlockCursor& cursor) { events_.play(*block, *instance_, cursor); });
  return V3_OK;
}

std::uint32_t Processor::tailFrames() {
  return static_cast<std::uint32_t>(kLongestRelease * sampleRate_);
}

}  // namespace wavematch::plugin::vst3
