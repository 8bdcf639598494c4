#pragma once

#include "app/plugin/sound_slot.h"
#include "app/plugin_window/folder_listing.h"
#include "app/plugin_window/path_field.h"
#include "app/plugin_window/places.h"
#include "app/plugin_window/widgets.h"

namespace wavematch::plugin::gui {

/// Chooses a file or a folder for a slot.
class ChooserPage {
 public:
  struct Links {
    std::function<void(const Path&)> choose;  ///< With no path for the built-in sound, or for none.
    std::function<void()> cancel;
    std::function<void()> askForClipboard;  ///< Its text comes to `type`.
  };

  /// It starts beside `current`, or else in the folder that was last used.
  ChooserPage(Fonts& fonts, SoundSlot slot, Path current, Links links);

  SoundSlot slot() const { return slot_; }
  const Path& folder() const { return listing_.folder(); }
  /// Reads a little more of the folder.
  void work();
  Widgets widgets(const Stage& stage);

  bool isTyping() const { return isTyping_; }
  void stopTyping();
  void type(std::string_view text);
  void edit(EditKey key);

 private:
  void enter(const Path& folder);
  void choose(const Path& path) const;
  void followTypedPath();
  void addPlaces(Widgets& widgets);
  void addPathBar(Widgets& widgets);
  void addCrumbs(Widgets& widgets);
  void addFiles(Widgets& widgets);
  void addFooter(Widgets& widgets, const Stage& stage);

  Fonts* fonts_;
  SoundSlot slot_;
  Path current_;
  Links links_;
  std::vector<Place> places_;
  FolderListing listing_;
  Scrolling scrolling_;
  Path toReveal_;  ///< It is scrolled to, once the folder has been read.
  PathField field_{""};
  bool isTyping_ = false;
  std::string complaint_;  ///< About what was typed.
};

}  // namespace wavematch::plugin::gui
