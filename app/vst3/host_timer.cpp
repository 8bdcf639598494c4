#include "app/vst3/host_timer.h"

namespace wavematch::plugin::vst3 {
namespace {

constexpr v3_timer_handler_cpp kTimerTable{
    kUnknown, {[](void* self) { static_cast<HostTimer*>(static_cast<Interface*>(self)->part)->tick(); }}};

}  // namespace

HostTimer::HostTimer(Object& owner, std::function<void()> tick)
    : handler_{&kTimerTable, v3_timer_handler_iid, &owner, this}, tick_(std::move(tick)) {}

void HostTimer::start(void* theirs, std::uint32_t milliseconds) {
  if (!isRunning()) {
    system_ = startSystemTimer(milliseconds, [this] { tick(); });
  }
  if (!isRunning()) {
    loop_ = HostReference<v3_run_loop>::within(static_cast<v3_run_loop**>(theirs), v3_run_loop_iid);
    loop_.call(&v3_run_loop::register_timer, handler_.as<v3_timer_handler>(), milliseconds);
  }
}

void HostTimer::stop() {
  system_.reset();
  std::exchange(loop_, {}).call(&v3_run_loop::unregister_timer, handler_.as<v3_timer_handler>());
}

void HostTimer::tick() {
  Object* const owner = handler_.object;
  owner->addRef();
  tick_();
  owner->release();
}

}  // namespace wavematch::plugin::vst3
