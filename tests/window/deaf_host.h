#pragma once

#include "app/plugin/instance.h"

namespace wavematch::test {

/// For an instance that is only looked at.
class DeafHost : public plugin::HostLink {
 public:
  void beginEdit(plugin::Control /*control*/) override {}
  void edit(plugin::Control /*control*/, double /*value*/) override {}
  void endEdit(plugin::Control /*control*/) override {}
  void songChanged() override {}
  void wake() override {}
};

}  // namespace wavematch::test
