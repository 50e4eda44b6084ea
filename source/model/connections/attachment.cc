#include "model/connections/attachment.h"

#include "base/text.h"
#include "model/boundary.h"

namespace tertium {

void AttachmentKeys::declare_parameters(dealii::ParameterHandler &prm) {
  prm.add_parameter("Attachment", kind,
                    "Its faces or regions follow the Pivot, as one rigid body or in the weighted "
                    "mean. Displacements, forces, rotations and moments are then the pivot's.",
                    dealii::Patterns::Selection("none|rigid|distributed"));
  for (unsigned int i = dimension == 2 ? 2 : 0; i < 3; ++i) {
    const std::string axis(1, "xyz"[i]);
    add_support(prm, "Rotation " + axis, boundary.attachment.rotation[i],
                "Of the pivot: a component of its rotation vector, in radians; or `hold`.");
    add_load(prm, "Moment " + axis, boundary.attachment.moment[i],
             "On the pivot, about an axis that is fixed in space.");
  }
}

void AttachmentKeys::finish_parameters() {
  Attachment &attachment = boundary.attachment;
  attachment.kind = kind == "rigid"         ? Attachment::rigid
                    : kind == "distributed" ? Attachment::distributed
                                            : Attachment::none;
  for (unsigned int i = 0; i < 3; ++i) {
    const Load &rotation = attachment.rotation[i], &moment = attachment.moment[i];
    if (rotation && moment)
      throw ParameterError(moment.key, in_quotes(moment.key) + " and " + in_quotes(rotation.key) +
                                           " disagree. Give only one of them.");
    if (const Load &given = rotation ? rotation : moment; given && !attachment)
      throw ParameterError(given.key, in_quotes(given.key) +
                                          " acts on a pivot. Set 'Attachment' to rigid or "
                                          "distributed, to say how the boundary follows that.");
  }
}

void AttachmentKeys::take_over_conditions(const Section &section) const {
  if (!boundary.attachment)
    return;
  if (boundary.point)
    throw InputError(section.where("Attachment"),
                     "An 'Attachment' needs 'Faces', 'Regions' or 'Nodes', not a 'Point'. "
                     "Give the point as its 'Pivot'.");
  const auto coupled = boundary.is_coupled.begin();
  if (const bool slides = bool(boundary.normal_displacement);
      slides || std::count(coupled, coupled + dimension, true) > 0)
    throw InputError(section.where(slides ? "Displacement normal" : "Coupled"),
                     "With an 'Attachment' the pivot moves the nodes. Give its 'Displacement' "
                     "and 'Rotation' instead.");
  std::vector<const Load *> loads;
  for (unsigned int i = 0; i < 3; ++i)
    loads.insert(loads.end(), {&boundary.attachment.rotation[i], &boundary.attachment.moment[i]});
  for (unsigned int i = 0; i < dimension; ++i)
    loads.push_back(&boundary.prescribed[i]);
  for (const Load *load : loads)
    if (load->varies_in_space())
      throw InputError(load->where,
                       in_quotes(load->key) + " is that of the pivot, so it can only depend on t.");
  for (unsigned int i = 0; i < dimension; ++i) {
    std::swap(boundary.attachment.displacement[i], boundary.prescribed[i]);
    std::swap(boundary.attachment.force[i], boundary.force[i]);
  }
}

} // namespace tertium
