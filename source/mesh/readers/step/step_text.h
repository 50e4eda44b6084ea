#pragma once

#include <map>
#include <string>
#include <vector>

namespace tertium {

/// An instance such as `#12 = PRODUCT('bolt', 'bolt', '', (#13));`.
struct StepEntity {
  std::string type;
  std::vector<std::string> strings;     ///< In UTF-8.
  std::vector<unsigned int> references; ///< In the order of the text.
  std::size_t begin = 0;                ///< Where its type starts in the text.
  std::size_t end = 0;                  ///< Where its semicolon is.
  unsigned int line = 0;
};

/// By number.
using StepEntities = std::map<unsigned int, StepEntity>;

/// The simple instances of a STEP file whose type @p is_wanted. It passes over what it cannot read,
/// and leaves the refusal to the program that reads the geometry.
StepEntities find_step_entities(const std::string &text, bool (*is_wanted)(const std::string &));

} // namespace tertium
