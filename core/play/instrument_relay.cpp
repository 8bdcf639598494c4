#include "core/play/instrument_relay.h"

#include <utility>

namespace wavematch {

void InstrumentRelay::offer(std::shared_ptr<const PlayableInstrument> instrument) {
  entries_.push_back(std::make_unique<Entry>());
  entries_.back()->instrument = std::move(instrument);
  if (Entry* neverTaken = pending_.exchange(entries_.back().get())) {
    neverTaken->finished = true;
  }
  freeFinished();
}

void InstrumentRelay::freeFinished() {
  std::erase_if(entries_, [](const auto& entry) { return entry->finished.load(); });
}

void InstrumentRelay::takeUp(Performer& performer) {
  if (Entry* entry = pending_.exchange(nullptr)) {
    entry->older = std::exchange(current_, entry);
    performer.setInstrument(entry->instrument.get());
  }
}

bool InstrumentRelay::retireUnused(const Performer& performer) {
  bool retired = false;
  for (Entry* entry = current_; entry != nullptr && entry->older != nullptr;) {
    if (performer.uses(entry->older->instrument.get())) {
      entry = entry->older;
    } else {
      std::exchange(entry->older, entry->older->older)->finished = true;
      retired = true;
    }
  }
  return retired;
}

}  // namespace wavematch
