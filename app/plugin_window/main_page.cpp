#include "app/plugin_window/main_page.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "app/plugin_window/control_widgets.h"
#include "app/plugin_window/layout.h"
#include "app/plugin_window/sound_view.h"
#include "app/plugin_window/widgets.h"
#include "app/plugin_window/wording.h"
#include "core/dsp/text.h"

namespace wavematch::plugin::gui {
namespace {

constexpr const char* kWelcome = "Turn any WAV, or a folder of them, into an instrument";
constexpr const char* kChooseHelp =
    "Choose a recording, a folder of recordings, an SFZ file, or a Wavematch project or instrument.";

constexpr std::chrono::seconds kEditorsStart{2};  // A second click meanwhile would start another.

/// A card that lies over the wave.
Widget notice(const Box& box, Colour accent, Icon icon, const std::string& help) {
  return {.id = "notice",
          .box = box,
          .look = std::to_string(accent.rgb),
          .draw =
              [=](Canvas& canvas, Touch /*touch*/) {
                canvas.fill(box, colours::kWindow.faded(0.97), kCardRadius);
                canvas.fill(box, accent.faded(0.07), kCardRadius);
                canvas.outline(box, accent.faded(0.55), kCardRadius);
                drawIcon(canvas, icon, {box.x + std::min(box.height / 2 + 2, 26.0), box.centre().y - 1},
                         accent);
              },
          .help = help};
}

Widget veil() {
  return {.id = "veil", .box = layout::kDisplay, .draw = [](Canvas& canvas, Touch /*touch*/) {
            canvas.fill(layout::kDisplay.row(0, layout::kDisplay.height + kCardRadius),
                        colours::kWell.faded(0.72), kCardRadius);
          }};
}

Widget progressBar(const Box& box, double share, Colour colour) {
  const double length = std::max(std::round(box.width * std::clamp(share, 0.0, 1.0)), box.height);
  return {.id = fmt::format("progress {}", box.y),
          .box = box,
          .look = fmt::format("{}", length),
          .draw = [=](Canvas& canvas, Touch /*touch*/) {
            canvas.fill(box, colours::kWhite.faded(0.12), box.height / 2);
            canvas.fill(box.column(0, length), colour, box.height / 2);
          }};
}

Widget helpLine(const std::string& help, bool isUnderRemarks) {
  const Box& box = isUnderRemarks ? layout::kStatusUnderRemarks : layout::kStatus;
  if (help.empty()) {
    return label(box, "Point at anything to see what it does.", {{11}, colours::kFaintText});
  }
  return isUnderRemarks ? label(box, help.substr(0, help.find('\n')), {{11}, colours::kSoftText})
                        : statusLine(box, help);
}

std::string workOf(const LoadProgress& progress) {
  return progress.matching ? "Matching" : "Reading";
}

std::string percentOf(const LoadProgress& progress) {
  return fmt::format("{:.0f} %", std::floor(100 * progress.share));
}

std::string nameOfSlot(const Path& file) {
  return file.empty() ? "Built-in reed" : soundName(file);
}

}  // namespace

Widgets MainPage::widgets(const Stage& stage) {
  const SlotStatus first = instance_->status(SoundSlot::First);
  const SlotStatus second = instance_->status(SoundSlot::Second);
  if (first.sound != shown_) {
    shown_ = first.sound;
    ++edition_;
  }
  Widgets widgets{backdrop(),
                  card(layout::kToneCard, "TONE"),
                  card(layout::kNoteCard, "EACH NOTE"),
                  card(layout::kPitchCard, "PITCH"),
                  card(layout::kMorphCard, "MORPH"),
                  card(layout::kPlayingCard, "PLAYING")};
  addHeader(widgets, first);
  addSoundView(widgets, *instance_, shown_, edition_);
  addNotice(widgets, first, second);
  addControls(widgets, *instance_, shown_ ? shown_->style : PlayingStyle{}, second.sound != nullptr);
  addSecondSound(widgets, second);
  const bool hasRemarks = !first.remarks.empty() || !second.remarks.empty();
  if (!first.remarks.empty()) {
    addRemarks(widgets, SoundSlot::First, first.remarks);
  } else if (hasRemarks) {
    addRemarks(widgets, SoundSlot::Second, second.remarks);
  }
  widgets.push_back(helpLine(stage.helpAmong(widgets), hasRemarks));
  return widgets;
}

Widget MainPage::reloadButton(const Box& box, const std::string& name, SoundSlot slot,
                              const SlotStatus& status) const {
  return button(box,
                {.label = name,
                 .icon = Icon::Reload,
                 .help = "Reload: Reads the file again, to take up what you have saved in the editor.",
                 .isEnabled = !status.file.empty()},
                [this, slot] { instance_->reload(slot); });
}

Widget MainPage::editButton(const Box& box, const std::string& name, SoundSlot slot,
                            const SlotStatus& status) {
  return button(box,
                {.label = name,
                 .icon = Icon::Pencil,
                 .help = "Opens the sound in Wavematch's editor. Save it there, and then press Reload.",
                 .isEnabled = (status.sound || !status.file.empty()) && !status.loading},
                [this, slot] {
                  const auto now = std::chrono::steady_clock::now();
                  if (now >= editorAwaitedUntil_[slot]) {
                    editorAwaitedUntil_[slot] = now + kEditorsStart;
                    instance_->openInEditor(slot);
                  }
                });
}

void MainPage::addHeader(Widgets& widgets, const SlotStatus& status) {
  widgets.push_back(
      heading(layout::kTitle, nameOfSlot(status.file), status.sound ? lineAbout(*status.sound) : ""));
  widgets.back().help = status.file.string();
  widgets.push_back(reloadButton(layout::kReload, "Reload", SoundSlot::First, status));
  widgets.push_back(editButton(layout::kOpenInEditor, "Open in editor", SoundSlot::First, status));
  widgets.push_back(button(layout::kChoose, {"Choose a sound…", Icon::Folder, kChooseHelp, true},
                           [this] { links_.openChooser(SoundSlot::First); }));
}

void MainPage::addSecondSound(Widgets& widgets, const SlotStatus& status) {
  constexpr SoundSlot kSlot = SoundSlot::Second;
  const auto choose = [this] { links_.openChooser(kSlot); };
  if (status.loading) {
    widgets.push_back(heading(layout::kSecondTitle, soundName(status.loading->file),
                              workOf(*status.loading) + " · " + percentOf(*status.loading), 13));
    widgets.push_back(progressBar(layout::kChooseSecond.column(0, 116).inset(0, 10), status.loading->share,
                                  colours::kBlue));
    widgets.push_back(button(layout::kCancelSecond, {"Cancel"}, [this] { instance_->cancel(kSlot); }));
  } else if (!status.sound && status.file.empty()) {
    widgets.push_back(heading(layout::kSecondTitle, "No second sound", "Choose one to morph toward", 13));
    widgets.push_back(button(layout::kChooseSecond.column(0, layout::kSecondTitle.width),
                             {"Choose a second sound…", Icon::Folder, kChooseHelp}, choose));
  } else {
    widgets.push_back(heading(layout::kSecondTitle, soundName(status.file),
                              status.sound ? shortLineAbout(*status.sound) : "It cannot be played", 13));
    widgets.back().help = status.file.string();
    widgets.push_back(button(layout::kChooseSecond, {"Choose…", Icon::Folder, kChooseHelp}, choose));
    widgets.push_back(reloadButton(layout::kReloadSecond, "", kSlot, status));
    widgets.push_back(editButton(layout::kEditSecond, "", kSlot, status));
    widgets.push_back(button(layout::kRemoveSecond, {"", Icon::Cross, "Removes the second sound."},
                             [this] { instance_->choose(kSlot, {}); }));
  }
}

void MainPage::addNotice(Widgets& widgets, const SlotStatus& first, const SlotStatus& second) const {
  if (first.loading) {
    addProgress(widgets, *first.loading);
  } else if (!first.failure.empty()) {
    addFailure(widgets, SoundSlot::First, first.failure);
  } else if (!second.failure.empty()) {
    addFailure(widgets, SoundSlot::Second, second.failure);
  } else if (first.file.empty()) {
    addWelcome(widgets);
  }
}

void MainPage::addProgress(Widgets& widgets, const LoadProgress& progress) const {
  const Box inner = layout::kProgress.trimmed(18, 104);
  widgets.push_back(veil());
  widgets.push_back(notice(layout::kProgress, colours::kFaintText, Icon::Blank,
                           "The last sound plays until this one is ready."));
  widgets.push_back(label(inner.trimmed(0, 44).row(13, 20),
                          workOf(progress) + " " + nameOfSlot(progress.file),
                          {.font = {13, Weight::Bold}, .elision = Elision::Middle}));
  widgets.push_back(label(inner.trimmed(inner.width - 44, 0).row(13, 20), percentOf(progress),
                          {{11}, colours::kSoftText, Align::Right}));
  widgets.push_back(progressBar(inner.row(42, 6), progress.share, colours::kOrange));
  widgets.push_back(button(layout::kCancelLoad,
                           {.label = "Cancel", .help = "Stops, and keeps the last sound."},
                           [this] { instance_->cancel(SoundSlot::First); }));
}

void MainPage::addFailure(Widgets& widgets, SoundSlot slot, const std::string& failure) const {
  const Complaint complaint = complaintIn(failure);
  const Box inner = layout::kFailure.trimmed(50, 132);
  const Font font{12};
  const double height = fonts_->widthOf(complaint.cause, font) > inner.width ? 32 : 16;
  const double top = (inner.height - height - 20) / 2;
  widgets.push_back(veil());
  widgets.push_back(notice(layout::kFailure, colours::kRed, Icon::Warning, failure));
  widgets.push_back(label(inner.row(top, 18),
                          (slot == SoundSlot::Second ? "Second sound: " : "") + complaint.subject,
                          {.font = {13, Weight::Bold}, .elision = Elision::Middle}));
  widgets.push_back(paragraph(inner.row(top + 20, height), complaint.cause, {font, {0xF2C9C5}}));
  widgets.push_back(button(layout::kFailureDetails, {.label = "Details", .help = "Shows the whole message."},
                           [this, slot] { links_.openMessages(slot); }));
  widgets.push_back(button(layout::kDismissFailure, {"", Icon::Cross, "Closes this message."},
                           [this, slot] { instance_->dismissMessages(slot); }));
}

void MainPage::addRemarks(Widgets& widgets, SoundSlot slot, const std::vector<std::string>& remarks) const {
  const Complaint complaint = complaintIn(remarks.front());
  const std::string text =
      complaint.subject.empty() ? complaint.cause : complaint.subject + ": " + complaint.cause;
  widgets.push_back({.id = "remarks",
                     .box = layout::kRemarks,
                     .look = text,
                     .draw =
                         [text](Canvas& canvas, Touch /*touch*/) {
                           const Box& box = layout::kRemarks;
                           canvas.fill(box, colours::kBlue.faded(0.14), kButtonRadius);
                           drawIcon(canvas, Icon::Information, {box.x + 12, box.centre().y}, colours::kBlue);
                           canvas.text(text, box.trimmed(25, 6), {.font = {11}, .elision = Elision::Middle});
                         },
                     .help = complaint.cause});
  widgets.push_back(button(layout::kRemarkDetails,
                           {.label = remarks.size() > 1 ? counted(std::ssize(remarks), "remark") : "Details",
                            .help = "Shows all remarks in full."},
                           [this, slot] { links_.openMessages(slot); }));
  widgets.push_back(button(layout::kDismissRemarks, {"", Icon::Cross, "Closes the remarks."},
                           [this, slot] { instance_->dismissMessages(slot); }));
}

void MainPage::addWelcome(Widgets& widgets) const {
  constexpr double kTip = 7;
  const Font font{12};
  const double width = std::ceil(fonts_->widthOf(kWelcome, font)) + 26;
  const Box body{layout::kChoose.right() - 8 - width, layout::kChoose.bottom() + 2 + kTip, width, 28};
  widgets.push_back({.id = "welcome",
                     .box = body.row(-kTip, body.height + kTip),
                     .draw =
                         [=](Canvas& canvas, Touch touch) {
                           const Colour paper = touch == Touch::Away ? Colour{0xECEDEF} : colours::kWhite;
                           const double x = layout::kChoose.centre().x;
                           const std::array<Point, 3> tip{
                               {{x - kTip - 1, body.y + 1}, {x, body.y - kTip}, {x + kTip + 1, body.y + 1}}};
                           canvas.polygon(tip, body, paper, paper);
                           canvas.fill(body, paper, kButtonRadius);
                           canvas.text(kWelcome, body, {font, colours::kWell, Align::Centre});
                         },
                     .help = kChooseHelp,
                     .click = [this] { links_.openChooser(SoundSlot::First); }});
}

}  // namespace wavematch::plugin::gui
