// From a file as someone saved it to plain UTF-8 text.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace seamwave::io {

/// Throws InputError if the file cannot be read or is longer than `most_bytes`.
std::string read_bytes(const std::filesystem::path& file, std::size_t most_bytes);

struct DecodedText {
  std::string text;                ///< UTF-8, with no byte-order mark, and "\n" between lines
  bool guessed_code_page = false;  ///< some bytes were no form of Unicode, and were taken as Windows-1252
};

/// Throws InputError, naming `file`, for bytes that are too many or are not text.
DecodedText decode_text(std::string_view bytes, std::string_view file, std::size_t most_bytes);

/// With ASCII in place of the spaces and minus signs that word processors, web pages and spreadsheets bring.
std::string with_plain_signs(std::string text);

/// "file, line 3: message", or "file: message" for line 0. Control characters in the message become spaces.
std::string at_line(std::string_view file, int line, std::string_view message);

/// Of the ASCII letters only.
std::string lower_case(std::string_view text);
bool is_ascii(std::string_view text);
bool is_control(char c);
bool is_digit(char c);
/// An ASCII letter or digit, or an underscore.
bool is_word_character(char c);
std::string_view trimmed(std::string_view text, std::string_view unwanted = " \t");
/// Keeps empty pieces.
std::vector<std::string_view> split(std::string_view text, char separator);
std::string replaced(std::string_view text, std::string_view from, std::string_view to);
/// At most so many bytes from the start, ending between two characters.
std::string_view first_bytes(std::string_view text, std::size_t most);
/// In quotes, for a message, and shortened.
std::string excerpt(std::string_view text);

}  // namespace seamwave::io
