#pragma once

#include <functional>
#include <stdexcept>
#include <string>
#include <vector>

namespace wavematch::cli {

/// Ends the program with status 2.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// An option or, if its name has no dash, a positional argument. Commands describe theirs with this,
/// so that only main.cpp includes CLI11, which is slow to compile.
struct Argument {
  /// Takes one value. It may throw UsageError.
  using Take = std::function<void(const std::string&)>;

  std::string names;
  std::string valueName;  ///< Empty for a flag, and for a positional argument.
  std::string help;
  Take take;
  bool required = false;
  bool many = false;
  std::function<void()> check{};  ///< Runs once all are taken, before the command's work. It may throw.
};

struct Command {
  std::string name;
  std::string help;
  std::vector<Argument> arguments;
  std::function<int()> run;  ///< Returns the exit status.
  std::string footer{};      ///< For --help.
};

Command infoCommand();
Command matchCommand();
Command renderCommand();
Command adjustCommand();
Command compareCommand();
Command envelopeCommand();
Command exportCommand();
Command instrumentCommand();
Command playCommand();
Command shapesCommand();
Command describeCommand();
Command similarCommand();
Command morphCommand();
Command listenCommand();
Command blendCommand();
Command grainsCommand();

}  // namespace wavematch::cli
