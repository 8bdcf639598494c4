#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace wavematch::test {

/// A source of MIDI on the private JACK server, with one port, "out".
class JackKeyboard {
 public:
  enum class Kind : std::uint8_t { Hardware, Program };

  explicit JackKeyboard(const std::string& name, Kind kind = Kind::Hardware);
  JackKeyboard(const JackKeyboard&) = delete;
  JackKeyboard& operator=(const JackKeyboard&) = delete;
  ~JackKeyboard();

  /// Returns once the message has gone out.
  void send(std::vector<std::uint8_t> bytes);

 private:
  struct Client;
  std::unique_ptr<Client> client_;
};

}  // namespace wavematch::test
