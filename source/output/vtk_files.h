#pragma once

#include "output/contact_surface.h"
#include "output/extra_fields.h"

#include <filesystem>

namespace tertium {

/// The times and file names of a series.
using Series = std::vector<std::pair<double, std::string>>;

/// Writes STEM.pvtu, and STEM.RANK.vtu for each rank that has cells. Collective.
void write_fields(ContactSystem &system, const double *state, bool with_media,
                  const std::vector<ExtraField> &extras, const std::filesystem::path &stem);

/// For rank 0 alone, like the next.
void write_surfaces(const std::vector<ContactSurface> &surfaces, unsigned int dimension,
                    const std::filesystem::path &file);

void write_series(const Series &series, const std::filesystem::path &file);

} // namespace tertium
