#pragma once

#include <pugl/pugl.h>

#include <functional>
#include <memory>
#include <string_view>

#include "app/plugin_window/geometry.h"

namespace wavematch::plugin::gui {

/// Takes files that are dragged on to a view, which Pugl cannot. It is served within `puglUpdate`.
class DropTarget {
 public:
  /// Gets file URIs, one a line, and the pixel at which they fell. It must not throw.
  using Receiver = std::function<void(std::string_view uris, Point pixel)>;

  /// The view must be realised, and outlive this.
  DropTarget(PuglView* view, Receiver receiver);
  DropTarget(const DropTarget&) = delete;
  DropTarget& operator=(const DropTarget&) = delete;
  ~DropTarget();

  class Protocol;

 private:
  std::unique_ptr<Protocol> protocol_;
};

}  // namespace wavematch::plugin::gui
