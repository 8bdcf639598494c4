#include "core/system/terminal.h"

#include <fcntl.h>
#include <io.h>

#include <cstdio>

#include "core/system/windows/win32.h"

// The C runtime's own, which MinGW's headers leave out.
// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-identifier-naming)
extern "C" int __wgetmainargs(int* count, wchar_t*** words, wchar_t*** environment, int expands,
                              int* newMode);

namespace wavematch {

std::vector<std::string> beginCommand(int /*argc*/, char** /*argv*/) {
  // A pipe or a file gets the same bytes as on Linux. To a console, fmt writes UTF-16 by itself.
  ::_setmode(::_fileno(stdout), _O_BINARY);
  ::_setmode(::_fileno(stderr), _O_BINARY);
  std::setvbuf(stderr, nullptr, _IONBF, 0);
  // An empty card reader is then an error, and no dialog.
  ::SetErrorMode(SEM_FAILCRITICALERRORS);

  int count = 0;
  wchar_t** words = nullptr;
  wchar_t** environment = nullptr;
  int newMode = 0;
  __wgetmainargs(&count, &words, &environment, 1, &newMode);
  std::vector<std::string> arguments;
  for (int i = 1; i < count; ++i) {
    arguments.push_back(utf8OfWide(words[i]));
  }
  return arguments;
}

bool errorsGoToTerminal() {
  HANDLE console = ::GetStdHandle(STD_ERROR_HANDLE);
  DWORD mode = 0;
  return ::GetConsoleMode(console, &mode) != 0 &&
         ::SetConsoleMode(console, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING) != 0;
}

}  // namespace wavematch
