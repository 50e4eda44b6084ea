#include "base/text.h"
#include "mesh/readers/common/element_list.h"
#include "mesh/readers/vtk/vtk_scanner.h"

#include <algorithm>
#include <numeric>

namespace tertium {
namespace {

struct VtkCellType {
  ElementShape shape;

  /// For each node in Abaqus's order, its place among the cell's points.
  LocalNodes places;
};

/// By VTK's number for the type, and the number of points.
using VtkCellTypes = std::map<std::pair<unsigned int, std::size_t>, VtkCellType>;

constexpr unsigned int vtk_line = 3, vtk_poly_line = 4, vtk_polygon = 7;

VtkCellTypes make_vtk_types() {
  VtkCellTypes types{{{8, 4}, {ElementShape::quadrilateral, {0, 1, 3, 2}}},
                     {{11, 8}, {ElementShape::hexahedron, {0, 1, 3, 2, 4, 5, 7, 6}}}};
  const auto add = [&](ElementShape shape, unsigned int most_nodes,
                       std::initializer_list<VtkCellTypes::key_type> keys) {
    for (const auto &key : keys) {
      LocalNodes places(std::min<std::size_t>(key.second, most_nodes));
      std::iota(places.begin(), places.end(), 0);
      types[key] = {shape, places};
    }
  };
  add(ElementShape::point, 1, {{1, 1}});
  add(ElementShape::line, 3, {{vtk_line, 2}, {21, 3}});
  add(ElementShape::triangle, 6, {{5, 3}, {vtk_polygon, 3}, {22, 6}, {34, 7}});
  add(ElementShape::quadrilateral, 9, {{9, 4}, {vtk_polygon, 4}, {23, 8}, {28, 9}});
  add(ElementShape::tetrahedron, 10, {{10, 4}, {24, 10}});
  add(ElementShape::wedge, 15, {{13, 6}, {26, 15}, {32, 18}});
  add(ElementShape::hexahedron, 20, {{12, 8}, {25, 20}, {29, 27}});
  LocalNodes &fullest = types[{29, 27}].places;
  fullest.insert(fullest.end(), {26, 24, 25, 22, 21, 23, 20});
  return types;
}

class VtkReader {
public:
  explicit VtkReader(const std::filesystem::path &file)
      : scanner(read_mesh_bytes(file), file.string()) {
    list.file_names = {file.string()};
  }

  FileMesh run() {
    scanner.expect("dataset");
    if (const std::string kind = scanner.word(); kind != "unstructured_grid" && kind != "polydata")
      scanner.refuse("The dataset is " + in_quotes(kind) +
                     ". Save it as an UNSTRUCTURED_GRID or as POLYDATA.");

    // The data on the points and cells comes last, and is no part of the mesh.
    for (std::string keyword = scanner.word();
         !keyword.empty() && keyword != "cell_data" && keyword != "point_data";
         keyword = scanner.word())
      read_section(keyword);
    list.group_by_part();
    return assemble_mesh(std::move(list));
  }

private:
  struct Cell {
    std::vector<unsigned int> points;
    FilePlace place;
  };

  void read_section(const std::string &keyword) {
    if (keyword == "points") {
      read_points();
    } else if (keyword == "field") {
      skip_field();
    } else if (keyword == "cells") {
      const std::vector<Cell> cells = read_cells();
      scanner.expect("cell_types");
      if (scanner.size() != cells.size())
        scanner.refuse(formatted("CELL_TYPES must list the %u cells of CELLS.", cells.size()));
      const std::vector<unsigned int> types = scanner.indices(cells.size(), "int");
      for (std::size_t c = 0; c < cells.size(); ++c)
        add_cell(types[c], cells[c]);
    } else if (keyword == "polygons" || keyword == "lines") {
      for (const Cell &cell : read_cells())
        add_cell(keyword == "lines" ? vtk_poly_line : vtk_polygon, cell);
    } else if (keyword == "vertices") {
      read_cells();
    } else {
      scanner.refuse("Expected POINTS, CELLS, POLYGONS, LINES, VERTICES or FIELD, but found " +
                     in_quotes(keyword) + ".");
    }
  }

  void read_points() {
    const std::size_t count = scanner.size();
    const std::vector<double> xyz = scanner.numbers(3 * count, scanner.word());
    for (std::size_t n = 0; n < count; ++n)
      list.add_node(n, {xyz[3 * n], xyz[3 * n + 1], xyz[3 * n + 2]}, {0, scanner.line()});
  }

  void skip_field() {
    scanner.word();
    for (std::size_t n_arrays = scanner.size(); n_arrays > 0; --n_arrays) {
      scanner.word();
      const std::size_t n_components = scanner.size();
      const std::size_t n_tuples = scanner.size();
      scanner.skip_array(n_components * n_tuples, scanner.word());
    }
  }

  std::vector<Cell> read_cells() {
    const std::size_t count = scanner.size();
    const std::size_t n_entries = scanner.size();
    if (scanner.accept("offsets"))
      return read_cells_by_offsets(count, n_entries);

    // Up to version 4.2 each cell starts with its number of points.
    const FilePlace place{0, scanner.line()};
    const std::vector<unsigned int> entries = scanner.indices(n_entries, "int");
    std::vector<Cell> cells;
    auto next = entries.begin();
    for (; next != entries.end() && *next < entries.end() - next; next += 1 + *next)
      cells.push_back({{next + 1, next + 1 + *next}, place});
    if (next != entries.end() || cells.size() != count)
      throw InputError(list.location(place),
                       formatted("These %u numbers do not make %u cells, each of which is a count "
                                 "and that many points.",
                                 n_entries, count));
    return cells;
  }

  std::vector<Cell> read_cells_by_offsets(std::size_t n_offsets, std::size_t n_entries) {
    const std::vector<unsigned int> offsets = scanner.indices(n_offsets, scanner.word());
    if (!std::is_sorted(offsets.begin(), offsets.end()) ||
        (offsets.empty() ? n_entries > 0 : offsets[0] != 0 || offsets.back() != n_entries))
      scanner.refuse(formatted("The OFFSETS must rise from 0 to %u.", n_entries));
    scanner.expect("connectivity");
    const FilePlace place{0, scanner.line()};
    const std::vector<unsigned int> entries = scanner.indices(n_entries, scanner.word());
    std::vector<Cell> cells;
    for (std::size_t c = 1; c < offsets.size(); ++c)
      cells.push_back({{entries.begin() + offsets[c - 1], entries.begin() + offsets[c]}, place});
    return cells;
  }

  void add_cell(unsigned int type, const Cell &cell) {
    if (type == vtk_poly_line) {
      for (std::size_t n = 1; n < cell.points.size(); ++n)
        add_cell(vtk_line, {{cell.points[n - 1], cell.points[n]}, cell.place});
      return;
    }
    static const VtkCellTypes types = make_vtk_types();
    const auto found = types.find({type, cell.points.size()});
    if (found == types.end())
      throw InputError(list.location(cell.place),
                       formatted("Cell type %u with %u points is not supported. %s", type,
                                 cell.points.size(), supported_cells));
    ListedElement element{found->second.shape, found->second.places, 1, cell.place};
    for (unsigned int &node : element.nodes)
      node = cell.points[node];
    list.elements.push_back(std::move(element));
  }

  VtkScanner scanner;
  ElementList list;
};

} // namespace

FileMesh read_vtk(const std::filesystem::path &file) {
  return VtkReader(file).run();
}

} // namespace tertium
