#pragma once

#include "model/loads/load.h"

#include <map>

namespace tertium {

struct FileNumbering;

/// The weights of some nodes, by their numbers in the mesh file.
using WeightedNodes = std::map<unsigned int, double>;

/// From the value of `Nodes`. Throws InputError at @p where.
WeightedNodes find_nodes(const FileNumbering &numbering, const std::string &list,
                         const SourceLocation &where);

/// A sum of unknowns at numbered nodes, which must equal #value times a boundary's `Right side`.
struct NodeEquation {
  struct Term {
    unsigned int node;
    unsigned int component; ///< The temperature has the number of the dimension.
    double factor;
  };

  std::vector<Term> terms;
  double value = 0;
};

/// From the value of `Equations`. Throws ParameterError.
std::vector<NodeEquation> parse_equations(const std::string &text, unsigned int dimension);

} // namespace tertium
