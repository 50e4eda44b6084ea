#pragma once

#include "discretization/constraints/selection.h"

#include <set>

// Each function is collective, and returns the relations of all ranks on rank 0.
namespace tertium {

/// Those of `Displacement normal`. @p selections has an entry for each boundary, and @p is_fixed
/// tells the owned unknowns that one of them prescribes.
std::vector<Relation> normal_relations(const Space &space, const std::vector<Selection> &selections,
                                       const std::vector<bool> &is_fixed);

/// Those of `Coupled`.
std::vector<Relation> coupled_relations(const Space &space,
                                        const std::vector<Selection> &selections);

/// Those of `Equations`.
std::vector<Relation> equation_relations(const Space &space,
                                         const std::vector<Selection> &selections);

/// A node that the mesh file does not have follows the numbered ones around it, if all of those are
/// held, loaded or tied. So what is given at them acts on the faces between them too.
std::vector<Relation> interpolated_relations(const Space &space);

/// Those of one periodic pair. Throws InputError if its sides do not match. The faces of a medium
/// that lie on a solid of the next period are added to @p walls.
std::vector<Relation> periodic_relations(const Space &space, unsigned int pair,
                                         std::set<unsigned int> &walls);

/// The constraints that one extension gives on this rank at @p time, and so not those of all. Their
/// values are in `direction[0]`.
std::vector<Relation> extension_relations(const Space &space, unsigned int extension, double time);

} // namespace tertium
