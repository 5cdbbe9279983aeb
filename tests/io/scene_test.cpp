// The scene and outline readers: what each key means, files as people save them, and every kind of refusal.
#include <cmath>
#include <numbers>
#include <thread>

#include "io/scene/limits.hpp"
#include "io/scene/outline_file.hpp"
#include "io/scene/read_scene.hpp"
#include "io/scene/text.hpp"
#include "seamwave/errors.hpp"
#include "seamwave/files.hpp"
#include "support/catch.hpp"
#include "support/scratch_folder.hpp"

using namespace seamwave;
using io::replaced;

namespace {

// Later releases must still read this scene of format 1.
const std::string every_key = testing::contents_of(SEAMWAVE_EVERY_KEY);

const std::string plain = R"(format = 1
[domain]
size = [4, 2]
resolution = 10
boundary = "pml"
pml = 0.5
[[shape]]
kind = "circle"
radius = 0.25
epsilon = 2
[[monitor]]
kind = "energy"
name = "stored"
[run]
time = 1
)";

SceneFile parse(const std::string& text, const SceneOverrides& overrides = {}) {
  return io::parse_scene(text, "s.toml", overrides);
}

Box bounds_of(const Shape& shape) {
  const std::vector<Point> points = shape.outline.vertices(1e-7);
  const auto [left, right] = std::ranges::minmax(points, {}, &Point::x);
  const auto [bottom, top] = std::ranges::minmax(points, {}, &Point::y);
  return {{left.x, bottom.y}, {right.x, top.y}};
}

void check_bounds(const Shape& shape, Point low, Point high) {
  const Box box = bounds_of(shape);
  for (const Point miss : {box.low - low, box.high - high}) CHECK(std::hypot(miss.x, miss.y) < 1e-6);
}

/// Of text in ISO 8859-1.
std::string utf16(const std::string& text, bool big_endian) {
  std::string bytes;
  for (const char c : text) bytes += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return bytes;
}

}  // namespace

TEST_CASE("every key of a scene means what the manual says") {
  const SceneFile file = parse(every_key);
  CHECK(file.warnings.empty());
  const Scene& scene = file.scene;
  const Domain& domain = scene.problem.domain;
  CHECK((domain.size == Point{8, 6} && domain.center == Point{1, -1} && domain.bloch == Point{0.25, 0}));
  CHECK((domain.resolution == 10 && domain.pml == 1.5 && domain.polarization == Polarization::hz));
  CHECK((domain.boundary_x == Boundary::periodic && domain.boundary_y == Boundary::pml));
  CHECK((domain.background.epsilon({}) == 2 && domain.background.mu({}) == 1.5));

  const std::vector<Shape>& shapes = scene.problem.shapes;
  REQUIRE(shapes.size() == 10);
  check_bounds(shapes[0], {0.75, -0.25}, {1.25, 0.25});
  check_bounds(shapes[5], {2.75, -1.75}, {3.25, -1.25});
  check_bounds(shapes[6], {-0.25, -0.5}, {0.25, 0.5});
  check_bounds(shapes[7], {1.5, 0.75}, {2.5, 1.25});
  check_bounds(shapes[8], {0, 0}, {1, 2});
  check_bounds(shapes[9], {-2, -1}, {2, 1});
  CHECK(shapes[5].material.epsilon({}) == 9);
  CHECK(shapes[6].material.epsilon({2, 3}) == 8);
  CHECK((shapes[7].material.epsilon({}) == 1 && shapes[7].material.mu({}) == 4));
  CHECK((shapes[8].material.epsilon.is_constant() && shapes[8].material.epsilon({}) == 1.5));
  CHECK(shapes[9].material.epsilon({2, 0}) == 25);

  const auto& point = std::get<PointSource>(scene.problem.sources.at(0));
  CHECK((point.position == Point{0.1, 0.2} && point.waveform.frequency == 0.5));
  CHECK((point.waveform.bandwidth == 0.25 && point.waveform.amplitude == -2));
  const auto& line = std::get<LineSource>(scene.problem.sources.at(1));
  CHECK((line.to == Point{0, 1} && !line.waveform.bandwidth));
  CHECK_THAT(line.profile({0, 2}), WithinRel(std::exp(-4.0), 1e-14));
  CHECK(std::get<PlaneWave>(scene.problem.sources.at(2)).angle == 90);

  const auto& flux = std::get<FluxMonitor>(scene.monitors.at(0).kind);
  CHECK((flux.is_box && flux.from == Point{-1, -1} && flux.to == Point{1, 0}));
  CHECK(flux.frequencies == std::vector{0.3, 0.4, 0.5, 0.6});
  const auto& field = std::get<FieldMonitor>(scene.monitors.at(1).kind);
  CHECK((field.times == std::vector{1.0, 2.0} && field.frequencies == std::vector{0.5}));
  CHECK(std::get<ResonanceMonitor>(scene.monitors.at(2).kind).high_frequency == 0.2);
  CHECK(std::get<ProbeMonitor>(scene.monitors.at(4).kind).position == Point{0.5, 0.6});
  CHECK((scene.monitors[1].name == "field" && scene.monitors[3].name == "energy-2"));
  CHECK((scene.stop.time == 40 && scene.stop.decay == 1e-6));
  CHECK((scene.settings.scheme == Scheme::cfm4 && scene.settings.courant == 0.25));
}

