#pragma once

#include <clap/ext/params.h>
#include <clap/ext/state.h>
#include <clap/plugin.h>

#include "app/clap/clap_gui.h"
#include "app/clap/edit_queue.h"
#include "app/plugin/instance.h"

namespace wavematch::plugin::clap {

/// One instance. Its calls keep to CLAP's rules of which thread makes them.
class Plugin : HostLink {
 public:
  /// `calls` gets this object as its data.
  Plugin(const clap_host& host, const clap_plugin& calls);

  static Plugin& of(const clap_plugin* calls) { return *static_cast<Plugin*>(calls->plugin_data); }
  const clap_plugin* calls() const { return &calls_; }
  Instance& instance() { return instance_; }

  /// A host may be asked for its extensions only from here on.
  void init();
  void process(const clap_process& block);
  void flush(const clap_input_events* in, const clap_output_events* out);
  void setOffline(bool offline) { offline_ = offline; }
  void onMainThread();

  bool save(const clap_ostream& stream);
  bool load(const clap_istream& stream);

  void createGui() { gui_ = std::make_unique<Gui>(*host_, instance_); }
  void destroyGui() { gui_.reset(); }
  /// Null unless it has been created.
  Gui* gui() { return gui_.get(); }

 private:
  void beginEdit(Control control) override;
  void edit(Control control, double value) override;
  void endEdit(Control control) override;
  void songChanged() override;
  void wake() override;

  void obey(const clap_event_header& event, BlockCursor& cursor);
  void requestFlush();

  const clap_host* host_;
  const clap_host_params* hostParams_ = nullptr;
  const clap_host_state* hostState_ = nullptr;
  clap_plugin calls_;
  EditQueue edits_;
  std::atomic<bool> offline_ = false;
  std::atomic<bool> songChanged_ = false;
  Instance instance_;  ///< After all that its threads use.
  std::unique_ptr<Gui> gui_;
};

}  // namespace wavematch::plugin::clap
