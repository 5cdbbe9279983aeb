#include "scene_program/request.hpp"

#include <fmt/core.h>

#include "common/command_line.hpp"
#include "io/scene/limits.hpp"
#include "io/scene/text.hpp"
#include "seamwave/errors.hpp"

namespace seamwave::apps {
namespace {

using Text = const std::string&;
constexpr double largest = io::limits::magnitude;

Point read_bloch(Text text) {
  const std::vector<std::string_view> parts = io::split(text, ',');
  if (parts.size() != 2)
    throw InputError(fmt::format("--bloch is \"{}\"; give two numbers, as in 0.5,0", text));
  const auto read = [](std::string_view part) {
    return read_number("--bloch", io::trimmed(part), -largest, largest);
  };
  return {read(parts[0]), read(parts[1])};
}

}  // namespace

std::optional<Request> read_request(int argc, const char* const* argv) {
  Request request;
  std::string command;
  std::string scheme;
  bool converge = false;
  CommandLine line("seamwave", "Solves Maxwell's equations in the plane for the device in a scene file.");
  line.choice("COMMAND", {"run", "check"}, command, "Run the scene, or only draw it and estimate its cost");
  line.option("SCENE", "FILE", "The scene, in TOML", [&](Text text) { request.scene = text; });
  line.option("--resolution", "R", "Cells per unit length, in place of the scene's", [&](Text text) {
    request.overrides.resolution = read_number("--resolution", text, 1 / largest, largest);
  });
  line.choice("--scheme", {"conservative", "cfm4", "cfm-yee"}, scheme, "The scheme, in place of the scene's");
  line.option("--bloch", "KX,KY", "The Bloch wave vector, in place of the scene's",
              [&](Text text) { request.overrides.bloch = read_bloch(text); });
  line.flag("--converge", converge, "Repeat on finer grids, and give each result an error bar and an order");
  line.option("--grids", "N", "Converge on this many grids [3]",
              [&](Text text) { request.grids = read_integer("--grids", text, 3, 6); });
  line.flag("--resume", request.resume,
            "Continue from the checkpoint in the results' folder, if there is one");
  line.option("--checkpoint-interval", "SECONDS",
              fmt::format("Between checkpoints; SIGINT, SIGTERM and SIGHUP also save one [{}]",
                          request.checkpoint_interval),
              [&](Text text) {
                request.checkpoint_interval = read_number("--checkpoint-interval", text, 0.001, 1e9);
              });
  line.option("--threads", "N", "0 uses every core within any CPU quota; the results do not depend on it [0]",
              [&](Text text) { request.threads = read_integer("--threads", text, 0, 1024); });
  line.option("--out", "DIR", "The folder for the results [out/<the scene's name>]",
              [&](Text text) { request.out = text; });
  line.flag("--json", request.json, "Print one JSON document in place of the summary");
  line.flag("--quiet", request.quiet, "Print no progress or warnings on standard error");
  if (!line.parse(argc, argv)) return {};

  if (request.scene.empty()) {
    throw InputError(
        "give a command and a scene, as in `seamwave run ring.toml` or `seamwave check ring.toml`; "
        "--help lists the flags");
  }
  request.only_check = command == "check";
  if (!scheme.empty()) request.overrides.scheme = scheme_named(scheme);
  if (converge && !request.grids) request.grids = 3;
  if (request.only_check && request.grids)
    throw InputError("--converge and --grids need `seamwave run`; check runs nothing");
  if (request.only_check && request.resume)
    throw InputError("--resume needs `seamwave run`; check runs nothing");
  return request;
}

}  // namespace seamwave::apps
