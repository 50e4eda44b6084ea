#pragma once

#include "contact/mortar/gap_mesher.h"

namespace tertium::contact_tests {

/// The top of one body along y = 0 and the bottom of another along y = @p gap, with nodes at the
/// given x. One medium lies between them. The faces have their homes on all ranks.
struct FacingLines {
  FacingLines(const std::vector<double> &lower, const std::vector<double> &upper, double gap,
              const Positions &periods = {})
      : n_lower(lower.size()), skin(make_skin(lower, upper, gap, periods)) {}

  static DistributedSkin make_skin(const std::vector<double> &lower,
                                   const std::vector<double> &upper, double gap,
                                   const Positions &periods) {
    namespace mpi = dealii::Utilities::MPI;
    const unsigned int n_nodes = lower.size() + upper.size();
    Positions nodes;
    std::vector<SkinFace> faces;
    for (const unsigned int body : {0, 1}) {
      const unsigned int first = nodes.size();
      for (const double x : body == 0 ? lower : upper)
        nodes.push_back(Vector3({x, body * gap, 0}));
      for (unsigned int node = first; node + 1 < nodes.size(); ++node) {
        SkinFace &face = faces.emplace_back();
        face.nodes = {node + 1 - body, node + body};
        face.n_vertices = 2;
        face.body = body;
        face.home = node * mpi::n_mpi_processes(MPI_COMM_WORLD) / n_nodes;
        face.depth = 1;
      }
    }
    Skin whole(2, nodes, faces, false);
    for (SkinNode &node : whole.traits)
      node.dofs.displacement = 2 * node.id;

    const bool is_first = mpi::this_mpi_process(MPI_COMM_WORLD) == 0;
    const auto partition =
        std::make_shared<mpi::Partitioner>(is_first ? 2 * n_nodes : 0, 0, MPI_COMM_WORLD);
    return {{MPI_COMM_WORLD, 2, false, partition, periods, {}}, is_first ? &whole : nullptr};
  }

  /// Both bodies are also @p carried along x.
  Vector with_upper_moved(double x, double y, double carried = 0) const {
    Vector state(skin.frame().partition);
    for (unsigned int dof = 0; dof < state.locally_owned_size(); dof += 2) {
      state.local_element(dof) = carried + (dof >= 2 * n_lower ? x : 0);
      state.local_element(dof + 1) = dof >= 2 * n_lower ? y : 0;
    }
    return state;
  }

  GapMesh meshed_after(double x, double y) const {
    const Vector state = with_upper_moved(x, y);
    return mesher.mesh(&state, {});
  }

  const unsigned int n_lower;
  const DistributedSkin skin;
  const GapMesher mesher{skin, {{0}}, {{0, {}}}};
};

} // namespace tertium::contact_tests
