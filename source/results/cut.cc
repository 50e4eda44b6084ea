#include "results/cut.h"

#include "base/parallel/collective.h"
#include "base/text.h"
#include "discretization/constraints/selection.h"
#include "mesh/mesh_tools.h"
#include "terms/point_sampler.h"

#include <numeric>

namespace tertium {
namespace {

Vector3 shape_gradient(const ShapeTable &rule, unsigned int point, unsigned int node,
                       const PointGeometry &geometry, unsigned int dimension) {
  Vector3 reference;
  for (unsigned int j = 0; j < dimension; ++j)
    reference[j] = rule.at(point, 1 + j)[node];
  return reference * geometry.inverse_jacobian;
}

} // namespace

Cut::Cut(const Section &section, const MeshOutline &mesh)
    : name(section.name()), dimension(mesh.dimension) {
  section.read({this});
  locate_loads(section);
  place.title = "Cut " + in_quotes(name);
  place.where = section.where("Point");
  place.regions.resize(mesh.regions.size());
  std::iota(place.regions.begin(), place.regions.end(), 0);
  if (!regions.empty())
    place.regions = find_regions(mesh, regions, section.where("Regions"));
}

void Cut::declare_parameters(dealii::ParameterHandler &prm) {
  prm.add_parameter("Point", point_coordinates,
                    "A point of the plane, in the undeformed mesh. Moments are taken about it.");
  prm.add_parameter("Normal", normal_coordinates,
                    "That of the plane. The columns give what the side that it points to applies "
                    "to the other side.");
  prm.add_parameter("Regions", regions, "The regions that are cut. Left out, all solids.");
  add_load(prm, "Where", place.filter, "Keeps the cells at whose undeformed centre this holds.");
}

void Cut::finish_parameters() {
  point = point_of(point_coordinates, dimension);
  normal = direction_of(normal_coordinates, dimension, "Normal");
  if (place.filter.expression.depends_on("t"))
    throw ParameterError("Where", "'Where' cannot change with t. Use x, y and z alone.");
}

CutResultants::CutResultants(DiscreteSystem &system, const Cut &cut)
    : system(system), space(system.space), cut(cut), roundoff(1e-9 * space.model.extent) {
  std::vector<unsigned int> chosen;
  for (const unsigned int index : Selection(space, cut.place).cells)
    if (space.model.is_solid(space.cells[index].piece))
      chosen.push_back(index);

  // A ramp as high as a cell shares out a distributed load as the plane does. It must not reach a
  // face that looks along the normal, whose load lies wholly on one side.
  double count = 0, sum = 0;
  for (const unsigned int index : chosen)
    if (const auto [low, high] = heights_of(space.cells[index]);
        space.cells[index].owned && low < -roundoff && high >= -roundoff) {
      count += 1;
      sum += high - low;
    }
  sum_over_ranks(space.communicator, count, sum);
  if (count == 0)
    throw InputError(cut.place.where,
                     cut.place.title + " through " + point_text(cut.point, space.dimension) +
                         " cuts nothing. Put its 'Point' where the plane passes through a solid "
                         "of its regions, in the undeformed mesh.");
  ramp = std::min(sum / count, 2 * distance_to_ends(chosen));

  for (const unsigned int index : chosen)
    if (const auto [low, high] = heights_of(space.cells[index]);
        space.cells[index].owned && low < ramp / 2 && high >= -ramp / 2 - roundoff)
      layer.push_back(index);
}

std::pair<double, double> CutResultants::heights_of(const Cell &cell) const {
  double low = std::numeric_limits<double>::infinity(), high = -low;
  for (unsigned int a = 0; a < cell.n_nodes(); ++a) {
    low = std::min(low, height_of(space.node(cell, a)));
    high = std::max(high, height_of(space.node(cell, a)));
  }
  return {low, high};
}

double CutResultants::distance_to_ends(const std::vector<unsigned int> &chosen) const {
  // The slopes of a shape function cancel, unless its node lies on such a face.
  constexpr double cancelled_share = 0.2;
  std::vector<double> net(space.nodes.size()), gross(space.nodes.size());
  for (const unsigned int index : chosen) {
    const Cell &cell = space.cells[index];
    const ShapeTable &rule = system.points.rule(cell);
    const PointGeometry *geometry = system.points.geometry(index);
    for (unsigned int q = 0; q < rule.size(); ++q)
      for (unsigned int a = 0; a < cell.n_nodes(); ++a) {
        const double slope = shape_gradient(rule, q, a, geometry[q], space.dimension) * cut.normal;
        net[space.node_index(cell, a)] += geometry[q].volume * slope;
        gross[space.node_index(cell, a)] += geometry[q].volume * std::abs(slope);
      }
  }
  double distance = space.model.extent;
  for (std::size_t node = 0; node < net.size(); ++node)
    if (space.owns(space.nodes[node]) && std::abs(net[node]) > cancelled_share * gross[node])
      distance = std::min(distance, std::abs(height_of(space.nodes[node])));
  return dealii::Utilities::MPI::min(distance, space.communicator);
}

double CutResultants::weight_of(const Node &node) const {
  if (ramp <= 2 * roundoff)
    return height_of(node) >= -roundoff ? 1 : 0;
  return std::clamp(0.5 + height_of(node) / ramp, 0.0, 1.0);
}

Columns CutResultants::columns(const double *state) const {
  Vector3 force, moment, offset, deformed_offset;
  Matrix3 mean_gradient;
  double heat_flow = 0, area = 0;
  PointSampler sampler(system, state);
  for (const unsigned int index : layer) {
    const Cell &cell = space.cells[index];
    const ShapeTable &rule = system.points.rule(cell);
    const PointGeometry *geometry = system.points.geometry(index);
    const std::vector<PointValues> &points = sampler.at_quadrature(index);
    for (unsigned int q = 0; q < rule.size(); ++q) {
      const Matrix3 cofactor = cofactor_of(points[q].deformation_gradient);
      double section = 0;
      for (unsigned int a = 0; a < cell.n_nodes(); ++a) {
        const Node &node = space.node(cell, a);
        const Vector3 share = weight_of(node) * geometry[q].volume *
                              shape_gradient(rule, q, a, geometry[q], space.dimension);
        Vector3 arm = node.position - cut.point;
        for (unsigned int i = 0; i < space.dimension; ++i)
          arm[i] += state[space.dof(node, i)];
        const Vector3 nodal_force = points[q].cauchy_stress * (cofactor * share);
        force += nodal_force;
        moment += cross_product_3d(arm, nodal_force);
        heat_flow -= points[q].heat_flux * (cofactor * share);
        section += share * cut.normal;
      }
      area += section;
      offset += section * (points[q].position - cut.point);
      deformed_offset += section * (points[q].position - cut.point + points[q].displacement);
      mean_gradient += section * points[q].deformation_gradient;
    }
  }
  sum_over_ranks(space.communicator, heat_flow, area);
  for (Vector3 *sum : {&force, &moment, &offset, &deformed_offset})
    *sum = dealii::Utilities::MPI::sum(*sum, space.communicator);
  mean_gradient = dealii::Utilities::MPI::sum(mean_gradient, space.communicator) / area;

  // The point and the normal move with the section.
  moment -= cross_product_3d((deformed_offset - mean_gradient * offset) / area, force);
  Vector3 normal = cofactor_of(mean_gradient) * cut.normal;
  normal /= normal.norm();

  Columns columns;
  for (unsigned int i = 0; i < space.dimension; ++i)
    columns.emplace_back(cut.name + ".section_force_" + "xyz"[i], force[i]);
  for (unsigned int i = space.dimension == 2 ? 2 : 0; i < 3 && !space.model.is_axisymmetric(); ++i)
    columns.emplace_back(cut.name + ".section_moment_" + "xyz"[i], moment[i]);
  columns.emplace_back(cut.name + ".normal_force", force * normal);
  columns.emplace_back(cut.name + ".shear_force", cross_product_3d(force, normal).norm());
  columns.emplace_back(cut.name + ".section_heat", heat_flow);
  return columns;
}

} // namespace tertium
