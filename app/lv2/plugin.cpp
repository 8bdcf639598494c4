#include "app/lv2/plugin.h"

#include <cstring>

#include "core/workflow/instruments/playable_text.h"

namespace wavematch::plugin::lv2 {

Plugin::Plugin(int sampleRate, const LV2_Feature* const* features)
    : host_(features),
      messages_(host_),
      engine_(sampleRate, [this](SoundSlot slot) { matched_[slot] = true; }) {}

void Plugin::activate() {
  if (const std::string failure = failureOf("the built-in sound", [this] { engine_.sounds().begin(); });
      !failure.empty()) {
    host_.report(failure);
  }
  engine_.reset();
  reload_ = {};
}

void Plugin::run(Frames frames) {
  const ControlValues controls = ports_.controls();
  if (reload_.fires(controls.isOn(Control::Reload))) {
    for (const SoundSlot slot : kSoundSlots) {
      ask(RequestKind::Reload, slot);
    }
  }
  engine_.run(controls, {ports_.audio(Port::Left, frames), ports_.audio(Port::Right, frames), frames},
              [this](BlockCursor& cursor) { playEvents(cursor); });
  if (engine_.retireSounds()) {
    ask(RequestKind::Free);
  }
  for (const SoundSlot slot : kSoundSlots) {
    if (matched_[slot].exchange(false)) {
      ask(RequestKind::Report, slot);
    }
  }
  owesChange_ = engine_.publishSetup() || owesChange_;
  reply();
}

void Plugin::playEvents(BlockCursor& cursor) {
  if (const LV2_Atom_Sequence* events = ports_.events()) {
    forEachAtomIn(bodyOf(events->atom, sizeof events->body), &LV2_Atom_Event::body,
                  [&](const LV2_Atom_Event& event) {
                    cursor.advanceTo(event.time.frames);
                    obey(event.body);
                  });
  }
}

void Plugin::obey(const LV2_Atom& message) {
  if (message.type == host_.urids.midiEvent) {
    const std::string_view bytes = bodyOf(message);
    if (const auto midi =
            midiMessageOf({reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()})) {
      engine_.obey(*midi);
    }
  } else if (const std::optional<ChosenFile> file = messages_.chosenFileIn(message)) {
    ask(RequestKind::Load, file->slot, file->path);
    // In an offline render the worker has already done it.
    engine_.takeUpSounds();
  } else if (messages_.isQuestion(message)) {
    shown_.first.owed = shown_.second.owed = true;
  }
}

void Plugin::ask(RequestKind kind, SoundSlot slot, std::string_view path) {
  if (host_.worker == nullptr) {
    return;
  }
  const WorkerRequest header{engine_.sounds().songNumber(), kind, slot};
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
    engine_.sounds().freeFinished();
    return std::nullopt;
  }
  const Path file = header.kind == RequestKind::Reload ? engine_.sounds().current(header.slot).file
                                                       : request.substr(sizeof header);
  if (header.song != engine_.sounds().songNumber() || (header.kind == RequestKind::Reload && file.empty())) {
    return std::nullopt;
  }
  SlotMessages messages;
  if (header.kind == RequestKind::Report) {
    messages = engine_.sounds().view(header.slot).messages;
  } else if (needsMatching(file)) {
    // A host waits for its worker before it closes a song, so this is no job for it.
    engine_.loader().load(header.slot, file);
    return std::nullopt;
  } else {
    engine_.loader().cancel(header.slot);
    Progress unwatched;
    messages.failure =
        failureOf(file, [&] { engine_.sounds().load(header.slot, file, header.song, unwatched); });
  }
  header.succeeded = messages.failure.empty();
  if (!header.succeeded) {
    host_.report(messages.failure);
  }
  for (const std::string& remark : messages.remarks) {
    host_.warn(remark);
  }
  return std::string(reinterpret_cast<const char*>(&header), sizeof header) +
         engine_.sounds().current(header.slot).file.string();
}

void Plugin::takeResponse(std::string_view response) {
  WorkerRequest header;
  if (response.size() < sizeof header) {
    return;
  }
  std::memcpy(&header, response.data(), sizeof header);
  if (header.song == engine_.sounds().songNumber()) {
    // After a failure too, so that the host goes back to the name of what still plays.
    show(header.slot, response.substr(sizeof header));
    owesChange_ = owesChange_ || header.succeeded;
  }
}

void Plugin::show(SoundSlot slot, std::string_view file) {
  ShownFile& shown = shown_[slot];
  shown.path.at(file.copy(shown.path.data(), shown.path.size() - 1)) = '\0';
  shown.owed = true;
}

void Plugin::reply() {
  messages_.beginReplies(ports_.replies());
  for (const SoundSlot slot : kSoundSlots) {
    ShownFile& shown = shown_[slot];
    shown.owed = shown.owed && !messages_.tellFile(slot, shown.path.data());
  }
  owesChange_ = owesChange_ && !messages_.tellOfChange();
}

LV2_State_Status Plugin::save(LV2_State_Store_Function store, LV2_State_Handle handle,
                              const LV2_Feature* const* features) {
  return saveState(engine_.state(), host_.urids, store, handle, features);
}

LV2_State_Status Plugin::restore(LV2_State_Retrieve_Function retrieve, LV2_State_Handle handle,
                                 const LV2_Feature* const* features) {
  const Engine::State state = retrieveState(host_.urids, retrieve, handle, features);
  const std::vector<std::string> failures = engine_.restore(state);
  for (const SoundSlot slot : kSoundSlots) {
    show(slot, state.sounds[slot].file.native());
  }
  reload_ = {};
  for (const std::string& failure : failures) {
    host_.report(failure);
  }
  return failures.empty() ? LV2_STATE_SUCCESS : LV2_STATE_ERR_UNKNOWN;
}

}  // namespace wavematch::plugin::lv2
