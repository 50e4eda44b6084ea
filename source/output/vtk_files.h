#pragma once

#include "contact/contact_surface.h"
#include "results/extra_fields.h"
#include "terms/point_sampler.h"

#include <filesystem>

namespace tertium {

/// The times and file names of a series.
using Series = std::vector<std::pair<double, std::string>>;

/// All that the field files of one state are made from.
struct StateFields {
  DiscreteSystem &system;
  const Solution &solution;
  std::vector<LooseCell> loose_cells;
  std::vector<ExtraField> extras;
};

/// Writes STEM.pvtu, and STEM.RANK.vtu for each rank that has cells. Collective.
void write_fields(const StateFields &fields, bool with_media, const std::filesystem::path &stem);

/// For rank 0 alone, like the next.
void write_surfaces(const std::vector<ContactSurface> &surfaces, const Model &model,
                    const std::filesystem::path &file);

void write_series(const Series &series, const std::filesystem::path &file);

} // namespace tertium
