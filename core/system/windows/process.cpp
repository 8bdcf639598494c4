#include "core/system/process.h"

#include <fcntl.h>
#include <io.h>

#include <array>
#include <bit>
#include <cstddef>
#include <sstream>

#include "core/system/disk.h"
#include "core/system/windows/win32.h"

namespace wavematch {
namespace {

constexpr DWORD kPipeBytes = 1U << 16U;
constexpr DWORD kMillisecondsToEnd = 5000;

/// Beside our own program, or on the search path. Windows itself would also look in the working folder, where
/// a download could have put one.
Path programNamed(const std::string& name) {
  std::wistringstream folders(pathOfModule(nullptr).parent_path().native() + L';' +
                              valueInEnvironment(L"PATH"));
  for (std::wstring folder; std::getline(folders, folder, L';');) {
    std::erase(folder, L'"');
    if (Path program = Path(folder) / (name + ".exe"); isAbsolute(program) && isOrdinaryFile(program)) {
      return program;
    }
  }
  return {};
}

Handle scratchFile() {
  std::array<wchar_t, MAX_PATH> name{};
  ::GetTempFileNameW(textFrom([](wchar_t* text, DWORD size) { return ::GetTempPathW(size, text); }).c_str(),
                     L"wm", 0, name.data());
  return Handle(::CreateFileW(name.data(), GENERIC_READ | GENERIC_WRITE, FILE_SHARE_DELETE, nullptr,
                              OPEN_EXISTING, FILE_ATTRIBUTE_TEMPORARY | FILE_FLAG_DELETE_ON_CLOSE, nullptr));
}

/// It inherits these two handles alone. Another child's pipe would never close while this one held it.
HANDLE startProgram(const Path& program, std::wstring line, HANDLE output, HANDLE errors) {
  std::vector<HANDLE> inherited{output, errors};
  std::erase(inherited, nullptr);
  for (HANDLE handle : inherited) {
    ::SetHandleInformation(handle, HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT);
  }
  SIZE_T size = 0;
  ::InitializeProcThreadAttributeList(nullptr, 1, 0, &size);
  std::vector<std::byte> attributes(size);
  STARTUPINFOEXW start{};
  start.StartupInfo.cb = sizeof start;
  start.StartupInfo.dwFlags = STARTF_USESTDHANDLES;
  start.StartupInfo.hStdOutput = output;
  start.StartupInfo.hStdError = errors;
  start.lpAttributeList = reinterpret_cast<LPPROC_THREAD_ATTRIBUTE_LIST>(attributes.data());
  ::InitializeProcThreadAttributeList(start.lpAttributeList, 1, 0, &size);
  ::UpdateProcThreadAttribute(start.lpAttributeList, 0, PROC_THREAD_ATTRIBUTE_HANDLE_LIST,
                              static_cast<void*>(inherited.data()), inherited.size() * sizeof(HANDLE),
                              nullptr, nullptr);
  PROCESS_INFORMATION started{};
  ::CreateProcessW(program.c_str(), line.data(), nullptr, nullptr, TRUE,
                   CREATE_NO_WINDOW | EXTENDED_STARTUPINFO_PRESENT, nullptr, nullptr, &start.StartupInfo,
                   &started);
  ::DeleteProcThreadAttributeList(start.lpAttributeList);
  const Handle thread(started.hThread);
  return started.hProcess;
}

int descriptorOf(Handle& handle) {
  return handle.isOpen()
             ? ::_open_osfhandle(std::bit_cast<std::intptr_t>(handle.release()), _O_RDONLY | _O_NOINHERIT)
             : -1;
}

}  // namespace

Child startChild(std::vector<std::string> words) {
  HANDLE reading = nullptr;
  HANDLE writing = nullptr;
  if (::CreatePipe(&reading, &writing, nullptr, kPipeBytes) == 0) {
    return {};
  }
  Handle output(reading);
  const Handle itsEnd(writing);
  const Path program = programNamed(words.at(0));
  if (program.empty()) {
    return {.output = descriptorOf(output)};
  }
  std::wstring line;
  for (const std::string& word : words) {
    line += (line.empty() ? L"" : L" ") + quotedArgument(utf16Of(word));
  }
  Handle errors = scratchFile();
  HANDLE process = startProgram(program, line, itsEnd.get(), errors.get());
  return {std::bit_cast<pid_t>(process), descriptorOf(output), descriptorOf(errors)};
}

bool hasFailed(const Child& child) {
  // While it holds the pipe open it may be waiting for us, so we must not wait for it.
  if (child.process == 0 || ::PeekNamedPipe(std::bit_cast<HANDLE>(::_get_osfhandle(child.output)), nullptr, 0,
                                            nullptr, nullptr, nullptr) != 0) {
    return false;
  }
  auto* const process = std::bit_cast<HANDLE>(child.process);
  DWORD status = 0;
  return ::WaitForSingleObject(process, kMillisecondsToEnd) == WAIT_OBJECT_0 &&
         ::GetExitCodeProcess(process, &status) != 0 && status != 0;
}

void endChild(const Child& child) {
  if (const Handle process(std::bit_cast<HANDLE>(child.process)); process.isOpen()) {
    ::TerminateProcess(process.get(), 1);
    ::WaitForSingleObject(process.get(), kMillisecondsToEnd);  // Until then, it holds its input open.
  }
  for (const int descriptor : {child.output, child.errors}) {
    if (descriptor >= 0) {
      ::_close(descriptor);
    }
  }
}

std::string adviceToInstall(std::string_view program) {
  return std::string("winget install ").append(program);
}

}  // namespace wavematch
