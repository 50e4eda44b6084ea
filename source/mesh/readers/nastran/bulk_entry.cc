#include "mesh/readers/nastran/bulk_entry.h"

#include "base/number_text.h"
#include "mesh/readers/common/fortran_number.h"

namespace tertium {

unsigned int BulkEntry::label(std::size_t index, std::optional<unsigned int> if_blank) const {
  if (is_aligned && is_blank(index) && if_blank)
    return *if_blank;
  const std::optional<int> value =
      !is_aligned || is_blank(index) ? std::nullopt : to_number<int>(fields[index].text);
  if (!value || *value < 0)
    refuse(index, "a whole number from 0 to 2147483647");
  return *value;
}

Coordinates BulkEntry::point(std::size_t first) const {
  Coordinates point{};
  for (std::size_t d = 0; d < 3; ++d) {
    const std::optional<double> value =
        is_blank(first + d) ? 0 : fortran_number(fields[first + d].text);
    if (!value)
      refuse(first + d, "a finite number such as 1.5, 1.5E-3 or 1.5-3");
    point[d] = *value;
  }
  return point;
}

void BulkEntry::refuse(std::size_t index, const std::string &expected) const {
  const char *layout = "Fields are 8 columns wide, or 16 after a star, or separated by commas.";
  if (!is_aligned)
    throw InputError(where, "The data of this " + name + " starts before column 9. " + layout);
  throw InputError({where.file, index < fields.size() ? fields[index].line : where.line},
                   formatted("Data field %u of this %s is %s, but must be %s. %s", index + 1, name,
                             is_blank(index) ? "blank" : in_quotes(fields[index].text), expected,
                             layout));
}

} // namespace tertium
