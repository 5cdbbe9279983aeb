// The fuzz target of the scene reader, with the formulas and curves that it builds.
#include <algorithm>
#include <array>
#include <optional>
#include <random>
#include <set>

#include "fuzz/target.hpp"
#include "io/scene/read_scene.hpp"
#include "io/scene/toml_tree.hpp"
#include "seamwave/files.hpp"
#include "support/scratch_folder.hpp"

namespace seamwave::fuzz {
namespace {

struct SceneFolder : testing::ScratchFolder {
  SceneFolder() {
    std::ofstream(path() / "outline.csv") << "x,y\n0,0\n1,0\n1.5,1\n0,2\n";
    std::ofstream(path() / "bad.csv") << "0,0\n1,oops\n";
  }
};

bool names_outside_file(const io::Value& value) {
  const std::string& path = value.text;
  const bool leaves = path.starts_with('/') || path.starts_with('\\') || path.find("..") != std::string::npos;
  return (value.key == "file" && leaves) || std::ranges::any_of(value.items, names_outside_file);
}

std::optional<SceneFile> scene_in(std::string_view bytes, const std::string& file) {
  try {
    const std::string text = io::decode_text(bytes, file, io::limits::scene_bytes).text;
    if (names_outside_file(io::parse_toml(text, file))) return {};
    return io::parse_scene(bytes, file);
  } catch (const InputError& error) {
    require_readable(error.what(), file);
    return {};
  }
}

bool is_positive(double value) { return value > 0 && std::isfinite(value); }
bool is_positive(const std::optional<double>& value) { return !value || is_positive(*value); }

void require_sound(const Material& material) {
  for (const Coefficient* coefficient : {&material.epsilon, &material.mu}) {
    const double value = (*coefficient)({0.5, -0.25});
    require(!coefficient->is_constant() || is_positive(value), "a constant material is positive and finite");
  }
}

void require_sound(const Domain& domain) {
  require(is_positive(domain.size.x) && is_positive(domain.size.y) && is_positive(domain.resolution),
          "the size and the resolution are positive and finite");
  require(is_in_limits(domain.center) && is_in_limits(domain.bloch), "the domain is in the limits");
  const bool absorbs = domain.boundary_x == Boundary::pml || domain.boundary_y == Boundary::pml;
  require(absorbs == is_positive(domain.pml), "only absorbing layers have a thickness");
  require_sound(domain.background);
}

/// Of any kind of source or monitor.
template <typename Kind>
void require_sound_members(const Kind& kind) {
  if constexpr (requires { kind.position; }) require(is_in_limits(kind.position), "a position is in limits");
  if constexpr (requires { kind.from; }) {
    require(is_in_limits(kind.from) && is_in_limits(kind.to), "a line is in the limits");
  }
  if constexpr (requires { kind.waveform; }) {
    require(is_positive(kind.waveform.frequency) && is_positive(kind.waveform.bandwidth) &&
                is_in_limits(kind.waveform.amplitude),
            "a waveform is in the limits");
  }
  if constexpr (requires { kind.frequencies; }) {
    require(kind.frequencies.size() <= io::limits::list_length, "a list is no longer than the limit");
    for (const double f : kind.frequencies) require(f > 0 && is_in_limits(f), "a frequency is in the limits");
  }
}

void try_scene(std::string_view bytes) {
  static const SceneFolder folder;
  const std::string name = folder.path() / "scene.toml";
  const std::optional<SceneFile> file = scene_in(bytes, name);
  if (!file) return;
  for (const std::string& warning : file->warnings) require_readable(warning, name);
  require_readable(file->in_file_terms("shape 1 meets shapes[1].material.mu, sources[0] and monitors[9]"),
                   name);

  const auto& [problem, monitors, stop, settings] = file->scene;
  require((stop.time || stop.decay) && is_positive(stop.time) && is_positive(stop.decay), "the run ends");
  require(is_positive(settings.courant), "the time step is positive");
  require_sound(problem.domain);
  require(problem.shapes.size() <= io::limits::shapes, "the shapes are no more than the limit");
  for (const Shape& shape : problem.shapes) require_sound(shape.material);
  const auto require_sound_kind = [](const auto& kind) { require_sound_members(kind); };
  for (const Source& source : problem.sources) std::visit(require_sound_kind, source);
  std::set<std::string> names;
  for (const Monitor& monitor : monitors) {
    require(!monitor.name.empty() && names.insert(monitor.name).second, "each monitor has its own name");
    std::visit(require_sound_kind, monitor.kind);
  }
}

/// Replaces a number, or copies or drops a line. Unlike most changes of bytes, these leave valid TOML.
std::string edited(std::string text, std::mt19937& random) {
  const std::size_t at = random() % (text.size() + 1);
  const std::size_t digit = text.find_first_of("0123456789", at);
  if (digit != std::string::npos && random() % 3 > 0) {
    constexpr std::array numbers{"0",   "1",   "2",    "3",    "0.5",   "17",    "90",          "300",
                                 "1e5", "1e9", "1e30", "1e-7", "1e-15", "1e-30", "1.000000001", "-1"};
    return text.replace(digit, text.find_first_not_of("0123456789.e", digit) - digit,
                        numbers[random() % numbers.size()]);
  }
  const auto line_at = [&](std::size_t k) { return k == 0 ? 0 : text.rfind('\n', k - 1) + 1; };
  const std::size_t start = line_at(at);
  const std::size_t length = std::min(text.find('\n', start), text.size()) + 1 - start;
  if (random() % 2 == 0) return text.erase(start, length);
  return text.insert(line_at(random() % (text.size() + 1)), text.substr(start, length));
}

}  // namespace
}  // namespace seamwave::fuzz

// Weak, since only libFuzzer has it and only libFuzzer calls the mutator.
extern "C" [[gnu::weak]] std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t most);

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size, std::size_t most,
                                               unsigned seed) {
  std::mt19937 random(seed);
  if (random() % 2 == 0) return LLVMFuzzerMutate(data, size, most);
  const std::string text = seamwave::fuzz::edited({data, data + size}, random).substr(0, most);
  std::ranges::copy(text, data);
  return text.size();
}

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  seamwave::fuzz::try_scene({reinterpret_cast<const char*>(data), size});
  return 0;
}
