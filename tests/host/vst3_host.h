#pragma once

#include <travesty/audio_processor.h>
#include <travesty/component.h>
#include <travesty/edit_controller.h>

#include "tests/host/format_host.h"

namespace wavematch::test {

template <typename Table, typename Function, typename... Arguments>
auto callOn(Table** theirs, Function Table::* function, Arguments... arguments) {
  return (v3_cpp_obj(theirs)->*function)(static_cast<void*>(theirs), arguments...);
}

class Vst3Host : public FormatHost {
 public:
  Vst3Host();
  ~Vst3Host() override;

  using FormatHost::automate;
  using FormatHost::send;

  bool activate(double rate) override;
  void setOffline(bool offline) override { offline_ = offline; }
  void send(MidiMessage message, Frames frame) override;
  void sendExclusive(std::string_view bytes) override;
  void automate(Control control, double value, Frames frame) override;
  double value(Control control) override;
  std::string textOf(Control control, double value) override;
  std::optional<double> valueOfText(Control control, const std::string& text) override;
  std::string save() override;
  bool restore(std::string_view bytes) override;
  std::optional<std::pair<int, int>> openWindow(std::uintptr_t parent, std::optional<double> scale) override;
  void closeWindow() override;
  void idle() override;

  void sendEvent(const v3_event& event) { events_.push_back(event); }
  void sendPoint(v3_param_id id, double share, Frames frame);
  std::vector<v3_param_info> parameters() const;

  int restartsAsked = 0;

 protected:
  void process(std::span<float*, 2> outputs, Frames frames) override;

 private:
  /// An interface of the host's. It lives as long as the host, so its references are not counted.
  struct Offered {
    const void* table = nullptr;
    Vst3Host* host = nullptr;

    template <typename Table>
    Table** as() {
      return reinterpret_cast<Table**>(this);
    }
  };
  struct Queue {
    Offered offered;
    v3_param_id id = 0;
    std::vector<std::pair<std::int32_t, double>> points{};
  };
  struct Tables;

  static Vst3Host& of(void* self) { return *static_cast<Offered*>(self)->host; }

  void deactivate();

  Offered handler_;
  Offered songHandler_;
  Offered eventList_;
  Offered changes_;
  Offered stream_;
  Offered frame_;
  Offered runLoop_;
  v3_component** component_ = nullptr;
  v3_audio_processor** processor_ = nullptr;
  v3_edit_controller** controller_ = nullptr;
  v3_midi_mapping** mapping_ = nullptr;
  v3_plugin_view** view_ = nullptr;
  std::vector<v3_timer_handler**> timers_;
  std::vector<v3_event> events_;
  std::vector<Queue> queues_;  ///< Those from `usedQueues_` on keep their memory for later.
  std::int32_t usedQueues_ = 0;
  std::string exclusive_;
  std::string streamed_;
  std::size_t streamPlace_ = 0;
  bool offline_ = false;
};

}  // namespace wavematch::test
