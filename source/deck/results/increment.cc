#include "deck/results/increment.h"

#include "base/text.h"

namespace tertium {

std::string fortran_text(double value, int width, int digits) {
  const std::string plain =
      formatted(formatted("%%.%dE", digits - 1).c_str(), printable(std::abs(value)));
  const std::size_t letter = plain.find('E');
  const int exponent = std::stoi(plain.substr(letter + 1)) + (plain[0] == '0' ? 0 : 1);
  const std::string text = formatted("%s0.%c%sE%+03d", value < 0 ? "-" : "", plain[0],
                                     plain.substr(2, letter - 2), exponent);
  return std::string(std::max<int>(0, width - static_cast<int>(text.size())), ' ') + text;
}

} // namespace tertium
