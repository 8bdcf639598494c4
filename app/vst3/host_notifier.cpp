#include "app/vst3/host_notifier.h"

namespace wavematch::plugin::vst3 {

void HostNotifier::connect(v3_component_handler** theirs) {
  edits_ = HostReference(theirs);
  song_ = HostReference<v3_component_handler2>::within(theirs, v3_component_handler2_iid);
}

void HostNotifier::flushDirtyFlag() {
  if (songChanged_.exchange(false)) {
    song_.call(&v3_component_handler2::set_dirty, true);
  }
}

void HostNotifier::beginEdit(Control control) {
  edits_.call(&v3_component_handler::begin_edit, parameterOf(control).number());
}

void HostNotifier::edit(Control control, double value) {
  const Parameter& parameter = parameterOf(control);
  edits_.call(&v3_component_handler::perform_edit, parameter.number(), parameter.shareOf(value));
}

void HostNotifier::endEdit(Control control) {
  edits_.call(&v3_component_handler::end_edit, parameterOf(control).number());
}

}  // namespace wavematch::plugin::vst3
