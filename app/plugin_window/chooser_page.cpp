#include "app/plugin_window/chooser_page.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "app/plugin_window/layout.h"
#include "core/dsp/text.h"
#include "core/system/disk.h"

namespace wavematch::plugin::gui {
namespace {

constexpr std::chrono::milliseconds kReadingAtOnce{4};
constexpr std::size_t kMostPlaces = 10;
constexpr double kWidestCrumb = 170;
constexpr double kCrumbGap = 12;
constexpr Font kRowFont{12};

struct Row {
  std::string name;
  Icon icon = Icon::Folder;
  Colour iconColour = colours::kFaintText;
  std::string kind{};
  bool isCurrent = false;
};

Row rowOf(const FolderListing::Entry& entry) {
  switch (entry.kind) {
    case EntryKind::Recording:
      return {entry.name, Icon::Wave, colours::kBlue, "Recording"};
    case EntryKind::Project:
      return {entry.name, Icon::Wave, colours::kOrange, "Project"};
    case EntryKind::Instrument:
      return {entry.name, Icon::Keys, colours::kOrange, "Instrument"};
    case EntryKind::Sfz:
      return {entry.name, Icon::Keys, colours::kBlue, "SFZ"};
    case EntryKind::Folder:
      break;
  }
  return {entry.name, Icon::Folder, colours::kSoftText};
}

Widget rowWidget(std::string id, const Box& box, const Row& row, std::function<void()> click) {
  return {.id = std::move(id),
          .box = box,
          .look = row.isCurrent ? "current" : "",
          .draw =
              [=](Canvas& canvas, Touch touch) {
                if (row.isCurrent) {
                  canvas.fill(box.inset(0, 1), colours::kBlue.faded(0.18), kButtonRadius);
                }
                if (touch != Touch::Away) {
                  canvas.fill(box.inset(0, 1), colours::kWhite.faded(0.08), kButtonRadius);
                }
                drawIcon(canvas, row.icon, {box.x + 16, box.centre().y}, row.iconColour);
                canvas.text(row.name, box.trimmed(33, row.kind.empty() ? 8 : 86),
                            {.font = kRowFont, .elision = Elision::Middle});
                canvas.text(row.kind, box.inset(10, 0), {{11}, colours::kFaintText, Align::Right});
              },
          .click = std::move(click)};
}

Path startingFolder(const Path& current) {
  for (const Path& folder : {current.parent_path(), lastFolder()}) {
    if (isAbsolute(folder) && isFolder(folder)) {
      return folder;
    }
  }
  return homeFolder();
}

std::string crumbName(const Path& folder) {
  return (folder.has_filename() ? folder.filename() : folder).string();
}

/// The notes that "Use this folder" would take from the folder itself.
std::string notesIn(const FolderListing& listing) {
  if (const int recordings = listing.countOf(EntryKind::Recording); recordings > 0) {
    return counted(recordings, "recording");
  }
  const int projects = listing.countOf(EntryKind::Project);
  return projects > 0 ? counted(projects, "project") : "";
}

}  // namespace

ChooserPage::ChooserPage(Fonts& fonts, SoundSlot slot, Path current, Links links)
    : fonts_(&fonts),
      slot_(slot),
      current_(std::move(current)),
      links_(std::move(links)),
      places_(usualPlaces()),
      listing_(startingFolder(current_)),
      scrolling_{.shown = layout::kFileRows},
      toReveal_(current_) {
  if (places_.size() > kMostPlaces) {
    places_.erase(places_.begin() + kMostPlaces - 1, places_.end() - 1);
  }
}

void ChooserPage::work() {
  listing_.readFor(kReadingAtOnce);
  const auto& entries = listing_.entries();
  scrolling_.count = static_cast<int>(entries.size());
  if (listing_.isComplete() && toReveal_.parent_path() == listing_.folder()) {
    const auto found = std::ranges::find(entries, toReveal_.filename().string(), &FolderListing::Entry::name);
    if (found != entries.end() && found - entries.begin() >= layout::kFileRows) {
      scrolling_.moveTo(static_cast<double>(found - entries.begin()) - layout::kFileRows / 2.0);
    }
    toReveal_.clear();
  }
}

void ChooserPage::enter(const Path& folder) {
  toReveal_ = listing_.folder();
  listing_ = FolderListing(folder);
  scrolling_.first = 0;
  stopTyping();
  work();
}

void ChooserPage::choose(const Path& path) const {
  rememberFolder(path.parent_path());
  links_.choose(path);
}

void ChooserPage::stopTyping() {
  isTyping_ = false;
  complaint_.clear();
}

void ChooserPage::type(std::string_view text) {
  field_.insert(text);
  complaint_.clear();
}

void ChooserPage::edit(EditKey key) {
  complaint_.clear();
  if (key == EditKey::Enter) {
    followTypedPath();
  } else if (key == EditKey::Escape) {
    stopTyping();
  } else {
    field_.edit(key);
  }
}

void ChooserPage::followTypedPath() {
  const Path path = pathInText(field_.text(), listing_.folder(), homeFolder());
  const FileStatus status = statusOf(path);
  if (status.error) {
    complaint_ = fmt::format("{}: {}", status.error.message(), path.filename().string());
  } else if (status.kind == FileKind::Folder) {
    enter(path);
  } else {
    choose(path);
  }
}

Widgets ChooserPage::widgets(const Stage& stage) {
  Widgets widgets{backdrop(), heading(layout::kPageTitle,
                                      slot_ == SoundSlot::First ? "Choose a sound" : "Choose a second sound",
                                      "Click a recording of one note, or open a folder of them. Wavematch "
                                      "matches them, and you play the result.")};
  addPlaces(widgets);
  addPathBar(widgets);
  addFiles(widgets);
  addFooter(widgets, stage);
  return widgets;
}

void ChooserPage::addPlaces(Widgets& widgets) {
  for (int row = 0; const Place& place : places_) {
    widgets.push_back(
        rowWidget("place " + place.folder.string(), layout::placeRow(row++),
                  {.name = place.name, .icon = place.icon, .isCurrent = place.folder == listing_.folder()},
                  [this, folder = place.folder] { enter(folder); }));
    widgets.back().help = place.folder.string();
  }
  const Button none =
      slot_ == SoundSlot::First
          ? Button{"Built-in reed", Icon::Wave, "Goes back to the sound that the plug-in starts with."}
          : Button{"No second sound", Icon::Cross, "Removes the second sound."};
  widgets.push_back(button(layout::kNoFile, none, [this] { links_.choose({}); }));
}

void ChooserPage::addPathBar(Widgets& widgets) {
  const Path& folder = listing_.folder();
  widgets.push_back(
      button(layout::kUp,
             {.icon = Icon::Up, .help = "Goes to the folder above.", .isEnabled = folder.has_filename()},
             [this, folder] { enter(folder.parent_path()); }));
  if (isTyping_) {
    widgets.push_back(field_.widget(layout::kPathBar, *fonts_));
    widgets.push_back(button(layout::kPaste, {.label = "Paste"}, links_.askForClipboard));
    widgets.push_back(button(layout::kGo, {.label = "Go"}, [this] { edit(EditKey::Enter); }));
    return;
  }
  const auto startTyping = [this] {
    field_ = PathField((listing_.folder() / "").string());
    isTyping_ = true;
  };
  widgets.push_back(well(layout::kPathBar));
  widgets.back().click = startTyping;
  addCrumbs(widgets);
  widgets.push_back(button(
      layout::kTypePath,
      {"Type a path", Icon::Pencil, "Lets you type or paste the path of a file or a folder."}, startTyping));
}

void ChooserPage::addCrumbs(Widgets& widgets) {
  constexpr double kLeastWidth = 24;
  struct Crumb {
    Path folder;
    std::string name;
    double width;
  };
  // From the last, for as many as fit.
  const Box bar = layout::kPathBar.inset(4, 3);
  std::vector<Crumb> crumbs;
  double room = bar.width - kLeastWidth;
  for (Path folder = listing_.folder();; folder = folder.parent_path()) {
    const std::string name = crumbName(folder);
    const double width =
        std::clamp(std::ceil(fonts_->widthOf(name, kRowFont)) + 12, kLeastWidth, kWidestCrumb);
    room -= width + kCrumbGap;
    crumbs.push_back(room < 0 ? Crumb{folder, "…", kLeastWidth} : Crumb{folder, name, width});
    if (room < 0 || !folder.has_filename()) {
      break;
    }
  }
  std::ranges::reverse(crumbs);
  double along = 0;
  for (const Crumb& crumb : crumbs) {
    const bool isLast = &crumb == &crumbs.back();
    const Box box = bar.column(along, crumb.width);
    along += crumb.width + kCrumbGap;
    widgets.push_back({.id = "crumb " + crumb.folder.string(),
                       .box = box.trimmed(0, isLast ? 0 : -kCrumbGap),
                       .look = crumb.name,
                       .draw =
                           [=](Canvas& canvas, Touch touch) {
                             canvas.fill(box, colours::kWhite.faded(touch == Touch::Away ? 0 : 0.1), 4);
                             canvas.text(crumb.name, box.inset(5, 0),
                                         {kRowFont, isLast ? colours::kWhite : colours::kFaintText,
                                          Align::Centre, Elision::Middle});
                             drawIcon(canvas, isLast ? Icon::Blank : Icon::Right,
                                      {box.right() + kCrumbGap / 2, box.centre().y},
                                      colours::kFaintText.faded(0.6));
                           },
                       .help = crumb.folder.string(),
                       .click = [this, folder = crumb.folder] { enter(folder); }});
  }
}

void ChooserPage::addFiles(Widgets& widgets) {
  widgets.push_back(well(layout::kFiles));
  const auto& entries = listing_.entries();
  if (entries.empty() && listing_.isComplete()) {
    const std::error_code error = listing_.error();
    widgets.push_back(paragraph(
        layout::kFiles.inset(40, 40),
        error ? "This folder cannot be read: " + error.message() : "There are no sounds or folders here.",
        {{13}, error ? colours::kRed : colours::kFaintText, Align::Centre}));
  }
  for (int place = 0; place < layout::kFileRows && scrolling_.first + place < std::ssize(entries); ++place) {
    const FolderListing::Entry& entry = entries[scrolling_.first + place];
    const Path path = listing_.folder() / entry.name;
    Row row = rowOf(entry);
    row.isCurrent = path == current_;
    const bool isFolder = entry.kind == EntryKind::Folder;
    widgets.push_back(rowWidget(path.string(), layout::fileRow(place), row,
                                [this, path, isFolder] { isFolder ? enter(path) : choose(path); }));
    if (fonts_->widthOf(entry.name, kRowFont) > layout::fileRow(place).width - 120) {
      widgets.back().help = entry.name;
    }
  }
  addScrolling(widgets, layout::kFiles, scrolling_);
}

void ChooserPage::addFooter(Widgets& widgets, const Stage& stage) {
  const std::string notes = notesIn(listing_);
  const bool hasFolders = listing_.countOf(EntryKind::Folder) > 0;
  const std::string offer = fmt::format("“Use this folder” makes one instrument of {}{}.",
                                        notes.empty() ? "the recordings in its folders" : "its " + notes,
                                        hasFolders && !notes.empty() ? ", and of those in its folders" : "");
  std::string status =
      notes.empty() ? "To make one instrument of many notes, open the folder that holds them." : offer;
  if (isTyping_) {
    status = "Type or paste a path, and press Enter. Esc gives the keyboard back to your DAW.";
  } else if (!listing_.isComplete()) {
    status = fmt::format("Reading the folder… {} so far", listing_.entries().size());
  }
  widgets.push_back(button(layout::kLeftAnswer, {"Cancel"}, links_.cancel));
  widgets.push_back(button(layout::kRightAnswer,
                           {.label = "Use this folder",
                            .icon = Icon::Keys,
                            .help = hasFolders ? offer : "",
                            .isPrimary = !notes.empty(),
                            .isEnabled = hasFolders || !notes.empty()},
                           [this] { choose(listing_.folder()); }));
  const std::string help = listing_.isComplete() ? stage.helpAmong(widgets) : "";
  widgets.push_back(complaint_.empty() ? statusLine(layout::kPageStatus, help.empty() ? status : help)
                                       : paragraph(layout::kPageStatus, complaint_, {{11}, colours::kRed}));
}

}  // namespace wavematch::plugin::gui
