#include "model/connections/bond.h"

#include "base/text.h"
#include "mesh/mesh_cut.h"
#include "mesh/mesh_tools.h"
#include "model/model.h"

namespace tertium {
namespace {

/// A cell in several of the regions counts for the smallest.
std::vector<unsigned int> parts_in_regions(const Model &model, std::vector<unsigned int> regions) {
  const MeshOutline &mesh = model.outline;
  std::stable_sort(regions.begin(), regions.end(), [&](unsigned int a, unsigned int b) {
    return mesh.regions[a].n_cells > mesh.regions[b].n_cells;
  });
  std::vector<unsigned int> parts(mesh.pieces.size(), no_index);
  for (const unsigned int region : regions)
    for (const unsigned int piece : mesh.regions[region].pieces)
      if (model.is_solid(piece))
        parts[piece] = region;
  return parts;
}

void find_sides(const BondKeys &keys, const Model &model, Bond &bond) {
  if (!keys.faces.empty()) {
    for (unsigned int side = 0; side < 2; ++side)
      bond.sides[side] = find_face_groups(model.outline, split_list(keys.faces)[side], bond.where);
  } else if (folded(keys.between) == "all") {
    bond.parts = model.piece_parts;
    for (unsigned int piece = 0; piece < bond.parts.size(); ++piece)
      bond.parts[piece] = model.is_solid(piece) ? bond.parts[piece] : no_index;
    bond.joins_part_to_itself = bond.takes_all = true;
  } else {
    const std::vector<unsigned int> regions = find_regions(model.outline, keys.between, bond.where);
    bond.parts = parts_in_regions(model, regions);
    bond.joins_part_to_itself = std::set(regions.begin(), regions.end()).size() == 1;
  }
}

} // namespace

bool Bond::may_join(unsigned int piece, unsigned int other) const {
  return parts[piece] != no_index && parts[other] != no_index &&
         (parts[piece] != parts[other] || joins_part_to_itself);
}

void BondKeys::declare_parameters(dealii::ParameterHandler &prm) {
  prm.add_parameter("Between", between,
                    "The regions that are glued to each other where they touch, or `all`.");
  prm.add_parameter("Faces", faces,
                    "Two face groups, instead of regions. One of them must be glued wholly.");
  add_optional(prm, "Distance", bond.distance,
               "The widest gap or overlap that is bridged. Left out, 5% of a face.",
               dealii::Patterns::Double(0));
  prm.add_parameter("Whole", bond.must_be_whole,
                    "If false, Faces that stay loose get only a warning.");
  prm.add_parameter("Move first side", bond.moves_first_side,
                    "With Faces: whether the nodes of the first group move to close a gap, and not "
                    "those of the smaller.");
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
  }
}

void part_shared_nodes(const Bond &bond, Model &model) {
  Mesh &mesh = model.whole_mesh->mesh;
  const std::vector<unsigned int> &pieces = model.whole_mesh->pieces;
  MeshCut cut(mesh, [&](unsigned int cell) { return model.is_solid(pieces[cell]); });
  std::vector<unsigned int> groups = bond.sides[0];
  groups.insert(groups.end(), bond.sides[1].begin(), bond.sides[1].end());
  std::set<FaceKey> named;
  for (const unsigned int group : groups)
    for (const std::vector<unsigned int> &face : mesh.face_groups[group].faces)
      named.insert(cut.table.find(face).first->key);
  const std::vector<InnerFace> shared = cut.select([&](const InnerFace &face) {
    const unsigned int piece = pieces[face[0].cell], other = pieces[face[1].cell];
    return bond.parts.empty()
               ? named.count(face[0].key) > 0
               : bond.may_join(piece, other) && bond.parts[piece] != bond.parts[other];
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

} // namespace tertium
