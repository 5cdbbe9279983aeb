// How every program ends, prints and saves.
#pragma once

#include <functional>
#include <string_view>

#include "io/output_folder.hpp"

namespace seamwave::apps {

/// Does the work, and prints what it throws. Returns 0, 2 for bad input, or 1 for a failed run.
int exit_code_of(std::string_view program, const std::function<void()>& work);

/// Throws RunError if standard output does not take the text, unless its reader has left, as `head` does.
void print_results(std::string_view text);

/// Does both, even if one throws: a full disk need not cost the numbers, nor a lost terminal the files.
void save_and_print(const std::function<void()>& save, std::string_view text);

/// A line on standard error. A full disk or a lost terminal must not end a run, so this never throws.
void print_message(std::string_view line);

/// Throws InputError, naming --out.
io::OutputFolder open_output_folder(const std::filesystem::path& path);

}  // namespace seamwave::apps
