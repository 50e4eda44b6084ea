#include "contact/search/periodic_images.h"

#include <deal.II/base/bounding_box.h>

namespace tertium {

std::vector<Vector3> basic_periods(const Conditions &conditions) {
  std::vector<Vector3> periods;
  for (const Relation &relation : conditions.constraints().basic_periods)
    periods.push_back(relation.direction);
  return periods;
}

std::vector<PeriodicImage> periodic_images(const Space &space, const Conditions &conditions,
                                           const std::vector<Patch> &patches) {
  std::vector<Vector3> shifts(1);
  for (const Vector3 &period : basic_periods(conditions))
    for (const Vector3 &known : std::vector(shifts))
      shifts.insert(shifts.end(), {known + period, known - period});
  if (shifts.size() == 1)
    return {};

  dealii::BoundingBox<3> near(bounding_box(space.model.outline));
  near.extend(space.model.extent / 2);
  std::vector<PeriodicImage> images;
  for (auto shift = shifts.begin() + 1; shift != shifts.end(); ++shift)
    for (std::size_t patch = 0; patch < patches.size(); ++patch)
      if (near.point_inside(patches[patch].points[4] + *shift))
        images.push_back({patch, *shift});
  return images;
}

void add_images(std::vector<Patch> &patches, const std::vector<PeriodicImage> &images,
                const Matrix3 *mean_deformation) {
  for (const PeriodicImage &image : images) {
    Patch moved = patches[image.patch];
    for (Point3 &point : moved.points)
      point += mean_deformation != nullptr ? *mean_deformation * image.shift : image.shift;
    patches.push_back(moved);
  }
}

} // namespace tertium
