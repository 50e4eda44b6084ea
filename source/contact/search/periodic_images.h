#pragma once

#include "contact/search/patch_search.h"

namespace tertium {

/// A patch as it lies in a neighbouring period.
struct PeriodicImage {
  std::size_t patch;
  Vector3 shift; ///< In the undeformed mesh.
};

/// Those that all others are made of: at most one for each dimension.
std::vector<Vector3> basic_periods(const Conditions &conditions);

/// The images of undeformed @p patches that are near enough to face one of them.
std::vector<PeriodicImage> periodic_images(const Space &space, const Conditions &conditions,
                                           const std::vector<Patch> &patches);

/// Appends the @p images, with their shifts deformed by @p mean_deformation if that is given.
void add_images(std::vector<Patch> &patches, const std::vector<PeriodicImage> &images,
                const Matrix3 *mean_deformation);

} // namespace tertium
