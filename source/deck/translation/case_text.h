#pragma once

#include "deck/deck.h"
#include "model/node_list.h"

namespace tertium {

/// A name like the @p text that every format can hold.
std::string plain_name(const std::string &text);

/// A parameter file as it is put together, with the files that it names: a mesh that has a group
/// for each place, and long tables.
class CaseText {
public:
  /// The names of the files begin with the @p stem.
  CaseText(const DeckMesh &mesh, std::string stem) : mesh(mesh), stem(std::move(stem)) {}

  /// Adds a section, or with no @p kind lines of the top level. Returns its name, which is like the
  /// @p hint. It has none without that.
  std::string add(const std::string &kind, const std::string &hint, const SourceLocation &where,
                  Settings settings);

  // Each gives a value for the key of that name.
  std::string regions(const Numbers &elements, const std::string &hint);
  std::string faces(const ElementFaces &faces, const std::string &hint);
  std::string nodes(const Numbers &nodes, const std::string &hint);
  static std::string nodes(const WeightedNodes &weights);

  /// The formula in t that is linear between these @p rows.
  std::string table(const TableRows &rows);

  std::string mesh_file() const { return stem + "_mesh.inp"; }

  /// For a reader, each section says in a comment where it comes from. Else each line does so, for
  /// messages.
  std::string parameters(bool is_for_reader) const;

  /// By their names.
  std::map<std::string, std::string> files() const;

private:
  struct Block {
    std::string title;
    SourceLocation where;
    Settings settings;
  };

  std::string mesh_text() const;

  const DeckMesh &mesh;
  const std::string stem;
  std::vector<Block> blocks;
  std::set<std::string> section_names, group_names; // folded
  std::map<Numbers, std::string> element_sets, node_sets;
  std::map<ElementFaces, std::string> surfaces;
  std::map<std::string, std::string> tables; // the names of their files, by their texts
};

} // namespace tertium
