#include <wavematch/wavematch.h>

namespace wavematch {

std::string_view libraryVersion() {
  return WAVEMATCH_VERSION;
}

}  // namespace wavematch
