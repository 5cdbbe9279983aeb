// The test cases as studies, from the flags that describe them.
#pragma once

#include <string>
#include <vector>

#include "common/study.hpp"
#include "verify/cylinder.hpp"

namespace seamwave::apps {

/// --eps, --mu and --boundary.
class CylinderFlags {
 public:
  /// Binds the flags to this object.
  explicit CylinderFlags(CommandLine& line);
  CylinderFlags(const CylinderFlags&) = delete;
  CylinderFlags& operator=(const CylinderFlags&) = delete;

  [[nodiscard]] verify::Cylinder cylinder(const Options& options) const;
  [[nodiscard]] Study study(const Options& options) const;
  /// Throws InputError if the flags ask for something that `other_case` would ignore.
  void require_defaults(const std::string& other_case) const;

 private:
  verify::Cylinder cylinder_;
  std::string boundary_;
};

std::vector<std::string> manufactured_names();
/// `name` is one of manufactured_names().
Study manufactured_study(const std::string& name, const Options& options);

}  // namespace seamwave::apps
