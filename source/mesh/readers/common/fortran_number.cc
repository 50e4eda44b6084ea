#include "mesh/readers/common/fortran_number.h"

#include "base/number_text.h"

#include <cmath>

namespace tertium {

std::optional<double> fortran_number(std::string_view text) {
  std::optional<double> value = to_number<double>(text);
  if (!value) {
    std::string plain = with_ascii_minus(std::string(without_blanks(text)));
    if (const std::size_t mark = plain.find_first_of("dDeE+-", 1); mark != std::string::npos)
      plain.replace(mark, plain[mark] == '+' || plain[mark] == '-' ? 0 : 1, "e");
    value = to_number<double>(plain);
  }
  return value && std::isfinite(*value) ? value : std::nullopt;
}

} // namespace tertium
