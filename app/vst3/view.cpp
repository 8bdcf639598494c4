#include "app/vst3/view.h"

namespace wavematch::plugin::vst3 {
namespace {

v3_result acceptPlatform(const char* platform) {
  return resultOf(platform != nullptr && std::string_view(platform) == V3_VIEW_PLATFORM_TYPE_NATIVE);
}

// The window gets its own keys and wheel from the system.
constexpr v3_plugin_view_cpp kViewTable{kUnknown,
                                        {.is_platform_type_supported = Entry<acceptPlatform>::call,
                                         .attached = Entry<&View::attach>::call,
                                         .removed = Entry<&View::detach>::call,
                                         .on_wheel = kDeclines,
                                         .on_key_down = kDeclines,
                                         .on_key_up = kDeclines,
                                         .get_size = Entry<&View::tellSize>::call,
                                         .on_size = kAccepts,
                                         .on_focus = kAccepts,
                                         .set_frame = Entry<&View::setFrame>::call,
                                         .can_resize = kDeclines,
                                         .check_size_constraint = Entry<&View::tellSize>::call}};

constexpr v3_plugin_view_content_scale_cpp kScalingTable{kUnknown, {Entry<&View::setScale>::call}};

}  // namespace

View::View(Object& whole, Instance& instance, HostNotifier& notifier)
    : view_{&kViewTable, v3_plugin_view_iid, this, this},
      scaling_{&kScalingTable, v3_plugin_view_content_scale_iid, this, this},

      whole_(&whole),
      notifier_(&notifier),
      hosted_(instance),
      timer_(*this, [this] {
        hosted_.idle();
        notifier_->flushDirtyFlag();
      }) {
  whole_->addRef();
}

View::~View() {
  addRef();  // If the host has not detached it, stopping the timer may still count its references.
  detach();
  whole_->release();
}

Interface* View::interfaceFor(Id id) {
  return choose(id, {&view_, &scaling_, timer_.handler()});
}

v3_result View::setFrame(v3_plugin_frame** frame) {
  frame_ = frame;
  startTimer();
  return V3_OK;
}

v3_result View::attach(void* parent, const char* platform) {
  if (acceptPlatform(platform) != V3_OK) {
    return V3_FALSE;
  }
  hosted_.open(reinterpret_cast<std::uintptr_t>(parent));
  startTimer();
  if (frame_ != nullptr && !timer_.isRunning()) {
    hosted_.close();  // It would never be drawn, and the host may have controls of its own to show.
  }
  return resultOf(hosted_.window() != nullptr);
}

void View::startTimer() {
  if (hosted_.window() != nullptr) {
    timer_.start(static_cast<void*>(frame_), HostedWindow::kMillisecondsBetweenIdles);
  }
}

v3_result View::detach() {
  hosted_.close();
  notifier_->flushDirtyFlag();
  timer_.stop();
  return V3_OK;
}

v3_result View::tellSize(v3_view_rect* rect) {
  const PixelSize size = hosted_.size();
  *rect = {0, 0, size.width, size.height};
  return V3_OK;
}

v3_result View::setScale(float scale) {
  if (hosted_.setScale(scale) && frame_ != nullptr) {
    v3_view_rect rect{};
    tellSize(&rect);
    callOn(frame_, &v3_plugin_frame::resize_view, view_.as<v3_plugin_view>(), &rect);
  }
  return V3_OK;
}

}  // namespace wavematch::plugin::vst3
