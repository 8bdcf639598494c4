#pragma once

#include "core/timbre/search/similarity.h"
#include "core/workflow/timbre/collection.h"

namespace wavematch {

struct SearchTarget {
  Mfcc mfcc;
  SoundPlace place;  ///< Its times are never empty. The path is, if the sound comes from no file.
};

/// The corpus by its distance from the target, the nearest first, without the target itself.
///
/// A sound of the target's file, under whatever name, is the target if it covers most of it. So are the
/// segments inside the target, unless the corpus holds nothing else: then they are what was asked for.
std::vector<Neighbour> soundsLike(const SearchTarget& target, const Corpus& corpus,
                                  const SearchOptions& options);

}  // namespace wavematch
