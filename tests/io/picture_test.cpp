// Figures put each value in its place and colour, keep text as text, and survive awkward data.
#include <png.h>

#include <cmath>

#include "io/picture/axes.hpp"
#include "io/picture/field_figure.hpp"
#include "io/picture/line_plot.hpp"
#include "io/picture/resample.hpp"
#include "seamwave/errors.hpp"
#include "support/catch.hpp"

using namespace seamwave;
using namespace seamwave::io;

namespace {

/// The first PNG that an SVG document embeds.
class EmbeddedImage {
 public:
  explicit EmbeddedImage(const std::string& svg) {
    constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::string bytes;
    unsigned bits = 0;
    int held = 0;
    for (std::size_t k = svg.find("base64,") + 7; digits.find(svg.at(k)) != std::string_view::npos; ++k) {
      bits = bits << 6 | digits.find(svg[k]);
      held += 6;
      if (held >= 8) bytes += static_cast<char>(bits >> (held -= 8));
    }
    header_.version = PNG_IMAGE_VERSION;
    REQUIRE(png_image_begin_read_from_memory(&header_, bytes.data(), bytes.size()) != 0);
    header_.format = PNG_FORMAT_RGBA;
    pixels_.resize(std::size_t{header_.width} * header_.height);
    REQUIRE(png_image_finish_read(&header_, nullptr, pixels_.data(), 0, nullptr) != 0);
  }

  [[nodiscard]] double aspect() const { return static_cast<double>(header_.width) / header_.height; }
  /// In fractions of the image, from its top left.
  [[nodiscard]] Colour at(double right, double down) const {
    return pixels_.at(std::lround(down * header_.height) * header_.width +
                      std::lround(right * header_.width));
  }

 private:
  png_image header_{};
  std::vector<Colour> pixels_;
};

std::string labels_of(const Scale& scale) {
  std::string labels;
  for (const auto& [value, label] : scale.ticks()) {
    if (!label.text.empty())
      labels += label.text + (label.superscript.empty() ? "" : "^") + label.superscript + " ";
  }
  return labels;
}

bool has_only_finite_numbers(const std::string& svg) {
  return svg.find("nan") == std::string::npos && svg.find("inf") == std::string::npos;
}

}  // namespace

TEST_CASE("base64 matches the vectors of RFC 4648") {
  CHECK(encode_base64("").empty());
  CHECK(encode_base64("foob") == "Zm9vYg==");
  CHECK(encode_base64("fooba") == "Zm9vYmE=");
  CHECK(encode_base64("foobar") == "Zm9vYmFy");
}

TEST_CASE("markup is escaped and broken text is replaced") {
  CHECK(escape_markup("<a b='c'>&\"") == "&lt;a b=&#39;c&#39;&gt;&amp;&quot;");
  CHECK(escape_markup("ε − 𝜇") == "ε − 𝜇");
  CHECK(escape_markup("caf\xE9 \x01") == "caf\uFFFD \uFFFD");
  CHECK(escape_markup("\xC0\xBC") == "\uFFFD\uFFFD");
}

TEST_CASE("ticks fall on round numbers") {
  CHECK(labels_of({-1, 1}) == "−1 −0.5 0 0.5 1 ");
  CHECK(labels_of({0, 0.6}) == "0 0.1 0.2 0.3 0.4 0.5 0.6 ");
  CHECK(labels_of({0.004, 0.06, true}) == "0.005 0.01 0.02 0.05 ");
  CHECK(labels_of({1e-3, 2, true}) == "10^−3 10^−2 10^−1 10^0 ");
  CHECK(Scale{1e-5, 1e200, true}.ticks().size() <= 11);
  CHECK(Scale{1, 1}.ticks().empty());
}

TEST_CASE("a field is drawn with y upward and red for positive and blank outside") {
  const Snapshot field{4, 2, {0.5, 0.5}, 1, 0, {-2, 0, 0, 1e9, 2, 0, 0, NAN}, {0, 0, 0, -1, 0, 0, 0, 0}};
  const EmbeddedImage image(to_svg(FieldFigure{"", {{0, 0}, {4, 2}}, {{{"E"}, field}}}));
  CHECK(image.aspect() == 2);
  const Colour top_left = image.at(0.05, 0.1);
  const Colour bottom_left = image.at(0.05, 0.9);
  CHECK(top_left[0] > 2 * top_left[2]);
  CHECK(bottom_left[2] > 2 * bottom_left[0]);
  CHECK(image.at(0.5, 0.5)[1] > 240);
  CHECK(image.at(0.95, 0.5)[3] == 0);
}

TEST_CASE("resampling keeps a jump sharp and on its outline") {
  const auto exact = [](double x, double y) { return x < 2.2 ? 10 + x + y : y - 2 * x; };
  Snapshot field{6, 6, {}, 1};
  for (int j = 0; j < 6; ++j) {
    for (int i = 0; i < 6; ++i) {
      field.values.push_back(exact(i, j));
      field.regions.push_back(i < 2.2 ? 1 : 0);
    }
  }
  const auto pixels = resample(field, {{{-1, -1}, {2.2, -1}, {2.2, 7}, {-1, 7}}}, {{0, 2}, {5, 3}}, 50, 1);
  REQUIRE(pixels.size() == 50);
  for (int k = 0; k < 50; ++k) CHECK_THAT(pixels[k], WithinAbs(exact(0.1 * k + 0.05, 2.5), 1e-12));
}

TEST_CASE("a field figure refuses sizes that disagree") {
  const Snapshot field{2, 2, {}, 1, 0, {1, 2, 3}, {0, 0, 0, 0}};
  CHECK_THROWS_WITH(to_svg(FieldFigure{"", {{}, {1, 1}}, {{{"E"}, field}}}), Contains("3 values"));
  CHECK_THROWS_AS(to_svg(FieldFigure{}), InputError);
}

TEST_CASE("names stay text in every figure") {
  const std::string name = "<b>&";
  const Snapshot field{1, 1, {}, 1, 0, {0}, {0}};
  for (const std::string& svg : {to_svg(LinePlot{name, {name}, {name}, {{name, {{1, 1}}}}}),
                                 to_svg(FieldFigure{name, {{}, {1, 1}}, {{{name, name, name}, field}}})}) {
    CHECK_THAT(svg, Contains("&lt;b&gt;&amp;") && !Contains("<b>"));
  }
}

TEST_CASE("a plot survives points that it cannot show") {
  const auto points =
      GENERATE(std::vector<Point>{}, std::vector<Point>{{1, 1}},
               std::vector<Point>{{1, 0}, {2, NAN}, {3, -1}, {4, INFINITY}, {5, 1e-9}, {6, 1e150}});
  const bool logarithmic = GENERATE(false, true);
  CHECK(has_only_finite_numbers(
      to_svg(LinePlot{"", {}, {"", logarithmic}, {{"", points, LineStyle::marked}}})));
}
