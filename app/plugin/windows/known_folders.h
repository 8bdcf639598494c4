#pragma once

#include "core/system/paths.h"
#include "core/system/windows/win32.h"

// After Windows' main header, which it needs.
#include <shlobj.h>

namespace wavematch::plugin {

/// Empty if the user has none.
Path knownFolder(const KNOWNFOLDERID& id);

/// Empty if there is none. A null `name` means the key's own value.
std::wstring textInRegistry(HKEY root, const wchar_t* key, const wchar_t* name);

}  // namespace wavematch::plugin
