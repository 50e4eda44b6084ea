#include "output/contact_surface.h"

#include "base/collective.h"
#include "discretization/surface.h"

#include <map>

namespace tertium {
namespace {

/// A gap is open where it keeps more than this share of its initial width.
constexpr double open_share = 0.1;

/// One face's part of the sums at one of its vertices. Quadratic nodes are lumped to the vertices,
/// because their own areas can be zero or negative.
struct VertexShare {
  dealii::types::global_dof_index id = 0;
  Point3 position, deformed;
  Vector3 initial_area, area; ///< Pointing out of the medium.
  Vector3 force;              ///< The medium's internal force.
  double heat = 0;            ///< Into the medium.
  double scalar_area = 0;
  double cavity_pressure = 0;
  bool on_solid = false;

  void add(const VertexShare &other) {
    initial_area += other.initial_area;
    area += other.area;
    force += other.force;
    heat += other.heat;
    scalar_area += other.scalar_area;
  }
};

struct FaceShares {
  Patch initial, deformed;
  unsigned int n_vertices = 0;
  std::array<VertexShare, 4> vertices;
};

FaceShares share_face(const ContactSystem &system, const Face &face, const double *state,
                      const double *residual, const double *valences) {
  const Space &space = system.space;
  const Cell &cell = space.cells[face.cell];
  const ReferenceFace &reference = space.reference(face);
  const CellPositions initial(space, cell);
  const CellPositions deformed(space, cell, state);
  FaceShares shares{
      make_patch(space, face, nullptr), make_patch(space, face, state), reference.n_vertices, {}};
  for (unsigned int v = 0; v < reference.n_vertices; ++v) {
    const unsigned int vertex = reference.nodes[v];
    VertexShare &share = shares.vertices[v];
    share.id = space.partition->local_to_global(space.node(cell, vertex).dofs[temperature_field]);
    share.position = space.node(cell, vertex).position;
    share.deformed = deformed.position(cell.element->at_nodes, vertex);
    share.on_solid = shares.initial.on_solid;
    share.cavity_pressure =
        system.loads.cavity_pressure(space.model.domains[cell.domain], share.position);
    for (unsigned int q = 0; q < reference.quadrature.size(); ++q) {
      const double weight = cell.element->vertex_weight(vertex, reference.quadrature.points[q]);
      share.initial_area += weight * initial.area(reference, q);
      share.area += weight * deformed.area(reference, q);
      share.scalar_area += weight * deformed.area(reference, q).norm();
    }
    for (const unsigned int a : reference.nodes) {
      const Node &node = space.node(cell, a);
      const unsigned int theta = node.dofs[temperature_field];
      const double weight = cell.element->vertex_weight(vertex, cell.element->nodes[a]) /
                            std::max(1.0, valences[theta]);
      share.heat += weight * residual[theta];
      for (unsigned int i = 0; i < space.dimension; ++i)
        share.force[i] += weight * residual[space.dof(node, i)];
    }
  }
  return shares;
}

std::vector<FaceShares> gather_faces(ContactSystem &system, const double *state,
                                     unsigned int medium) {
  const Space &space = system.space;
  const std::vector<unsigned int> faces = surface_faces(space, system.conditions, medium);
  Residual residual{Vector(space.partition), Vector(space.partition)};
  system.assembler.assemble(state, nullptr, residual, nullptr, medium);

  // How many of the solids' faces share each node.
  Vector valences(space.partition);
  for (const unsigned int index : faces)
    if (const Face &face = space.faces[index]; face.neighbour_domain != no_index)
      for (const unsigned int a : space.reference(face).nodes)
        ++valences.local_element(space.node(space.cells[face.cell], a).dofs[temperature_field]);
  valences.compress(dealii::VectorOperation::add);

  const WithGhosts all_residuals(residual.value);
  const WithGhosts all_valences(valences);
  std::vector<FaceShares> shares;
  shares.reserve(faces.size());
  for (const unsigned int index : faces)
    shares.push_back(share_face(system, space.faces[index], state, all_residuals.values(),
                                all_valences.values()));
  return gather_items(space.communicator, shares, false);
}

/// Sums the shares at each vertex, those of walls and solids apart, and lists the solids' faces.
std::vector<VertexShare> sum_at_vertices(const std::vector<FaceShares> &faces,
                                         ContactSurface &surface) {
  std::vector<VertexShare> sums;
  for (const bool on_solid : {true, false}) {
    std::map<dealii::types::global_dof_index, unsigned int> numbers;
    for (const FaceShares &face : faces) {
      if (face.initial.on_solid != on_solid)
        continue;
      std::vector<unsigned int> corners;
      for (unsigned int v = 0; v < face.n_vertices; ++v) {
        const auto [entry, is_new] = numbers.emplace(face.vertices[v].id, sums.size());
        if (is_new)
          sums.push_back(face.vertices[v]);
        else
          sums[entry->second].add(face.vertices[v]);
        corners.push_back(entry->second);
      }
      if (on_solid)
        surface.faces.push_back(corners);
    }
  }
  return sums;
}

/// Nodal forces alternate from node to node on an irregular mesh. Averaging them over each face,
/// and the faces at each vertex, removes that and keeps their sum.
void smooth(ContactSurface &surface) {
  std::vector<std::array<double, 3>> sums(surface.vertices.size());
  for (const std::vector<unsigned int> &face : surface.faces) {
    const auto edge = [&](std::size_t from, std::size_t to) {
      const ContactSurface::Vertex &a = surface.vertices[face[from]];
      const ContactSurface::Vertex &b = surface.vertices[face[to]];
      return (b.position - a.position) + (b.displacement - a.displacement);
    };
    const std::size_t last = face.size() - 1;
    const double size =
        last == 1 ? edge(0, 1).norm() : cross_product_3d(edge(0, last), edge(1, 2)).norm();
    for (const unsigned int to : face)
      for (const unsigned int from : face) {
        const double weight = size / static_cast<double>(face.size() * face.size());
        sums[to][0] += weight;
        sums[to][1] += weight * surface.vertices[from].pressure;
        sums[to][2] += weight * surface.vertices[from].heat_flux;
      }
  }
  for (std::size_t index = 0; index < sums.size(); ++index) {
    surface.vertices[index].pressure = sums[index][1] / sums[index][0];
    surface.vertices[index].heat_flux = sums[index][2] / sums[index][0];
  }
}

void summarize(const std::vector<FaceShares> &faces, const Model &model, ContactSurface &surface) {
  std::vector<Patch> initial_patches;
  std::vector<Patch> patches;
  for (const FaceShares &face : faces) {
    initial_patches.push_back(face.initial);
    patches.push_back(face.deformed);
  }
  const SurfaceSearch initial_search(initial_patches);
  const SurfaceSearch search(patches);
  ContactSurface::Totals &totals = surface.totals;
  const auto look_across = [&](const Point3 &from, const Vector3 &normal, bool on_solid) {
    const auto hit = search.opposite(from, normal / normal.norm(), on_solid);
    if (hit)
      totals.min_gap = std::min(totals.min_gap, hit->distance);
    return hit;
  };

  for (const VertexShare &sum : sum_at_vertices(faces, surface)) {
    const auto hit = look_across(sum.deformed, -sum.area, sum.on_solid);
    if (!sum.on_solid)
      continue;
    const double own_pressure = -(sum.force * sum.area) / sum.area.norm_square();
    surface.vertices.push_back({sum.position, sum.deformed - sum.position,
                                own_pressure + sum.cavity_pressure, hit ? hit->distance : NAN,
                                -sum.heat / sum.scalar_area});

    // Between two solids, the same force shows on both sides.
    const double sides = hit && !hit->patch->on_solid ? 1 : 2;
    const auto before =
        initial_search.opposite(sum.position, -sum.initial_area / sum.initial_area.norm(), true);
    totals.force += (sum.force - sum.cavity_pressure * sum.area).norm() / sides;
    if (!hit || (before && hit->distance > open_share * before->distance))
      totals.open_force += sum.force.norm() / sides;
  }
  smooth(surface);
  for (const ContactSurface::Vertex &vertex : surface.vertices)
    totals.max_pressure = std::max(totals.max_pressure, vertex.pressure);

  // Curved or twisted faces can come closest between their vertices.
  for (const Patch &patch : patches)
    for (unsigned int k = 0; k < (model.dimension() == 2 ? 3U : 9U); ++k)
      if (model.degree == 2 || k == 4)
        look_across(patch.points[k], patch.normal, patch.on_solid);
}

} // namespace

ContactSurface evaluate_surface(ContactSystem &system, const double *state, unsigned int medium) {
  const std::vector<FaceShares> faces = gather_faces(system, state, medium);
  ContactSurface surface;
  surface.medium = medium;
  on_first_rank(system.space.communicator, [&] { summarize(faces, system.space.model, surface); });
  MPI_Bcast(&surface.totals, sizeof(surface.totals), MPI_BYTE, 0, system.space.communicator);
  return surface;
}

} // namespace tertium
