#pragma once

#include <chrono>
#include "app/plugin/instance.h"
#include "app/plugin_window/stage.h"

namespace wavematch::plugin::gui {

/// The sounds, the keyboard and the controls.
class MainPage {
 public:
  struct Links {
    std::function<void(SoundSlot)> openChooser;
    std::function<void(SoundSlot)> openMessages;
  };

  MainPage(Instance& instance, Fonts& fonts, Links links)
      : instance_(&instance), fonts_(&fonts), links_(std::move(links)) {}

  Widgets widgets(const Stage& stage);

 private:
  void addHeader(Widgets& widgets, const SlotStatus& status);
  void addSecondSound(Widgets& widgets, const SlotStatus& status);
  /// Over the wave goes progress, a failure or the welcome.
  void addNotice(Widgets& widgets, const SlotStatus& first, const SlotStatus& second) const;
  void addProgress(Widgets& widgets, const LoadProgress& progress) const;
  void addFailure(Widgets& widgets, SoundSlot slot, const std::string& failure) const;
  void addRemarks(Widgets& widgets, SoundSlot slot, const std::vector<std::string>& remarks) const;
  void addWelcome(Widgets& widgets) const;
  Widget reloadButton(const Box& box, const std::string& name, SoundSlot slot,
                      const SlotStatus& status) const;
  Widget editButton(const Box& box, const std::string& name, SoundSlot slot, const SlotStatus& status);

  Instance* instance_;
  Fonts* fonts_;
  Links links_;
  std::shared_ptr<const SoundSummary> shown_;
  int edition_ = 0;
  PerSlot<std::chrono::steady_clock::time_point> editorAwaitedUntil_;
};

}  // namespace wavematch::plugin::gui
