#pragma once

#include <clap/ext/params.h>
#include <clap/plugin.h>

#include <atomic>
#include <set>

#include "tests/host/format_host.h"

namespace wavematch::test {

class ClapHost : public FormatHost {
 public:
  ClapHost();
  ~ClapHost() override;

  using FormatHost::automate;
  using FormatHost::send;

  bool activate(double rate) override;
  void setOffline(bool offline) override;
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

  union Event {
    clap_event_header header;
    clap_event_note note;
    clap_event_param_value value;
    clap_event_midi midi;
    clap_event_midi_sysex exclusive;
  };
  void sendEvent(const Event& event) { events_.push_back(event); }
  /// Passes the events without a block.
  void flush();
  const clap_plugin& plugin() const { return *plugin_; }
  template <typename Calls>
  const Calls& extension(const char* name) const {
    return *static_cast<const Calls*>(plugin_->get_extension(plugin_, name));
  }

 protected:
  void process(std::span<float*, 2> outputs, Frames frames) override;

 private:
  static ClapHost& of(const clap_host* host) { return *static_cast<ClapHost*>(host->host_data); }
  static const void* ownExtension(const clap_host* host, const char* name);
  static bool takeEvent(const clap_output_events* list, const clap_event_header* event);
  const clap_plugin_params& params() const { return extension<clap_plugin_params>(CLAP_EXT_PARAMS); }
  void deactivate();

  clap_host host_;
  const clap_plugin* plugin_ = nullptr;
  std::vector<Event> events_;
  std::string exclusive_;
  clap_input_events in_;
  clap_output_events out_;
  std::atomic<bool> wantsCallback_ = false;
  std::set<clap_id> timers_;
  clap_id nextTimer_ = 0;
  bool hasWindow_ = false;
};

}  // namespace wavematch::test
