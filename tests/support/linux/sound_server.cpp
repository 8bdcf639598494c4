#include "tests/support/linux/sound_server.h"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <sys/file.h>
#include <chrono>
#include <csignal>
#include <fstream>
#include <sstream>
#include <thread>
#include <utility>

namespace wavematch::test {
namespace {

constexpr Index kFrameBytes = 2 * sizeof(float);

void require(bool holds, const char* failure) {
  if (!holds) {
    throw std::runtime_error(failure);
  }
}

pid_t spawn(std::vector<std::string> command, const Path& output) {
  std::vector<char*> words;
  words.reserve(command.size() + 1);
  for (std::string& word : command) {
    words.push_back(word.data());
  }
  words.push_back(nullptr);
  const pid_t id = ::fork();
  require(id >= 0, "cannot start a process");
  if (id == 0) {
    ::prctl(PR_SET_PDEATHSIG, SIGTERM);
    ::dup2(::open(output.c_str(), O_WRONLY | O_CREAT | O_TRUNC, 0600), STDOUT_FILENO);
    ::dup2(::open("/dev/null", O_WRONLY), STDERR_FILENO);
    ::execvp(words.front(), words.data());
    ::_exit(127);
  }
  return id;
}

/// There is one name a user: JACK has room for only eight on a machine, and a crash leaves its own taken. So
/// tests take turns, each for as long as its process lasts.
void waitForJack(const std::string& name) {
  static const int lock = ::open((std::filesystem::temp_directory_path() / (name + ".lock")).c_str(),
                                 O_CREAT | O_RDWR | O_CLOEXEC, 0600);
  require(::flock(lock, LOCK_EX) == 0, "cannot wait for another test's JACK");
}

}  // namespace

ChildProcess::ChildProcess(const std::vector<std::string>& command, const Path& output)
    : id_(spawn(command, output)) {}

ChildProcess::~ChildProcess() {
  if (id_ > 0) {
    ::kill(id_, SIGTERM);
    if (!waitUntil([this] { return ::waitpid(id_, nullptr, WNOHANG) != 0; }, 10)) {
      ::kill(id_, SIGKILL);
      wait();
    }
  }
}

bool ChildProcess::wait() {
  int status = 1;
  return id_ > 0 && ::waitpid(std::exchange(id_, 0), &status, 0) > 0 && status == 0;
}

void ChildProcess::send(int signal) const {
  require(id_ > 0 && ::kill(id_, signal) == 0, "cannot signal the process");
  // A server may still answer until all its threads have stopped.
  if (signal == SIGSTOP) {
    siginfo_t status{};
    while (waitid(P_PID, id_, &status, WSTOPPED | WEXITED | WNOWAIT) != 0 && errno == EINTR) {
    }
    require(status.si_code == CLD_STOPPED, "the process ended where it should have stopped");
  }
}

std::string outputOf(const std::vector<std::string>& command) {
  const ScratchFolder folder;
  if (!ChildProcess(command, folder / "output").wait()) {
    throw std::runtime_error(command.front() + " failed");
  }
  std::ostringstream text;
  text << std::ifstream(folder / "output").rdbuf();
  return text.str();
}

bool waitUntil(const std::function<bool()>& condition, Seconds patience) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::duration<double>(patience);
  while (!condition()) {
    if (std::chrono::steady_clock::now() > deadline) {
      return false;
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  return true;
}

void isolateFromSoundServers(const Path& folder) {
  std::ofstream(folder / "asound.conf") << "\n";
  const std::vector<std::pair<const char*, std::string>> settings{
      {"HOME", folder},
      {"XDG_RUNTIME_DIR", folder},
      {"XDG_CONFIG_HOME", folder / "config"},
      {"XDG_DATA_HOME", folder / "data"},
      {"PULSE_SERVER", "unix:" + (folder / "pulse.socket").string()},
      {"DBUS_SESSION_BUS_ADDRESS", "unix:path=" + (folder / "none").string()},
      {"DBUS_SYSTEM_BUS_ADDRESS", "unix:path=" + (folder / "none").string()},
      {"PIPEWIRE_RUNTIME_DIR", folder},
      {"XDG_STATE_HOME", folder / "state"},
      {"ALSA_CONFIG_PATH", folder / "asound.conf"},
      {"JACK_DEFAULT_SERVER", "none-" + folder.filename().string()},
      {"JACK_NO_START_SERVER", "1"},
      {"JACK_NO_AUDIO_RESERVATION", "1"}};
  for (const auto& [name, value] : settings) {
    ::setenv(name, value.c_str(), 1);
  }
  std::signal(SIGPIPE, SIG_IGN);
}

Index dropoutsIn(std::span<const float> samples) {
  constexpr Index kShortestDropout = 16;
  Index dropouts = 0;
  std::optional<Index> lastSound;
  for (Index i = 0; i < std::ssize(samples); ++i) {
    if (samples[i] != 0) {
      dropouts += lastSound && i - *lastSound > kShortestDropout ? 1 : 0;
      lastSound = i;
    }
  }
  return dropouts;
}

std::vector<float> cleanestTake(const std::function<std::vector<float>()>& take) {
  constexpr int kTakes = 4;
  std::vector<float> heard = take();
  for (int taken = 1; taken < kTakes && dropoutsIn(heard) > 0; ++taken) {
    heard = take();
  }
  return heard;
}

PulseServer::PulseServer(int sampleRate, Seconds captureLatency) {
  isolateFromSoundServers(folder_.path());
  const std::string rate = "rate=" + std::to_string(sampleRate);
  server_.emplace(
      std::vector<std::string>{
          "pulseaudio", "-n", "--daemonize=no", "--exit-idle-time=-1", "--use-pid-file=no", "--realtime=no",
          "--high-priority=no", "-L",
          "module-native-protocol-unix auth-anonymous=1 socket=" + (folder_ / "pulse.socket").string(), "-L",
          "module-null-sink sink_name=test format=float32le channels=2 norewinds=1 " + rate},
      "/dev/null");
  require(waitUntil([] { return ChildProcess({"pactl", "get-sink-mute", "test"}, "/dev/null").wait(); }),
          "PulseAudio did not start");
  capture_.emplace("test", sampleRate, captureLatency);
}

SinkCapture::SinkCapture(const std::string& sink, int sampleRate, Seconds latency) : sampleRate_(sampleRate) {
  recorder_.emplace(std::vector<std::string>{"parec", "-d", sink + ".monitor", "--raw", "--format=float32le",
                                             "--channels=2",
                                             "--latency-msec=" + std::to_string(nearestWhole(1000 * latency)),
                                             "--rate=" + std::to_string(sampleRate)},
                    folder_ / "capture");
  listenFor(0.01);
}

Frames SinkCapture::capturedFrames() const {
  std::error_code missing;
  const std::uintmax_t bytes = std::filesystem::file_size(folder_ / "capture", missing);
  return missing ? 0 : static_cast<Frames>(bytes) / kFrameBytes;
}

std::vector<float> SinkCapture::captured(Frames first, Side side) const {
  std::vector<float> stereo(2 * (capturedFrames() - first));
  std::ifstream(folder_ / "capture", std::ios::binary)
      .seekg(first * kFrameBytes)
      .read(reinterpret_cast<char*>(stereo.data()), std::ssize(stereo) / 2 * kFrameBytes);
  std::vector<float> channel(stereo.size() / 2);
  for (std::size_t i = 0; i < channel.size(); ++i) {
    channel[i] = stereo[2 * i + static_cast<std::size_t>(side)];
  }
  return channel;
}

void SinkCapture::listenFor(Seconds duration) const {
  const double until = capturedFrames() + duration * sampleRate_;
  require(waitUntil([&] { return capturedFrames() >= until; }), "nothing was captured");
}

void PulseServer::kill() {
  capture_->stop();
  server_.reset();
}

JackServer::JackServer(int sampleRate, bool beside) {
  if (!beside) {
    isolateFromSoundServers(folder_.path());
  }
  const std::string name = "wavematch-test-" + std::to_string(::getuid());
  waitForJack(name);
  ::setenv("JACK_DEFAULT_SERVER", name.c_str(), 1);
  server_.emplace(std::vector<std::string>{"jackd", "-n", name, "-r", "-S", "-d", "dummy", "-r",
                                           std::to_string(sampleRate), "-p", "1024"},
                  "/dev/null");
  require(waitUntil([] { return ChildProcess({"jack_lsp"}, "/dev/null").wait(); }), "JACK did not start");
}

}  // namespace wavematch::test
