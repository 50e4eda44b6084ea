#pragma once

#include "mesh/readers/common/element_shape.h"
#include "mesh/readers/common/file_place.h"
#include "mesh/readers/common/skipped_input.h"
#include "mesh/readers/mesh_readers.h"

namespace tertium {

struct ListedElement {
  ElementShape shape;

  /// Labels in Abaqus's order. Beyond the vertices, no_index stands for a node that is left out.
  std::vector<unsigned int> nodes;

  unsigned int part; ///< The number of its property.
  FilePlace place;

  /// The name of its type if that has a stiffness in the program that the file is meant for.
  const char *structural_type = nullptr;
};

/// Its cells make a region, and its elements of one dimension less a face group. If it has neither,
/// the faces within its nodes do, unless another face group has that name.
struct ListedGroup {
  std::string name;
  int number = -1;
  std::vector<unsigned int> elements; ///< Indices into ElementList::elements.
  std::vector<unsigned int> nodes;    ///< Labels.

  /// It gives way to an earlier region or face group of the same number.
  bool is_fallback = false;
};

/// A mesh as most formats have it: labelled nodes, and elements of any dimension.
struct ElementList {
  std::vector<std::string> file_names;
  std::map<unsigned int, Coordinates> nodes; ///< By label.
  std::vector<ListedElement> elements;
  std::vector<ListedGroup> groups;
  MeshFileFacts facts;
  SkippedInput skipped;

  SourceLocation location(const FilePlace &place) const {
    return {file_names[place.file], place.line};
  }

  /// Throws InputError if the label already stands for another point.
  void add_node(unsigned int label, const Coordinates &point, const FilePlace &place);

  /// Adds a numbered group for each part but 0.
  void group_by_part();
};

/// The elements of the highest dimension become the cells. Throws InputError.
FileMesh assemble_mesh(ElementList list);

} // namespace tertium
