#pragma once

#include "mesh/readers/step/step_text.h"

namespace tertium {

/// A solid or a sheet, as the text of a STEP file defines it. An assembly may use it many times.
struct StepBody {
  StepEntity entity;
  std::string name; ///< Empty if it has none.
  std::string part; ///< The name of its product, likewise.
  bool is_solid = true;
  bool is_whole_part = true; ///< Its product has no other body.
};

std::vector<StepBody> find_step_bodies(const std::string &text);

/// @p text with a point in place of each of @p bodies.
std::string without_bodies(const std::string &text, const std::vector<const StepBody *> &bodies);

/// Gmsh joins the names of a shape's assemblies with slashes, so this hides those within names.
std::string with_slashes_hidden(const std::string &text);

/// The last name in such a @p path that a person has given, with its slashes. Empty if there is
/// none.
std::string last_given_name(const std::string &path);

} // namespace tertium
