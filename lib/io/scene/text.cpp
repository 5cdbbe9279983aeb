#include "io/scene/text.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <system_error>

#include "seamwave/errors.hpp"

namespace seamwave::io {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

/// From one encoding to UTF-8.
class Converter {
 public:
  explicit Converter(const char* encoding) : converter_(iconv_open("UTF-8", encoding)) {
    if (reinterpret_cast<std::intptr_t>(converter_) != -1) return;
    throw InputError(fmt::format("this system cannot read text in {}; save the file as UTF-8", encoding));
  }
  Converter(const Converter&) = delete;
  Converter& operator=(const Converter&) = delete;
  ~Converter() { iconv_close(converter_); }

  /// Moves what is valid from the start of `bytes` to the end of `text`.
  void transfer(std::string_view& bytes, std::string& text) {
    for (bool has_more = !bytes.empty(); has_more;) {
      std::array<char, 4096> block;
      char* input = const_cast<char*>(bytes.data());
      char* output = block.data();
      std::size_t unread = bytes.size();
      std::size_t room = block.size();
      iconv(converter_, &input, &unread, &output, &room);
      has_more = unread > 0 && errno == E2BIG;
      bytes = {input, unread};
      text.append(block.data(), output);
    }
  }

 private:
  iconv_t converter_;
};

/// Goes byte by byte, so that one pasted character does not spoil a file that is otherwise UTF-8.
void transfer_mixed(std::string_view& bytes, std::string& text, Converter& utf8) {
  Converter legacy("WINDOWS-1252");
  std::array<std::string, 256> known;
  while (!bytes.empty()) {
    std::string& character = known[static_cast<unsigned char>(bytes.front())];
    std::string_view byte = bytes.substr(0, 1);
    if (character.empty()) legacy.transfer(byte, character);
    if (character.empty()) character = "\uFFFD";
    text += character;
    bytes.remove_prefix(1);
    const bool may_start_utf8 = bytes.size() >= 2 && (bytes[0] & 0xC0) == 0xC0 && (bytes[1] & 0xC0) == 0x80;
    if (may_start_utf8) utf8.transfer(bytes, text);
  }
}

/// By the byte-order mark, or else by where the zero bytes of ASCII characters fall. Null for one-byte units.
const char* wide_encoding_of(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  std::array<std::size_t, 2> zeros{};
  for (std::size_t k = 0; k < bytes.size(); ++k) zeros[k % 2] += bytes[k] == 0 ? 1 : 0;
  if (4 * std::max(zeros[0], zeros[1]) <= bytes.size()) return nullptr;
  return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

[[noreturn]] void refuse_length(std::string_view file, std::size_t most_bytes) {
  throw InputError(
      at_line(file, 0,
              fmt::format("the file is longer than the limit of {} MB; use fewer points or shapes",
                          most_bytes / 1'000'000)));
}

}  // namespace

std::string read_bytes(const std::filesystem::path& file, std::size_t most_bytes) {
  const auto refuse = [&] {
    throw InputError(fmt::format("cannot read \"{}\": {}; check the path", file.string(),
                                 std::generic_category().message(errno)));
  };
  const auto close = [](std::FILE* open) { std::fclose(open); };
  const std::unique_ptr<std::FILE, decltype(close)> stream(std::fopen(file.c_str(), "rb"), close);
  if (!stream) refuse();
  std::string bytes;
  std::array<char, 1 << 16> block;
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), stream.get())) {
    bytes.append(block.data(), count);
    if (bytes.size() > most_bytes) refuse_length(file.string(), most_bytes);
  }
  if (std::ferror(stream.get()) != 0) refuse();
  return bytes;
}

DecodedText decode_text(std::string_view bytes, std::string_view file, std::size_t most_bytes) {
  if (bytes.size() > most_bytes) refuse_length(file, most_bytes);
  const char* const wide = wide_encoding_of(bytes);
  while (bytes.starts_with(byte_order_mark)) bytes.remove_prefix(byte_order_mark.size());
  Converter converter(wide != nullptr ? wide : "UTF-8");
  std::string text;
  converter.transfer(bytes, text);
  const bool guessed = !bytes.empty() && wide == nullptr;
  if (guessed) transfer_mixed(bytes, text, converter);
  // DOS programs end a file with Ctrl-Z.
  while (text.ends_with('\x1A') || text.ends_with('\0')) text.pop_back();
  if (!bytes.empty() || text.find('\0') != std::string::npos) {
    throw InputError(at_line(file, 0, "this is not a text file, or it is damaged; save it as UTF-8 text"));
  }
  return {replaced(replaced(replaced(text, byte_order_mark, ""), "\r\n", "\n"), "\r", "\n"), guessed};
}

std::string with_plain_signs(std::string text) {
  if (is_ascii(text)) return text;
  for (const char* space : {"\u00A0", "\u2009", "\u202F", "\u3000"}) text = replaced(text, space, " ");
  return replaced(replaced(text, "\u2212", "-"), "\u2013", "-");
}

std::string at_line(std::string_view file, int line, std::string_view message) {
  std::string shown(message);
  std::ranges::replace_if(shown, is_control, ' ');
  return line > 0 ? fmt::format("{}, line {}: {}", file, line, shown) : fmt::format("{}: {}", file, shown);
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

bool is_ascii(std::string_view text) {
  return std::ranges::all_of(text, [](unsigned char c) { return c < 0x80; });
}

bool is_control(char c) { return static_cast<unsigned char>(c) < ' ' || c == 0x7F; }

bool is_digit(char c) { return c >= '0' && c <= '9'; }

bool is_word_character(char c) {
  return is_digit(c) || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

std::string_view trimmed(std::string_view text, std::string_view unwanted) {
  const std::size_t first = text.find_first_not_of(unwanted);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(unwanted) + 1 - first);
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(separator, start), text.size());
    pieces.push_back(text.substr(start, end - start));
    start = end + 1;
  }
  return pieces;
}

std::string replaced(std::string_view text, std::string_view from, std::string_view to) {
  std::string result;
  for (std::size_t found = text.find(from); found != std::string_view::npos; found = text.find(from)) {
    result.append(text.substr(0, found)).append(to);
    text.remove_prefix(found + from.size());
  }
  return result.append(text);
}

std::string_view first_bytes(std::string_view text, std::size_t most) {
  while (most > 0 && most < text.size() && (text[most] & 0xC0) == 0x80) --most;
  return text.substr(0, most);
}

std::string excerpt(std::string_view text) {
  const std::string_view shown = first_bytes(text, 70);
  return fmt::format("\"{}{}\"", shown, shown.size() < text.size() ? "..." : "");
}

}  // namespace seamwave::io
