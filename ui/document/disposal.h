#pragma once

#include <memory>

/// Giving a long note's memory back takes a tenth of a second, which the GUI thread cannot spare.
namespace wavematch::ui {

/// Lets go of it on another thread.
void disposeOf(std::shared_ptr<const void> large);

/// The heap keeps what is freed, in a pool for each thread. This hands it back to the system, once a document
/// that was just closed has been disposed of.
void returnFreedMemorySoon();

/// The same object. Whoever lets go of it last hands it to `disposeOf`.
template <typename Large>
std::shared_ptr<const Large> disposable(std::shared_ptr<const Large> large) {
  const Large* address = large.get();
  return {address, [owner = std::move(large)](const Large*) mutable { disposeOf(std::move(owner)); }};
}

}  // namespace wavematch::ui
