#include "app/lv2/plugin.h"

#include <chrono>
#include <cstring>
#include <utility>

#include "core/play/block_cursor.h"

namespace wavematch::lv2 {
namespace {

// A host may render faster than real time without saying so, or in blocks of a few frames. Neither should
// change the sound of a passage that any computer can play.
constexpr PartBudget::Limits kPluginBudget{.fewest = 2000, .firstGuess = 3000};

// Just under +12 dBFS. A host mixes in floating point, so a loud chord may pass full scale, but a blast may
// not.
constexpr float kPluginCeiling = 3.98F;

constexpr const char* kSongsSound = "the sound in the song";

}  // namespace

Plugin::Plugin(int sampleRate, const LV2_Feature* const* features)
    : host_(features),
      sampleRate_(sampleRate),
      store_(relay_, sampleRate),
      budget_(kPluginBudget),
      limiter_(kPluginCeiling),
      messages_(host_) {}

void Plugin::activate() {
  if (const std::string failure = failureOf("the built-in sound", [this] { store_.begin(); });
      !failure.empty()) {
    host_.report(failure);
  }
  performer_.reset();
  limiter_.reset();
  reloadWasOn_.reset();
}

void Plugin::run(Frames frames) {
  const auto began = std::chrono::steady_clock::now();
  const std::span<float> left = ports_.audio(Port::Left, frames);
  const std::span<float> right = ports_.audio(Port::Right, frames);
  performer_.setControls(ports_.controls());
  std::ranges::fill(left, 0.0F);
  std::ranges::fill(right, 0.0F);
  followReload();
  relay_.takeUp(performer_);

  const Index mostParts = ports_.isOn(Port::Freewheel) ? Performer::kAllParts : budget_.parts();
  BlockCursor block(performer_, left, right, mostParts);
  if (const LV2_Atom_Sequence* events = ports_.events()) {
    forEachAtomIn(bodyOf(events->atom, sizeof events->body), &LV2_Atom_Event::body,
                  [&](const LV2_Atom_Event& event) {
                    block.advanceTo(event.time.frames);
                    obey(event.body);
                  });
  }
  const Index parts = block.finish();
  limiter_.limit(left, right);
  if (!performer_.sounding()) {
    limiter_.reset();
  }

  if (mostParts != Performer::kAllParts) {
    budget_.learn(parts, std::chrono::duration<Seconds>(std::chrono::steady_clock::now() - began).count(),
                  static_cast<double>(frames) / sampleRate_);
  }
  if (relay_.retireUnused(performer_)) {
    ask(RequestKind::Free);
  }
  reply();
}

void Plugin::obey(const LV2_Atom& message) {
  const std::string_view bytes = bodyOf(message);
  if (message.type == host_.urids.midiEvent) {
    if (bytes.size() == 2 || bytes.size() == 3) {
      const auto byteAt = [&](std::size_t i) {
        return static_cast<std::uint8_t>(i < bytes.size() ? bytes[i] : 0);
      };
      performer_.obey({byteAt(0), byteAt(1), byteAt(2)});
    }
  } else if (const std::optional<std::string_view> file = messages_.chosenFileIn(message)) {
    ask(RequestKind::Load, *file);
    // In an offline render the worker has already done it.
    relay_.takeUp(performer_);
  } else if (messages_.isQuestion(message)) {
    owesFile_ = true;
  }
}

/// A song that was saved with the control on must not reload when it is opened.
void Plugin::followReload() {
  const bool on = ports_.isOn(Port::Reload);
  if (std::exchange(reloadWasOn_, on) == false && on) {
    ask(RequestKind::Reload);
  }
}

void Plugin::ask(RequestKind kind, std::string_view path) {
  if (host_.worker == nullptr) {
    return;
  }
  const WorkerRequest header{store_.songNumber(), kind};
  std::array<char, sizeof header + kPathRoom> request{};
  std::memcpy(request.data(), &header, sizeof header);
  // A path that is cut here is too long to open, and is reported so.
  const std::size_t size = sizeof header + path.copy(&request[sizeof header], kPathRoom);
  host_.worker->schedule_work(host_.worker->handle, size, request.data());
}

std::optional<std::string> Plugin::work(std::string_view request) {
  WorkerRequest header;
  if (request.size() < sizeof header) {
    return std::nullopt;
  }
  std::memcpy(&header, request.data(), sizeof header);
  if (header.kind == RequestKind::Free) {
    store_.freeFinished();
    return std::nullopt;
  }
  const Path file =
      header.kind == RequestKind::Reload ? store_.current().file : request.substr(sizeof header);
  if (header.kind == RequestKind::Reload && file.empty()) {
    return std::nullopt;
  }
  const std::string failure = failureOf(file, [&] { store_.load(file, header.song); });
  header.succeeded = failure.empty();
  if (!header.succeeded) {
    host_.report(failure);
  }
  return std::string(reinterpret_cast<const char*>(&header), sizeof header) + store_.current().file.string();
}

void Plugin::takeResponse(std::string_view response) {
  WorkerRequest header;
  if (response.size() < sizeof header) {
    return;
  }
  std::memcpy(&header, response.data(), sizeof header);
  if (header.song == store_.songNumber()) {
    // After a failure too, so that the host goes back to the name of what still plays.
    show(response.substr(sizeof header));
    owesChange_ = owesChange_ || header.succeeded;
  }
}

void Plugin::show(std::string_view file) {
  shownFile_.at(file.copy(shownFile_.data(), shownFile_.size() - 1)) = '\0';
  owesFile_ = true;
}

void Plugin::reply() {
  messages_.beginReplies(ports_.replies());
  owesFile_ = owesFile_ && !messages_.tellFile(shownFile_.data());
  owesChange_ = owesChange_ && !messages_.tellOfChange();
}

LV2_State_Status Plugin::save(LV2_State_Store_Function store, LV2_State_Handle handle,
                              const LV2_Feature* const* features) {
  StoredSound sound = store_.current();
  // If there is no memory to compress it, the song gets it as it is.
  failureOf(kSongsSound, [&] { sound = store_.compressed(); });
  return saveSound(sound, host_.urids, store, handle, features);
}

LV2_State_Status Plugin::restore(LV2_State_Retrieve_Function retrieve, LV2_State_Handle handle,
                                 const LV2_Feature* const* features) {
  const StoredSound sound = retrieveSound(host_.urids, retrieve, handle, features);
  const std::string failure =
      failureOf(sound.text ? kSongsSound : sound.file, [&] { store_.restore(sound); });
  show(sound.file.native());
  reloadWasOn_.reset();
  if (!failure.empty()) {
    host_.report(failure + ". The song keeps it as it is, until another file is chosen");
    return LV2_STATE_ERR_UNKNOWN;
  }
  return LV2_STATE_SUCCESS;
}

}  // namespace wavematch::lv2
