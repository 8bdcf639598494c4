#pragma once

#include "core/model/note.h"

namespace wavematch::ui {

/// The channel of the open note that the views draw and edit. It does not convert to a `Note`, so it cannot
/// be saved, exported or matched by mistake, and an edit of it says that the other channel is to follow.
struct ShownChannel {
  explicit ShownChannel(Note channel = {}) : mono(std::move(channel)) {}

  Note mono;
};

}  // namespace wavematch::ui
