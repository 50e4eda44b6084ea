#pragma once

#include "mesh/readers/common/skipped_input.h"
#include "mesh/readers/inp/inp_element_types.h"
#include "mesh/readers/inp/inp_scanner.h"
#include "mesh/readers/mesh_readers.h"

#include <memory>
#include <unordered_map>

namespace tertium {

/// Node or element labels. Sets hold these, since they may come before what they list.
struct InpRange {
  /// Index into InpModel::scopes, or 0 for the scope that holds the set.
  unsigned int scope;
  unsigned int first;
  unsigned int last;
  unsigned int step;
};

using InpRanges = std::vector<InpRange>;

struct InpSurfacePiece {
  InpRanges elements;
  unsigned int face; ///< n for Sn; 0 for free faces, or elements that are faces themselves.
  FilePlace place;
  bool is_edge = false; ///< It was given as En.
};

/// A node set, an element set or a surface.
struct InpSet {
  std::string name;
  InpRanges nodes;
  InpRanges elements; ///< In a node set, these stand for their nodes.
  std::vector<InpSurfacePiece> pieces;
  bool only_builds_surface = false;

  /// A surface may instead combine others of its scope, or of instances.
  enum Combination { none, unite, intersect, subtract } combination = none;
  std::vector<std::pair<unsigned int, std::string>>
      operands; ///< As in InpRange, and the folded name.
};

/// By folded name.
using InpSets = std::map<std::string, InpSet>;

struct InpElement {
  unsigned int label;
  std::shared_ptr<const InpElementType> type;
  std::vector<unsigned int> node_labels;
  FilePlace place;
};

/// A part, an instance or the top level: each has its own labels and set names.
struct InpScope {
  std::string name;
  std::vector<Coordinates> nodes;
  std::vector<InpElement> elements;
  std::unordered_map<unsigned int, unsigned int> node_of_label;
  std::unordered_map<unsigned int, unsigned int> element_of_label;
  InpSets node_sets;
  InpSets element_sets;
  InpSets surfaces;

  /// What its labels are raised by, to be numbers that no scope before it has.
  unsigned int node_offset = 0, element_offset = 0;
  bool is_turned = false;
};

/// What an Abaqus input file says about its mesh.
struct InpModel {
  std::vector<InpScope> scopes; ///< The top level, then the instances, moved into place.
  std::vector<std::string> file_names;
  StatedGeometries geometries;
  SkippedInput skipped;
};

using InpLabels = std::unordered_map<unsigned int, unsigned int> InpScope::*;

/// Calls @p visit with a scope, a label and an index in it, for the @p ranges of a set of the scope
/// @p home. Like Abaqus, it skips labels that nothing has.
void visit_inp_labels(const InpModel &model, const InpRanges &ranges, unsigned int home,
                      InpLabels labels,
                      const std::function<void(unsigned int, unsigned int, unsigned int)> &visit);

/// Both throw InputError.
InpModel parse_inp(const std::filesystem::path &file);
FileMesh assemble_inp(const InpModel &model);

} // namespace tertium