TEST_CASE("a formula has pi to the last bit, and serves several threads at once") {
  const Scene scene =
      parse(replaced(plain, "epsilon = 2", "epsilon = 'PI + X - y'"), {.scheme = Scheme::cfm4}).scene;
  const Coefficient& epsilon = scene.problem.shapes.at(0).material.epsilon;
  CHECK(epsilon({}) == std::numbers::pi);
  std::array<int, 4> misses{};
  std::vector<std::jthread> threads;
  threads.reserve(misses.size());
  for (int k = 0; k < 4; ++k) {
    threads.emplace_back([&, k] {
      for (int n = 0; n < 200'000; ++n)
        misses[k] += std::abs(epsilon({1.0 * k, 1.0 * n}) - (std::numbers::pi + k - n)) > 1e-9;
    });
  }
  threads.clear();
  CHECK(misses == std::array<int, 4>{});
}

TEST_CASE("a scene reads the same however it was saved") {
  const std::string latin = "# 1 \xB5m\n" + replaced(plain, "stored", "gr\xFCn");
  const std::string utf8 = replaced(plain, "stored", "grün");
  const std::string bytes = GENERATE_COPY(
      as<std::string>{}, utf8, "\xEF\xBB\xBF" + utf8, replaced(utf8, "\n", "\r\n"),
      replaced(utf8, "\n", "\r"), utf8 + "\x1A", utf8 + "# \xB5\x81", latin, "\xFF\xFE" + utf16(latin, false),
      "\xFE\xFF" + utf16(latin, true), utf16(latin, false), utf16(latin, true),
      replaced(replaced(replaced(utf8, "[domain]", "[Domain]"), "circle", "CIRCLE"), "radius", "Radius"),
      replaced(utf8, "[[shape]]", "[shape]"), replaced(utf8, "format = 1\n", ""),
      replaced(utf8, " = ", "\u00A0=\u00A0"), replaced(utf8, "0.25", "25e\u22122"),
      "#" + std::string(300, '.') + " it's \"\n" + utf8);
  const SceneFile file = parse(bytes);
  CHECK(file.scene.problem.domain.size == Point{4, 2});
  check_bounds(file.scene.problem.shapes.at(0), {-0.25, -0.25}, {0.25, 0.25});
  CHECK(file.scene.monitors.at(0).name == "grün");
  CHECK(file.warnings.size() == (bytes == latin || bytes.ends_with('\x81') ? 1 : 0));
}

TEST_CASE("every form of TOML string keeps its meaning") {
  const auto [written, meant] = GENERATE(table<std::string, std::string>({
      {R"("é # \"ж\" \\ \u00B5 '坷😀")", R"(é # "ж" \ µ '坷😀)"},
      {R"('é # "\n\')", R"(é # "\n\)"},
      {R"(''''é"""\''''')", R"('é"""\'')"},
      {"\"\"\"\"a\\\n  é\"\"\"\"\" # \"", R"("aé"")"},
      {"'''\né\n−'''", "é\n−"},
  }));
  CHECK(parse(replaced(plain, "\"stored\"", written)).scene.monitors.at(0).name == meant);
}

TEST_CASE("shapes keep their order when their headings differ in letter case") {
  const std::string more =
      "[[Shape]]\nkind='circle'\nradius=1\nmu=2\n[[shape]]\nkind='circle'\nradius=1\nmu=3\n";
  const std::vector<Shape> shapes = parse(plain + more).scene.problem.shapes;
  REQUIRE(shapes.size() == 3);
  for (int k = 0; k < 3; ++k) CHECK(shapes[k].material.mu({}) == k + 1);
}

TEST_CASE("a bad scene is refused with its line, its key and a remedy") {
  const auto [from, to, line, words] = GENERATE(table<std::string, std::string, int, std::string>({
      {"format = 1", "format = 2\nnovel = 1", 1, "reads format 1"},
      {"radius", "raduis", 9, R"(unknown key "raduis" in this shape; the nearest is "radius")"},
      {"[[shape]]", "[[shapes]]", 7, R"(the nearest is "shape")"},
      {"kind = \"circle\"", "type = \"circle\"", 8, R"(the nearest is "kind")"},
      {"\"circle\"", "\"disc\"", 8, R"(choose from "circle", "ellipse")"},
      {"radius = 0.25", "", 7, "shape.radius is missing"},
      {"radius = 0.25", "radius = 1\nRADIUS = 2", 10, "also given on line 9"},
      {"0.25", "\"0.25\"", 9, "without quotes"},
      {"0.25", "true", 9, "shape.radius is true; give a number"},
      {"0.25", "nan", 9, "finite"},
      {"0.25", "-1", 9, "shape.radius is -1; give a positive"},
      {"0.25", "1e300", 9, "no larger than"},
      {"0.25", "0,25", 9, "decimal points"},
      {"\"circle\"", "“circle”", 8, "straight quotation marks"},
      {"0.25", "0.25µm", 9, "without units"},
      {"0.25", "1='µ'", 9, "not valid TOML"},
      {"\"stored\"", "\"a\\é\"", 13, "starts no escape"},
      {"\"stored\"", "'stored", 13, "not valid TOML"},
      {"0.25", std::string(100'000, '['), 9, "nested"},
      {"epsilon = 2", "epsilon = 2+0.1j", 10, "complex"},
      {"epsilon = 2", "index = '1e200'", 10, "to 1e+30"},
      {"epsilon = 2", "index = 1e-200", 10, "from 1e-30"},
      {"epsilon = 2", "epsilon = '0/0'", 10, "finite"},
      {"\"circle\"\nradius = 0.25", "'spline'\nfile = \"data\\new.csv\"", 9, "write paths with /"},
      {"\"circle\"\nradius = 0.25", "'spline'\nfile = '.'", 9, "a folder"},
      {"[run]",
       replaced(std::string(11, '.'), ".", "[[monitor]]\nkind='field'\ntimes={from=0,to=1,count=1e5}\n") +
           "[run]",
       46, "limit is 1000000"},
      {"[4, 2]", "[4, 2, 0]", 3, "two positive numbers"},
      {"pml = 0.5", "", 2, "domain.pml is missing"},
      {"epsilon = 2", "", 7, "no material"},
      {"epsilon = 2", "epsilon = 2\nindex = 2", 11, "keep one"},
      {"epsilon = 2", "epsilon = -2", 10, "negative"},
      {"epsilon = 2", "index = -2", 10, "negative"},
      {"epsilon = 2", "epsilon = '2+0.1i'", 10, "complex"},
      {"epsilon = 2", "epsilon = [2, 0.1]", 10, "complex"},
      {"epsilon = 2", "epsilon = '1 - 1/omega^2'", 10, "dispersive"},
      {"epsilon = 2", "conductivity = 1", 10, "lossy"},
      {"epsilon = 2", "epsilon = '2 + x'", 10, "cfm4"},
      {"epsilon = 2", "epsilon = '1,5'", 10, "decimal points"},
      {"epsilon = 2", "epsilon = 'x = 3'", 10, "equals sign"},
      {"epsilon = 2", "epsilon = '2 + z'", 10, "not a formula in x and y"},
      {"epsilon = 2", "epsilon = '" + std::string(100, '(') + "'", 10, "limit of 64"},
      {"epsilon = 2", "epsilon = 2\nrepeat = [1000, 1000]\nlattice = [[1, 0], [0, 1]]", 7, "limit is 100000"},
      {"epsilon = 2", "epsilon = 2\nrepeat = 2.5\nlattice = [1, 0]", 11, "whole number"},
      {"\"circle\"\nradius = 0.25", "'polygon'\npoints = [[0, 0], [1, 1], [1, 0], [0, 2]]", 7, "crosses"},
      {"\"circle\"\nradius = 0.25", "'spline'\nfile = 'absent.csv'", 9, "no file"},
      {"[run]", "[[monitor]]\nkind = 'energy'\nname = 'stored'\n[run]", 16, "as on line 13"},
      {"time = 1", "", 14, "run.time is missing"},
      {"time = 1", "decay = 2", 15, "share of the peak"},
      {"time = 1", replaced(std::string(50'000, '.'), ".", "1.") + "a = 1", 15, "too many dots"},
  }));
  INFO(to.substr(0, 80));
  CHECK_THROWS_WITH(parse(replaced(plain, from, to)),
                    Contains("s.toml, line " + std::to_string(line) + ":") && Contains(words));
}

TEST_CASE("a file that is too long, or is not text, is refused") {
  CHECK_THROWS_WITH(parse(std::string(io::limits::scene_bytes + 1, '\n')), Contains("limit of 4 MB"));
  CHECK_THROWS_WITH(parse(std::string("PK\3\4\0 and so on", 15)), Contains("not a text file"));
  const std::string rows = replaced(std::string(io::limits::outline_points + 1, '\n'), "\n", "1,2\n");
  CHECK_THROWS_WITH(io::parse_outline(rows, "o.csv"), Contains("limit of 200000"));
}

TEST_CASE("a side is fitted to whole cells only where the device stays the same") {
  const SceneFile open = parse(plain, {.resolution = 10.25});
  CHECK(open.scene.problem.domain.resolution == 10.25);
  CHECK(open.scene.problem.domain.size == Point{4, 21 / 10.25});
  CHECK_THAT(open.warnings.at(0), Contains("line 3: domain.size grew"));

  const std::string closed = replaced(plain, "\"pml\"\npml = 0.5", "'periodic'");
  const SceneFile raised = parse(closed, {.resolution = 10.25});
  CHECK(raised.scene.problem.domain.size == Point{4, 2});
  CHECK(raised.scene.problem.domain.resolution == 10.5);
  CHECK_THAT(raised.warnings.at(0), Contains("raised from 10.25 to 10.5"));

  CHECK_THROWS_WITH(parse(replaced(closed, "[4, 2]", "[1, 1.7320508]")),
                    Contains("line 3") && Contains("make the size [1, 1.7]"));
}

TEST_CASE("an absorber stands wherever a PML can") {
  const SceneFile both = parse(replaced(plain, "\"pml\"", "'Absorber'"), {.resolution = 10.3});
  const Domain& domain = both.scene.problem.domain;
  CHECK((domain.boundary_x == Boundary::absorber && domain.boundary_y == Boundary::absorber));
  CHECK((domain.pml == 0.5 && domain.resolution == 10.3 && domain.size == Point{42 / 10.3, 21 / 10.3}));

  const std::string one = replaced(plain, "\"pml\"", "['periodic', 'absorber']");
  const Domain cell = parse(one, {.resolution = 10.2}).scene.problem.domain;
  CHECK((cell.boundary_x == Boundary::periodic && cell.boundary_y == Boundary::absorber));
  CHECK((cell.pml == 0.5 && cell.resolution == 10.25 && cell.size == Point{4, 21 / 10.25}));
  CHECK_THROWS_WITH(parse(replaced(one, "pml = 0.5", "")), Contains("domain.pml is missing"));
}

TEST_CASE("the library's messages are put in the file's terms") {
  const auto in_file_terms = parse(every_key).in_file_terms;
  CHECK(in_file_terms("shapes[9].material.epsilon is 0") == "s.toml, line 37: index squared of shape 5 is 0");
  CHECK(in_file_terms("shape 2 meets shapes[6].") == "s.toml, line 12: shape 1 (copy 2) meets shape 2.");
  CHECK(in_file_terms("sources[0].waveform.frequency = 9") == "s.toml, line 41: frequency of source 1 = 9");
  CHECK(in_file_terms("\"run.time\" ends at run.time") == "s.toml, line 74: \"run.time\" ends at run.time");
  CHECK(in_file_terms("monitor \"box\" is in the PML") == "s.toml, line 54: monitor \"box\" is in the PML");
  CHECK(in_file_terms("it left the domain. Stop") == "s.toml: it left the domain. Stop");
}

TEST_CASE("an outline file is found beside its scene") {
  const testing::ScratchFolder folder;
  std::filesystem::create_directory(folder.path() / "data");
  std::ofstream(folder.path() / "data" / "o.csv") << "0,0\n1,0\n0,2\n";
  const std::string path = GENERATE("data/o.csv", "data\\o.csv");
  std::ofstream(folder.path() / "s.toml")
      << replaced(plain, "\"circle\"\nradius = 0.25", "'polygon'\nfile = '" + path + "'");
  check_bounds(read_scene(folder.path() / "s.toml").scene.problem.shapes.at(0), {0, 0}, {1, 2});
}

TEST_CASE("an outline reads the same in every dialect") {
  const std::string bytes = GENERATE(
      as<std::string>{}, "0,0\n1.5,-2\n3,0.25", "x,y\r\n0,0\r\n\r\n1.5,-2\r\n,\r\n3,0.25\r\n",
      "\xEF\xBB\xBF"
      "0, 0\n1.5, -2\n3, .25\n",
      "Outline 2 of 3\nx y\n  0   0\n+1.5e0 -2\n3 0.25\n", "0\t0\n1,5\t-2\n3\t0,25\n",
      "0 0\n1,5 -2\n3 0,25\n", "sep=;\nX (\xB5m);Y (\xB5m)\n0;0;\n1,5;-2;\n3;0,25;\n",
      "0,0\n\"1,5\",-2\n3,\"0,25\"\n", "0, 0\n1,5, -2\n3, 0,25\n", "y,x\n0,0\n-2,1.5\n0.25,3\n",
      ",x,y\n0,0,0\n1,1.5,-2\n2,3,0.25\n", "name,x,y\nA,0,0\nB,1.5,-2\nC,3,0.25\n",
      "0,0,0\n1.5,-2,0\n3,0.25,0\n", "# y x\n0 0 # start\n−2 1.5\n# more\n0.25 3\n",
      "name, x, y\nA, 0, 0\nB b, 1.5, -2\nC, 3, 0.25", "x,y,note\n0,0\n1.5,-2,a; b\n3,0.25,the end",
      "y (um) x (um)\n0 0\n-2 1.5\n0.25 3", "id;Position Y;pos_x\n1;0;0\n2;-2;1,5\n3;0,25;3",
      "x_err,y,x\n9,0,0\n9,-2,1.5\n9,0.25,3", "Export,12,2024\nx,y\num,um\n0,0\n1.5,-2\n3,0.25",
      "[\n[0, 0],\n[1.5, -2],\n[3, 0.25]\n]", "\t0\t0\n\t1.5\t-2\n\t3\t0.25", ",0,0\n,1.5,-2\n,3,0.25",
      "0,0#a\n# good!\n#9,9\n1.5,–2\n3,0.25\t# b", "\xFF\xFE" + utf16("0\t0\n1.5\t-2\n3\t0.25\n", false));
  INFO(bytes);
  CHECK(io::parse_outline(bytes, "o.csv") == std::vector<Point>{{0, 0}, {1.5, -2}, {3, 0.25}});
}

TEST_CASE("an outline may have marks between thousands where they can be nothing else") {
  const std::string bytes = GENERATE("\"1,250.5\",1\n2,3", "1.250,5;1\n2;3", "1 250,5\t1\n2\t3",
                                     "1'250.5;1\n2;3", "1\u202F250,5;1\n2;3");
  CHECK(io::parse_outline(bytes, "o.csv") == std::vector<Point>{{1250.5, 1}, {2, 3}});
}

TEST_CASE("an outline that is damaged, or reads two ways, is refused with its line") {
  const auto [bytes, words] = GENERATE(table<std::string, std::string>({
      {"", "no points"},
      {"1,5,2,5\n3,5,4,5\n", "line 1: \"1,5,2,5\" has 4 columns"},
      {"1,2,3\n4,5,6\n", "head the right ones x and y"},
      {"1,250\t0\n2,500\t1\n", "could be a decimal mark or part thousands"},
      {"1,5;2\n2.5;1\n", "use one decimal mark"},
      {"1,2\n3,nan\n", "line 2: \"nan\""},
      {"1,2\n3\n4,5\n", "line 2"},
      {"1,2\n#N/A,3\n4,5\n", "line 2"},
      {"x,y\n1,oops\n3,4\n5,6\n", "line 2"},
      {"1;2\n3,4\n5,6\n", "line 1"},
      {"1um,2um\n3,4\n5,6\n", "line 1"},
      {"1 2 first\n3 4\n5 6\n", "line 1"},
      {"name,x,y\n\"a\nb\",1,2\nc,3,4\n", "line 3"},
      {"1;2\n#NV;#NV\n4;5\n", "line 2"},
      {"1,2\n####,3\n4,5\n", "line 2"},
      {"1,2\n+-3,4\n", "line 2"},
      {"x y z\n1 2 3\n4   6\n", "line 3"},
      {"x,y,z\n1,2\n3,5,4\n", "line 3"},
      {"name,x,y\na,1,2\nb,3,4\nTotal,4,6\n", "line 4"},
      {"x1,y1,x2,y2\n0,0,1,1\n1,1,2,0\n", "head the right ones x and y"},
      {"1.250;0\n2.500;1\n", "could be a decimal mark or part thousands"},
      {"0,1\n0.0,0.0\n1.5,2.0\n", "a point or the columns' numbers"},
      {"1,2\n" + std::string(20'000, '1'), "line 2: the row is longer"},
  }));
  CHECK_THROWS_WITH(io::parse_outline(bytes, "o.csv"), Contains(words));
}
