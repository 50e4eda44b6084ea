#include "model/connections/bond.h"

#include "base/text.h"
#include "mesh/mesh_cut.h"
#include "mesh/mesh_tools.h"
#include "model/model.h"

namespace tertium {
namespace {

/// A cell in several of the regions counts for the smallest.
std::vector<unsigned int> parts_in_regions(const Model &model, std::vector<unsigned int> regions) {
  const Mesh &mesh = model.mesh;
  std::stable_sort(regions.begin(), regions.end(), [&](unsigned int a, unsigned int b) {
    return mesh.regions[a].cells.size() > mesh.regions[b].cells.size();
  });
  std::vector<unsigned int> parts(mesh.cells.size(), no_index);
  for (const unsigned int region : regions)
    for (const unsigned int cell : mesh.regions[region].cells)
      if (model.is_solid(cell))
        parts[cell] = region;
  return parts;
}

void find_sides(const BondKeys &keys, const Model &model, Bond &bond) {
  if (!keys.faces.empty()) {
    for (unsigned int side = 0; side < 2; ++side)
      bond.sides[side] = find_face_groups(model.mesh, split_list(keys.faces)[side], bond.where);
  } else if (folded(keys.between) == "all") {
    bond.parts = model.cell_parts;
    for (unsigned int cell = 0; cell < bond.parts.size(); ++cell)
      bond.parts[cell] = model.is_solid(cell) ? bond.parts[cell] : no_index;
    bond.joins_part_to_itself = bond.takes_all = true;
  } else {
    const std::vector<unsigned int> regions = find_regions(model.mesh, keys.between, bond.where);
    bond.parts = parts_in_regions(model, regions);
    bond.joins_part_to_itself = std::set(regions.begin(), regions.end()).size() == 1;
  }
}

void part_shared_nodes(const Bond &bond, Model &model) {
  MeshCut cut(model.mesh, [&](unsigned int cell) { return model.is_solid(cell); });
  std::vector<unsigned int> groups = bond.sides[0];
  groups.insert(groups.end(), bond.sides[1].begin(), bond.sides[1].end());
  std::set<FaceKey> named;
  for (const unsigned int group : groups)
    for (const std::vector<unsigned int> &face : model.mesh.face_groups[group].faces)
      named.insert(cut.table.find(face).first->key);
  const std::vector<InnerFace> shared = cut.select([&](const InnerFace &face) {
    const unsigned int cell = face[0].cell, other = face[1].cell;
    return bond.parts.empty() ? named.count(face[0].key) > 0
                              : bond.may_join(cell, other) && bond.parts[cell] != bond.parts[other];
  });
  if (shared.empty())
    return;
  if (model.triangulation)
    throw InputError(bond.where,
                     "The parts of " + bond.title +
                         " share nodes, which cannot be parted in a program's own triangulation. "
                         "Pass a Mesh instead, or give each part vertices of its own.");
  cut.apply(shared, groups);
}

} // namespace

bool Bond::may_join(unsigned int cell, unsigned int other) const {
  return parts[cell] != no_index && parts[other] != no_index &&
         (parts[cell] != parts[other] || joins_part_to_itself);
}

void BondKeys::declare_parameters(dealii::ParameterHandler &prm) {
  prm.add_parameter("Between", between,
                    "The regions that are glued to each other where they touch, or `all`.");
  prm.add_parameter("Faces", faces,
                    "Two face groups, instead of regions. One of them must be glued wholly.");
  add_optional(prm, "Distance", bond.distance,
               "The widest gap or overlap that is bridged. Left out, 5% of a face.",
               dealii::Patterns::Double(0));
  add_optional(prm, "Conductance", bond.conductance,
               "The heat flow across it per area and degree. Left out, it conducts perfectly.",
               positive());
}

void BondKeys::finish_parameters() {
  if (split_list(between).empty() == faces.empty())
    throw ParameterError(faces.empty() ? "Between" : "Faces",
                         "A Bond needs either 'Between', with regions or 'all', or 'Faces', with "
                         "two face groups.");
  if (const std::size_t count = split_list(faces).size(); !faces.empty() && count != 2)
    throw ParameterError("Faces", formatted("'Faces' of a Bond needs two face groups, one for each "
                                            "side; it has %u.",
                                            count));
}

void read_bonds(const Section &root, Model &model) {
  for (const Section &section : root.named_subsections("Bond")) {
    Bond &bond = model.bonds.emplace_back();
    BondKeys keys(bond);
    DuringKeys during(bond.during, load_step_names(root));
    section.read({&keys, &during});
    bond.name = section.name();
    bond.title = "Bond " + in_quotes(bond.name);
    bond.where = section.where(keys.faces.empty() ? "Between" : "Faces");
    find_sides(keys, model, bond);
    part_shared_nodes(bond, model);
  }
}

} // namespace tertium
