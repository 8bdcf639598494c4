#pragma once

#include <cerrno>
#include <system_error>

namespace wavematch {

/// What `errno` says, unless the call succeeded.
inline std::error_code errorUnless(bool succeeded) {
  return {succeeded ? 0 : errno, std::generic_category()};
}

}  // namespace wavematch
