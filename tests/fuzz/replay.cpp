// Stands in for libFuzzer's main() in other builds: gives a target every file of the folders named, once.
#include <filesystem>
#include <iostream>

#include "fuzz/target.hpp"

int main(int argc, char** argv) try {
  int inputs = 0;
  for (int k = 1; k < argc; ++k) {
    for (const std::filesystem::path& file : std::filesystem::directory_iterator(argv[k])) {
      std::cout << file.string() << std::endl;
      const std::string bytes = seamwave::io::read_bytes(file, seamwave::io::limits::outline_bytes);
      LLVMFuzzerTestOneInput(reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size());
      ++inputs;
    }
  }
  return inputs > 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
