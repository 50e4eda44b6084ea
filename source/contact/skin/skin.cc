#include "contact/skin/skin.h"

#include "contact/skin/skin_survey.h"

#include <algorithm>
#include <unordered_set>

namespace tertium {
namespace {

/// Facets miss the points of their face by about this share of its size.
constexpr double facet_deviation = 0.01;
constexpr unsigned int most_facets_across = 4;

template <typename Item>
unsigned int find_by_id(const std::vector<Item> &items, std::size_t count, unsigned int id) {
  const auto end = items.begin() + static_cast<std::ptrdiff_t>(count);
  const auto found =
      std::partition_point(items.begin(), end, [id](const Item &item) { return item.id < id; });
  return found != end && found->id == id ? found - items.begin() : no_index;
}

template <typename Item, typename IdOf>
void keep_one_of_each(std::vector<Item> &items, const IdOf &id_of) {
  std::sort(items.begin(), items.end(),
            [&](const Item &a, const Item &b) { return id_of(a) < id_of(b); });
  items.erase(std::unique(items.begin(), items.end(),
                          [&](const Item &a, const Item &b) { return id_of(a) == id_of(b); }),
              items.end());
}

} // namespace

FaceSample::FaceSample(const SkinFace &face, const Positions &positions, const FacePoint &point)
    : basis(face.n_vertices, face.nodes.size(), point), bulge(bulge_at(face, point)) {
  std::array<Vector3, 2> tangents;
  const Vector3 &origin = positions[face.nodes[0]];
  for (unsigned int n = 1; n < face.nodes.size(); ++n) {
    const Vector3 offset = positions[face.nodes[n]] - origin;
    position += basis.values[n] * offset;
    tangents[0] += basis.slopes[0][n] * offset;
    tangents[1] += basis.slopes[1][n] * offset;
  }
  position += origin;
  if (face.n_vertices == 2)
    tangents[1][2] = 1;
  normal = cross_product_3d(tangents[0], tangents[1]);
  jacobian = normal.norm();
  normal /= jacobian;
  duals = {cross_product_3d(tangents[1], normal) / jacobian,
           cross_product_3d(normal, tangents[0]) / jacobian};
}

FacePoint Facet::point(const FacePoint &along) const {
  FacePoint result = corners[0];
  for (unsigned int d = 0; d < 2; ++d)
    result[d] +=
        along[0] * (corners[1][d] - corners[0][d]) + along[1] * (corners[2][d] - corners[0][d]);
  return result;
}

Skin::Skin(unsigned int dimension, Positions all_nodes, std::vector<SkinFace> all_faces,
           bool is_axisymmetric)
    : dimension(dimension), is_axisymmetric(is_axisymmetric), n_original_nodes(all_nodes.size()),
      n_original_faces(all_faces.size()), nodes(std::move(all_nodes)), traits(nodes.size()),
      faces(std::move(all_faces)) {
  for (unsigned int node = 0; node < n_original_nodes; ++node)
    traits[node].id = node;
  for (unsigned int face = 0; face < n_original_faces; ++face)
    faces[face].id = face;
  find_faces_at_nodes();
  survey_skin(*this);
  find_facets_and_edges();
}

Skin::Skin(unsigned int dimension, const std::vector<SkinRecord> &records, bool is_axisymmetric,
           const Positions &periods)
    : dimension(dimension), is_axisymmetric(is_axisymmetric) {
  std::vector<const SkinRecord *> ordered;
  ordered.reserve(records.size());
  for (const SkinRecord &record : records)
    ordered.push_back(&record);
  keep_one_of_each(ordered, [](const SkinRecord *record) { return record->face.id; });
  for (const SkinRecord *record : ordered)
    std::copy_n(record->traits.begin(), record->face.nodes.size(), std::back_inserter(traits));
  keep_one_of_each(traits, [](const SkinNode &node) { return node.id; });
  traits.shrink_to_fit();
  n_original_nodes = traits.size();
  n_original_faces = ordered.size();
  nodes.resize(n_original_nodes);
  faces.reserve(n_original_faces);
  for (const SkinRecord *record : ordered) {
    FaceNodes &own = faces.emplace_back(record->face).nodes;
    for (std::size_t a = 0; a < own.size(); ++a)
      nodes[own[a] = find_node(record->traits[a].id)] = record->positions[a];
  }
  find_faces_at_nodes();
  find_facets_and_edges();
  for (std::size_t k = 0; k < periods.size(); ++k)
    for (std::array<int, 3> shift : std::vector(shifts))
      for (const int side : {-1, 1}) {
        shift[k] = side;
        add_copy(shift, periods);
      }
}

void Skin::add_copy(const std::array<int, 3> &shift, const Positions &periods) {
  const auto shifted = [](auto indices, std::size_t first) {
    for (unsigned int &index : indices)
      index += first;
    return indices;
  };
  Vector3 offset;
  for (std::size_t k = 0; k < periods.size(); ++k)
    offset += shift[k] * periods[k];
  const std::size_t first_node = nodes.size(), first_face = faces.size();
  for (unsigned int node = 0; node < n_original_nodes; ++node) {
    nodes.push_back(nodes[node] + offset);
    faces_at.push_back(shifted(faces_at[node], first_face));
  }
  for (unsigned int index = 0; index < n_original_faces; ++index) {
    SkinFace face = faces[index];
    face.nodes = shifted(face.nodes, first_node);
    for (unsigned int facet = first_facets[index]; facet < first_facets[index + 1]; ++facet)
      facets.push_back({static_cast<unsigned int>(faces.size()), facets[facet].corners});
    first_facets.push_back(facets.size());
    faces.push_back(std::move(face));
  }
  shifts.push_back(shift);
}

SkinRecord Skin::record_of(unsigned int face) const {
  SkinRecord record{faces[face], {}, {}};
  for (std::size_t a = 0; a < record.face.nodes.size(); ++a) {
    record.traits[a] = traits[record.face.nodes[a]];
    record.positions[a] = nodes[record.face.nodes[a]];
  }
  return record;
}

unsigned int Skin::find_node(unsigned int id) const {
  return find_by_id(traits, n_original_nodes, id);
}

unsigned int Skin::find_face(unsigned int id) const {
  return find_by_id(faces, n_original_faces, id);
}

std::vector<unsigned int> Skin::faces_in(Range places) const {
  std::vector<unsigned int> found;
  for (unsigned int face = 0; face < n_original_faces; ++face)
    if (places.contains(faces[face].place))
      found.push_back(face);
  return found;
}

std::vector<unsigned int> Skin::with_rings(std::vector<unsigned int> some,
                                           unsigned int n_rings) const {
  std::unordered_set<unsigned int> known(some.begin(), some.end());
  for (std::size_t ring = 0, next = 0; ring < n_rings && some.size() < n_original_faces; ++ring)
    for (const std::size_t end = some.size(); next < end; ++next) {
      const SkinFace &face = faces[some[next]];
      for (unsigned int v = 0; v < face.n_vertices; ++v)
        for (const unsigned int other : faces_at[face.nodes[v]])
          if (known.insert(other).second)
            some.push_back(other);
    }
  return some;
}

FacePoint Skin::centre_of(const SkinFace &face) const {
  const double middle = face.n_vertices == 3 ? 1.0 / 3 : 0.5;
  return {middle, dimension == 3 ? middle : 0};
}

FacePoint Skin::point_of(unsigned int face, unsigned int node) const {
  const FaceNodes &own = faces[face].nodes;
  return face_node_point(faces[face].n_vertices,
                         std::find(own.begin(), own.end(), node) - own.begin());
}

void Skin::lift(const std::map<std::pair<unsigned int, unsigned int>, double> &lifts) {
  for (SkinFace &face : faces)
    for (std::size_t a = 0; a < face.nodes.size(); ++a)
      if (const auto found = lifts.find({face.surface, face.nodes[a]}); found != lifts.end()) {
        face.lifts.resize(face.nodes.size());
        face.lifts[a] = found->second;
      }
}

bool Skin::share_node(unsigned int first, unsigned int second) const {
  const FaceNodes &these = faces[first].nodes;
  const FaceNodes &those = faces[second].nodes;
  return std::find_first_of(these.begin(), these.end(), those.begin(), those.end()) != these.end();
}

bool Skin::is_secondary(unsigned int first, unsigned int second) const {
  const auto rank = [](const SkinFace &face) {
    return std::tie(face.coarseness, face.surface, face.bearing, face.id);
  };
  return rank(faces[first]) < rank(faces[second]);
}

void Skin::find_faces_at_nodes() {
  faces_at.resize(nodes.size());
  for (unsigned int index = 0; index < faces.size(); ++index)
    for (const unsigned int node : faces[index].nodes)
      faces_at[node].push_back(index);
}

void Skin::find_facets_and_edges() {
  for (unsigned int index = 0; index < faces.size(); ++index) {
    first_facets.push_back(facets.size());
    add_facets(index);
    const SkinFace &face = faces[index];
    for (unsigned int k = 0; k < face.n_vertices && dimension == 3; ++k)
      if (const unsigned int beyond = find_face(face.beyond_sharp_edges[k]); beyond != no_index) {
        const auto [from, to] = face_edges(face.n_vertices)[k];
        const auto [low, high] = std::minmax(face.nodes[from], face.nodes[to]);
        sharp_edges.push_back({{index, beyond}, {low, high}});
      }
  }
  first_facets.push_back(facets.size());
  std::sort(sharp_edges.begin(), sharp_edges.end(),
            [](const SharpEdge &a, const SharpEdge &b) { return a.ends < b.ends; });
}

void Skin::add_facets(unsigned int index) {
  const SkinFace &face = faces[index];
  const FacePoint centre = centre_of(face);
  const FaceSample middle(face, nodes, centre);
  double deviation = 0; // Of the vertices from the tangent map at the centre.
  for (unsigned int v = 0; v < face.n_vertices; ++v) {
    const Vector3 offset = nodes[face.nodes[v]] - middle.position;
    const FacePoint vertex = face_node_point(face.n_vertices, v);
    deviation = std::max({deviation, std::abs(offset * middle.normal) / face.size,
                          std::abs(offset * middle.duals[0] - vertex[0] + centre[0]),
                          std::abs(offset * middle.duals[1] - vertex[1] + centre[1])});
  }
  const unsigned int n = std::clamp<unsigned int>(std::ceil(std::sqrt(deviation / facet_deviation)),
                                                  1, most_facets_across);
  const auto at = [n](double i, double j) { return FacePoint{i / n, j / n}; };
  const bool is_square = face.n_vertices == 4;
  for (unsigned int j = 0; j < (dimension == 3 ? n : 1); ++j)
    for (unsigned int i = 0; i < (is_square ? n : n - j); ++i) {
      facets.push_back({index, {at(i, j), at(i + 1, j), at(i, j + 1)}});
      if (is_square || (dimension == 3 && i + j + 1 < n))
        facets.push_back({index, {at(i + 1, j + 1), at(i, j + 1), at(i + 1, j)}});
    }
}

double depth_behind(const SkinFace &face, const Positions &nodes, const Positions &of_cell) {
  const FaceSample corner(face, nodes, {0, 0});
  double depth = 0;
  for (const Vector3 &vertex : of_cell)
    depth = std::max(depth, (corner.position - vertex) * corner.normal);
  return depth;
}

} // namespace tertium
