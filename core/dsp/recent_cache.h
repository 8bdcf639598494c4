#pragma once

#include <list>
#include <map>
#include <memory>
#include <mutex>
#include <tuple>

namespace wavematch {

/// Keeps the values that were last asked for, up to a number of bytes. Any thread may use it. A value lives
/// on for as long as someone holds it.
template <typename Key, typename Value>
class RecentCache {
 public:
  explicit RecentCache(std::size_t mostBytes) : mostBytes_(mostBytes) {}

  /// `make()` gives the value if it is not kept, and `bytesOf(value)` its size. `key` need only compare with
  /// a `Key`.
  template <typename Like, typename Make, typename BytesOf>
  std::shared_ptr<const Value> valueFor(const Like& key, Make make, BytesOf bytesOf) {
    std::unique_lock lock(mutex_);
    auto found = entries_.find(key);
    if (found == entries_.end()) {
      lock.unlock();
      auto value = std::make_shared<const Value>(make());
      const std::size_t bytes = bytesOf(*value);
      if (bytes > mostBytes_) {
        return value;
      }
      lock.lock();
      makeRoomFor(bytes);
      bool added = false;
      std::tie(found, added) = entries_.emplace(key, Entry{std::move(value), bytes});
      if (added) {
        bytes_ += bytes;
        found->second.place = byAge_.insert(byAge_.end(), &found->first);
      }
    }
    byAge_.splice(byAge_.end(), byAge_, found->second.place);
    return found->second.value;
  }

 private:
  struct Entry {
    std::shared_ptr<const Value> value;
    std::size_t bytes = 0;
    std::list<const Key*>::iterator place{};
  };

  void makeRoomFor(std::size_t bytes) {
    while (bytes_ + bytes > mostBytes_) {
      const auto oldest = entries_.find(*byAge_.front());
      byAge_.pop_front();
      bytes_ -= oldest->second.bytes;
      entries_.erase(oldest);
    }
  }

  std::mutex mutex_;
  std::map<Key, Entry, std::less<>> entries_;
  std::list<const Key*> byAge_;  ///< The least recently used first.
  std::size_t mostBytes_;
  std::size_t bytes_ = 0;
};

}  // namespace wavematch
