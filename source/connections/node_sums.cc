#include "connections/node_sums.h"

namespace tertium {
namespace {

/// Calls visit(local index, variable, weight) for the owned unknowns.
template <typename Visit>
void for_each_owned(const Space &space, const NodeSums &sums, const Visit &visit) {
  for (const auto &[displacement, weights] : sums.terms)
    if (space.partition->in_local_range(displacement))
      for (unsigned int i = 0; i < space.dimension; ++i)
        for (unsigned int k = 0; k < weights.size(); ++k)
          visit(space.partition->global_to_local(displacement) + i, 3 * k + i, weights[k]);
}

} // namespace

NodeSums::Values NodeSums::read(const Space &space, const Vector &x) const {
  Values values{};
  for_each_owned(space, *this, [&](unsigned int row, unsigned int variable, double weight) {
    values[variable] += weight * x.local_element(row);
  });
  MPI_Allreduce(MPI_IN_PLACE, values.data(), n_variables, MPI_DOUBLE, MPI_SUM, space.communicator);
  return values;
}

void NodeSums::spread(const Space &space, double factor, const Values &forces,
                      Vector &nodal) const {
  for_each_owned(space, *this, [&](unsigned int row, unsigned int variable, double weight) {
    nodal.local_element(row) += factor * weight * forces[variable];
  });
}

void NodeSums::spread_magnitudes(const Space &space, const Values &forces, Vector &nodal) const {
  for_each_owned(space, *this, [&](unsigned int row, unsigned int variable, double weight) {
    nodal.local_element(row) += std::abs(weight * forces[variable]);
  });
}

std::vector<Couplings::Weight> NodeSums::weights(unsigned int dimension) const {
  std::vector<Couplings::Weight> all;
  for (const Term &term : terms)
    for (unsigned int i = 0; i < dimension; ++i)
      for (unsigned int k = 0; k < most_vectors; ++k)
        if (term.weights[k] != 0)
          all.push_back({term.displacement + i, 3 * k + i, term.weights[k]});
  return all;
}

Combined NodeSums::combined(unsigned int dimension, const Values &factors) const {
  Combined result;
  for (const auto &[displacement, weights] : terms)
    for (unsigned int i = 0; i < dimension; ++i) {
      double factor = 0;
      for (unsigned int k = 0; k < weights.size(); ++k)
        factor += weights[k] * factors[3 * k + i];
      if (factor != 0)
        result.emplace_back(displacement + i, factor);
    }
  return result;
}

std::vector<double> weights_for_vector(unsigned int dimension, const Positions &points,
                                       const Vector3 &vector) {
  Vector3 mean;
  for (const Vector3 &point : points)
    mean += (point - points[0]) / static_cast<double>(points.size());
  Matrix3 second;
  for (const Vector3 &point : points)
    second += outer_product(point - points[0] - mean, point - points[0] - mean);
  if (dimension == 2)
    second[2][2] = trace(second);
  const Vector3 slope = invert(second) * vector;
  std::vector<double> weights;
  for (const Vector3 &point : points)
    weights.push_back((point - points[0] - mean) * slope);
  return weights;
}

} // namespace tertium
