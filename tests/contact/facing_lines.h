#pragma once

#include "contact/mortar/gap_mesher.h"

namespace tertium::contact_tests {

/// The top of one body along y = 0 and the bottom of another along y = @p gap, with nodes at the
/// given x. One medium lies between them.
struct FacingLines {
  FacingLines(const std::vector<double> &lower, const std::vector<double> &upper, double gap,
              const Positions &periods = {})
      : n_lower(lower.size()), skin(make_skin(lower, upper, gap, periods)) {}

  static Skin make_skin(const std::vector<double> &lower, const std::vector<double> &upper,
                        double gap, const Positions &periods) {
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
        face.cell = faces.size();
        face.depth = 1;
      }
    }
    return {2, nodes, faces, false, periods};
  }

  Positions with_upper_moved(double x, double y) const {
    Positions positions = skin.nodes;
    for (unsigned int node = 0; node < positions.size(); ++node)
      if (skin.original_node(node) >= n_lower)
        positions[node] += Vector3({x, y, 0});
    return positions;
  }

  const unsigned int n_lower;
  const Skin skin;
  const GapMesher mesher{skin, {{0}}, {{0, {}}}};
};

} // namespace tertium::contact_tests
