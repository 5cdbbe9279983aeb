#pragma once

#include <stdexcept>

namespace seamwave {

/// The base of every exception that Seamwave throws.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The problem or a setting is wrong. The message names the key, its value and the remedy.
class InputError : public Error {
 public:
  using Error::Error;
};

/// A valid run could not finish: the fields blew up, or a file could not be written.
class RunError : public Error {
 public:
  using Error::Error;
};

}  // namespace seamwave
