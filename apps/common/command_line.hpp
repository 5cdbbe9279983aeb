#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace CLI {
class App;
}

namespace seamwave::apps {

/// The flags of one program, with --help and --version. What a flag is bound to must outlive parse().
class CommandLine {
 public:
  CommandLine(const std::string& program, const std::string& summary);
  ~CommandLine();

  void flag(const std::string& name, bool& target, const std::string& help);
  /// `read` takes the text that follows the flag, and throws InputError to refuse it.
  void option(const std::string& name, const std::string& placeholder, const std::string& help,
              const std::function<void(const std::string&)>& read);
  /// The help shows what `target` holds now as the default, unless that is empty.
  void choice(const std::string& name, const std::vector<std::string>& choices, std::string& target,
              const std::string& help);

  /// False if it printed the help or the version, and nothing is left to do. Throws InputError.
  [[nodiscard]] bool parse(int argc, const char* const* argv);

 private:
  std::unique_ptr<CLI::App> app_;
};

/// The value of flag `name`, from `least` to `most`. Both throw InputError.
double read_number(std::string_view name, std::string_view text, double least, double most);
int read_integer(std::string_view name, std::string_view text, int least, int most);

}  // namespace seamwave::apps
