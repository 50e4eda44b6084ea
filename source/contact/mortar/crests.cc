#include "contact/mortar/crests.h"

#include "contact/search/true_gaps.h"

#include <set>

namespace tertium {
namespace {

/// A crest is no higher than this share of the range of the mean gaps around it. What is higher is
/// the roughness of unlike faces, which the mean is there to even out.
constexpr double crest_share = 0.5;

/// Faces with nodes h apart that have been bent by an angle have given way to a crest by about this
/// times h and that angle. From then on the mean gaps show the contact.
constexpr double dent_share = 0.3;

/// A crest counts in full up to a gap of this many times its height, and not at all from twice
/// that. Wider gaps keep their mean, which is what conducts.
constexpr double reach_in_crests = 2;

/// A higher crest makes a deeper dent, and that a lower crest, by nearly as much in rubber. So a
/// loaded cell keeps its crest while that is right to within this share.
constexpr double crest_play = 0.05;

/// The cells that share a face with one, and join the same two surfaces.
struct Surroundings {
  double least_gap = std::numeric_limits<double>::infinity();
  double widest_gap = -std::numeric_limits<double>::infinity();
};

class CrestFinder {
public:
  CrestFinder(const SkinView &view, const std::vector<SharpPoint> &sharp_points,
              const GapMesh &mesh)
      : view(view), skin(*mesh.skin),
        sharp_gaps(skin.n_original_nodes, std::numeric_limits<double>::infinity()) {
    for (const GapCell &cell : mesh.cells)
      mean_gaps[cell.key] = cell.meshed.gap;
    mean_gaps = known_around(skin, mean_gaps);
    Letters<double> beside_sharp;
    for (const SharpPoint &sharp : sharp_points) {
      const double gap = true_gap_at(view, sharp);
      for (const unsigned int face : {sharp.face, sharp.sight.face})
        for (const unsigned int node : skin.faces[face].nodes)
          beside_sharp.emplace_back(skin.traits_of(node).id, gap);
    }
    for (const auto &[node, gap] : skin.by_node.deliver(beside_sharp))
      sharp_gaps[node] = std::min(sharp_gaps[node], gap);
  }

  double height_at(const GapCell &cell) {
    constexpr double roundoff = 1e-9;
    const Surroundings around = surroundings_of(cell);
    const double highest = crest_share * (around.widest_gap - around.least_gap);
    if (highest < roundoff * cell.size || around.least_gap > (1 + 2 * reach_in_crests) * highest)
      return 0;
    double dent = 0;
    for (const GapCell::Link &link : cell.links)
      dent = std::max(dent, dent_at(link.node));
    if (highest < dent)
      return 0;

    // A sharp point has an edge cell to hold it.
    const double held_gap = std::min(around.least_gap, sharp_gaps[cell.node]);
    const double true_gap = least_true_gap(cell);
    const double height = std::min(held_gap - true_gap, highest) - dent;
    return height > 0 ? std::clamp(2 * height - true_gap / reach_in_crests, 0.0, height) : 0;
  }

private:
  Surroundings surroundings_of(const GapCell &cell) const {
    const GapCell::Key &key = cell.key;
    std::set<unsigned int> nodes;
    for (const unsigned int face : skin.faces_at[cell.node])
      if (skin.faces[face].surface == key.own_surface)
        nodes.insert(skin.faces[face].nodes.begin(), skin.faces[face].nodes.end());
    Surroundings around;
    for (const unsigned int node : nodes) {
      const GapCell::Key beside{key.medium, skin.traits[node].id, key.own_surface,
                                key.opposite_surface};
      if (const auto found = mean_gaps.find(beside); found != mean_gaps.end()) {
        around.least_gap = std::min(around.least_gap, found->second);
        around.widest_gap = std::max(around.widest_gap, found->second);
      }
    }
    return around;
  }

  /// From the most that the angle between any two normals near @p node has changed.
  double dent_at(unsigned int node) {
    const auto [entry, is_new] = dents.try_emplace(node);
    if (!is_new)
      return entry->second;
    struct Normal {
      unsigned int surface;
      double spacing;
      Vector3 drawn, deformed;
    };
    std::vector<Normal> normals;
    for (const unsigned int index : skin.faces_at[node]) {
      const SkinFace &face = skin.faces[index];
      const double spacing = face.size / (face.nodes.size() > face.n_vertices ? 2 : 1);
      for (const FacePoint &point : {skin.centre_of(face), skin.point_of(index, node)})
        normals.push_back({face.surface, spacing, FaceSample(face, skin.nodes, point).normal,
                           FaceSample(face, view.positions, point).normal});
    }
    for (const Normal &a : normals)
      for (const Normal &b : normals)
        if (a.surface == b.surface)
          entry->second = std::max(entry->second, dent_share * a.spacing *
                                                      std::abs((a.deformed - b.deformed).norm() -
                                                               (a.drawn - b.drawn).norm()));
    return entry->second;
  }

  double least_true_gap(const GapCell &cell) {
    const GapCell::Key &key = cell.key;
    const auto counts = [&](unsigned int opposite) {
      return skin.faces[opposite].surface == key.opposite_surface;
    };
    double least = std::numeric_limits<double>::infinity();
    for (const unsigned int face : skin.faces_at[cell.node])
      if (skin.faces[face].surface == key.own_surface) {
        const auto [entry, is_new] = true_gaps.try_emplace({face, key.opposite_surface});
        if (is_new)
          entry->second = TrueGaps(view, face, counts).least().gap;
        least = std::min(least, entry->second);
      }
    return least;
  }

  const SkinView &view;
  const SkinPart &skin;
  std::map<GapCell::Key, double> mean_gaps; // of the cells of all ranks around
  std::vector<double> sharp_gaps;           // the least next to each node
  std::map<unsigned int, double> dents;     // by node
  std::map<std::pair<unsigned int, unsigned int>, double> true_gaps; // by face and opposite surface
};

} // namespace

void hold_crests(const SkinView &view, const std::vector<SharpPoint> &sharp_points,
                 const EarlierCells &earlier, GapMesh &mesh) {
  CrestFinder finder(view, sharp_points, mesh);
  for (GapCell &cell : mesh.cells) {
    cell.crest = finder.height_at(cell);
    if (const auto same = earlier.find(cell.key); same != earlier.end() && same->second.bears_load)
      cell.crest = std::clamp(same->second.crest, (1 - crest_play) * cell.crest,
                              (1 + crest_play) * cell.crest);
  }
  for (GapCell &cell : mesh.cells) {
    cell.allowed_overlap -= cell.crest;
    cell.meshed.gap -= cell.crest;
  }
}

} // namespace tertium
