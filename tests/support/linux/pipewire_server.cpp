#include "tests/support/linux/pipewire_server.h"

#include <fstream>

namespace wavematch::test {
namespace {

void waitForOutput(const std::vector<std::string>& command, const std::string& text) {
  const bool seen = waitUntil([&] {
    try {
      return outputOf(command).find(text) != std::string::npos;
    } catch (const std::runtime_error&) {
      return false;
    }
  });
  if (!seen) {
    throw std::runtime_error(command.front() + " never told of " + text);
  }
}

void writeSettings(const Path& path, const std::string& text) {
  std::filesystem::create_directories(path.parent_path());
  std::ofstream(path) << text << '\n';
}

/// For WirePlumber 0.4, and then for 0.5.
void hideRealHardware(const Path& settings) {
  writeSettings(settings / "main.lua.d/60-no-cards.lua",
                "alsa_monitor.enable = function() end\nv4l2_monitor.enable = function() end\n"
                "libcamera_monitor.enable = function() end");
  writeSettings(settings / "bluetooth.lua.d/90-enable-all.lua", "");
  writeSettings(settings / "wireplumber.conf.d/no-cards.conf",
                "wireplumber.profiles = { main = { hardware.audio = disabled hardware.bluetooth = disabled "
                "hardware.video-capture = disabled } }");
}

/// The number of the object whose property has this value.
std::string idOf(const std::string& kind, const std::string& property) {
  waitForOutput({"pw-cli", "ls", kind}, property);
  const std::string list = outputOf({"pw-cli", "ls", kind});
  const std::size_t start = list.rfind("\tid ", list.find(property)) + 4;
  return list.substr(start, list.find(',', start) - start);
}

void addNode(const std::string& name, bool sink, const std::string& properties) {
  outputOf(
      {"pw-cli", "create-node", "adapter",
       "{ factory.name=support.null-audio-sink object.linger=true audio.position=[FL FR] node.name=" + name +
           (sink ? " media.class=Audio/Sink " : " media.class=Audio/Source/Virtual ") + properties + " }"});
  waitForOutput({"pactl", "list", "short", sink ? "sinks" : "sources"}, "\t" + name + "\t");
}

}  // namespace

PipeWireServer::PipeWireServer() {
  isolateFromSoundServers(folder_.path());
  ::setenv("PULSE_SERVER", ("unix:" + (folder_ / "pulse/native").string()).c_str(), 1);
  const std::string bus = "unix:path=" + (folder_ / "bus").string();
  ::setenv("DBUS_SESSION_BUS_ADDRESS", bus.c_str(), 1);
  hideRealHardware(folder_ / "config/wireplumber");
  writeSettings(
      folder_ / "config/pipewire/pipewire.conf.d/card.conf",
      "context.objects = [ { factory = spa-device-factory args = { factory.name = api.alsa.enum.udev "
      "media.class = Audio/Device device.name = card device.description = Laptop } } ]");

  using Command = std::vector<std::string>;
  bus_.emplace(Command{"dbus-daemon", "--session", "--nofork", "--address=" + bus}, "/dev/null");
  waitUntil([this] { return exists(folder_ / "bus"); });
  core_.emplace(Command{"pipewire"}, "/dev/null");
  const std::string card = " device.id=" + idOf("Device", "device.name = \"card\"");
  manager_.emplace(Command{"wireplumber"}, "/dev/null");
  pulse_.emplace(Command{"pipewire-pulse"}, "/dev/null");
  waitForOutput({"pw-cli", "ls", "Metadata"}, "metadata.name = \"default\"");
  for (const auto& [name, description, sink] :
       {std::tuple("hdmi", "HDMI", true), std::tuple("speaker", "Speaker", true),
        std::tuple("headphones", "Headphones", true), std::tuple("line", "Line", false),
        std::tuple("microphone", "Microphone", false), std::tuple("headset", "Headset", false)}) {
    addNode(name, sink, std::string("node.description=") + description + card);
  }
  makeDefault("sink", "speaker");
  makeDefault("source", "microphone");
}

void PipeWireServer::addSink(const std::string& name, const std::string& properties) {
  addNode(name, true, properties);
}

void PipeWireServer::remove(const std::string& name) {
  outputOf({"pw-cli", "destroy", idOf("Node", "node.name = \"" + name + "\"")});
}

void PipeWireServer::patch(const std::string& sink, const std::string& source) {
  waitForOutput({"pw-link", "-i"}, source + ":input_FL");
  waitForOutput({"pw-link", "-o"}, sink + ":monitor_FL");
  outputOf({"pw-link", sink + ":monitor_FL", source + ":input_FL"});
}

void PipeWireServer::makeDefault(const std::string& kind, const std::string& name) {
  outputOf({"pactl", "set-default-" + kind, name});
  waitForOutput({"pactl", "get-default-" + kind}, name + "\n");
}

}  // namespace wavematch::test
