#include "terms/transfer.h"

#include "base/parallel/collective.h"
#include "discretization/point_locator.h"

namespace tertium {
namespace {

/// A finer mesh of a curved face bulges out of the coarser one, by less than this share of a cell.
constexpr double greatest_excess = 0.5;

/// Reads values at points of the old mesh, on whichever rank has them.
class RemoteReader {
public:
  using Accepts = std::function<bool(unsigned int cell)>;
  using Read = std::function<void(const PointLocator::Found &, double *values)>;

  explicit RemoteReader(const DiscreteSystem &source)
      : locator(source.locator()), communicator(source.space.communicator),
        reaches(gather_items(communicator, std::vector{locator.reach}, true)) {}

  /// @p width values for each of @p points, or none where no accepted cell is near. Collective.
  std::vector<std::vector<double>> read(const std::vector<Point3> &points, std::size_t width,
                                        const Accepts &accepts, const Read &read_values) const {
    Mail<Point3> questions;
    Mail<std::size_t> asked;
    for (unsigned int rank = 0; rank < reaches.size(); ++rank)
      for (std::size_t index = 0; index < points.size(); ++index)
        if (reaches[rank].point_inside(points[index])) {
          questions[rank].push_back(points[index]);
          asked[rank].push_back(index);
        }

    // An answer is the excess, then the values.
    Mail<double> answers;
    for (const auto &[rank, wanted] : exchange_items(communicator, questions)) {
      answers[rank].resize(wanted.size() * (1 + width));
      for (std::size_t k = 0; k < wanted.size(); ++k) {
        const PointLocator::Found found = locator.find(wanted[k], accepts);
        answers[rank][k * (1 + width)] = found.excess;
        if (found.excess < greatest_excess)
          read_values(found, &answers[rank][k * (1 + width) + 1]);
      }
    }

    std::vector<std::vector<double>> values(points.size());
    std::vector<double> excesses(points.size(), greatest_excess);
    for (const auto &[rank, given] : exchange_items(communicator, answers))
      for (std::size_t k = 0; k < asked[rank].size(); ++k)
        if (const double *answer = &given[k * (1 + width)]; *answer < excesses[asked[rank][k]]) {
          excesses[asked[rank][k]] = *answer;
          values[asked[rank][k]].assign(answer + 1, answer + 1 + width);
        }
    return values;
  }

private:
  const PointLocator &locator;
  MPI_Comm communicator;
  std::vector<dealii::BoundingBox<3>> reaches;
};

class StateTransfer {
public:
  StateTransfer(const DiscreteSystem &from, const std::array<Vector, 3> &old_states,
                const DiscreteSystem &to)
      : old_space(from.space), space(to.space), reader(from), sources(old_states),
        n_components(space.dimension + 1 + space.n_auxiliary), is_done(space.nodes.size()) {
    states.fill(Vector(space.partition));
    for (const Vector &source : sources)
      source.update_ghost_values();
  }

  /// From the old cells of @p domain, where two bodies may have nodes in the same place; or from
  /// any cells, for the nodes that are left. A solid has its way with u and θ.
  void fill(unsigned int domain) {
    std::set<unsigned int> nodes;
    for (const Cell &cell : space.cells)
      for (unsigned int a = 0; a < cell.n_nodes(); ++a)
        if (const unsigned int node = space.node_index(cell, a);
            space.owns(space.nodes[node]) &&
            (domain == no_index ? !is_done[node] : cell.domain == domain))
          nodes.insert(node);
    std::vector<Point3> points;
    for (const unsigned int node : nodes)
      points.push_back(space.nodes[node].position);
    const auto values = reader.read(
        points, states.size() * n_components,
        [&](unsigned int cell) {
          return domain == no_index || old_space.cells[cell].domain == domain;
        },
        [&](const PointLocator::Found &found, double *read) { interpolate(found, read); });

    const bool has_auxiliary =
        domain != no_index && space.model.auxiliary_fields(space.model.domains[domain]) > 0;
    auto read = values.begin();
    for (const unsigned int node : nodes) {
      for (std::size_t k = 0; k < read->size(); ++k)
        if (const unsigned int c = k % n_components;
            c <= space.dimension ? !is_done[node] : has_auxiliary)
          states[k / n_components].local_element(space.dof(space.nodes[node], c)) = (*read)[k];
      is_done[node] = is_done[node] || !read->empty();
      ++read;
    }
  }

  void check_all_done() const {
    for (std::size_t node = 0; node < is_done.size(); ++node)
      if (!is_done[node] && space.owns(space.nodes[node]))
        throw InputError("The new mesh has a node at " +
                         point_text(space.nodes[node].position, space.dimension) +
                         ", outside the old one. Both must be of the same undeformed body.");
  }

  std::array<Vector, 3> states;

private:
  void interpolate(const PointLocator::Found &found, double *values) const {
    const Cell &cell = old_space.cells[found.cell];
    const ShapeTable table = cell.element->tabulate({found.reference});
    for (std::size_t k = 0; k < sources.size(); ++k)
      for (unsigned int c = 0; c < std::min(n_components, cell.n_components); ++c)
        values[k * n_components + c] = value_at(old_space, cell, table, 0, sources[k].begin(), c);
  }

  const Space &old_space;
  const Space &space;
  const RemoteReader reader;
  const std::array<Vector, 3> sources;
  const unsigned int n_components;
  std::vector<bool> is_done;
};

} // namespace

std::array<Vector, 3> transfer_states(const DiscreteSystem &from,
                                      const std::array<Vector, 3> &states,
                                      const DiscreteSystem &to) {
  StateTransfer transfer(from, states, to);
  for (unsigned int domain = 0; domain < to.space.model.domains.size(); ++domain)
    transfer.fill(domain);
  transfer.fill(no_index);
  collectively(to.space.communicator, [&] { transfer.check_all_done(); });

  const Ties &hanging = to.conditions.constraints().hanging_ties;
  for (Vector &state : transfer.states) {
    for (const Ties::Link &link : hanging.links)
      state.local_element(link.follower) = 0;
    state = hanging.expanded(state);
  }
  return transfer.states;
}

Vector transfer_forces(const DiscreteSystem &from, const Vector &forces, const DiscreteSystem &to) {
  struct PointLoad {
    Point3 position;
    Resultant load;
    unsigned int domain;
  };
  const Space &old_space = from.space, &space = to.space;
  std::map<unsigned int, PointLoad> by_node;
  for (const Cell &cell : old_space.cells)
    for (unsigned int a = 0; a < cell.n_nodes(); ++a) {
      const Node &node = old_space.node(cell, a);
      Resultant load{};
      for (unsigned int c = 0; c <= space.dimension && old_space.owns(node); ++c)
        load[c] = forces.local_element(old_space.dof(node, c));
      if (load != Resultant{})
        by_node.try_emplace(old_space.node_index(cell, a),
                            PointLoad{node.position, load, cell.domain});
    }
  std::vector<PointLoad> own;
  own.reserve(by_node.size());
  for (const auto &entry : by_node)
    own.push_back(entry.second);

  Vector sums(space.partition);
  for (const PointLoad &point : gather_items(space.communicator, own, true)) {
    const PointLocator::Found found = to.locator().find(point.position, [&](unsigned int cell) {
      return space.cells[cell].domain == point.domain;
    });
    const auto nearest = dealii::Utilities::MPI::min_max_avg(found.excess, space.communicator);
    if (nearest.min_index != dealii::Utilities::MPI::this_mpi_process(space.communicator) ||
        !(found.excess < greatest_excess))
      continue;
    const Cell &cell = space.cells[found.cell];
    const ShapeTable table = cell.element->tabulate({found.reference});
    for (unsigned int a = 0; a < cell.n_nodes(); ++a)
      for (unsigned int c = 0; c <= space.dimension; ++c)
        sums.local_element(space.dof(space.node(cell, a), c)) += table.at(0, 0)[a] * point.load[c];
  }
  sums.compress(dealii::VectorOperation::add);
  return sums;
}

void transfer_history(const DiscreteSystem &from, DiscreteSystem &to) {
  const RemoteReader reader(from);
  for (std::size_t index = 0; index < to.history.tables.size(); ++index) {
    const HistoryTable &old_table = from.history.tables[index];
    HistoryTable &table = to.history.tables[index];
    const std::size_t width = table.width();
    if (width == 0)
      continue;
    std::vector<Point3> points;
    for (const HistoryTable::Site &site : table.sites)
      for (unsigned int q = 0; q < to.history.points_of(site).size(); ++q)
        points.push_back(CellPositions(to.space, to.space.cells[site.cell])
                             .position(to.history.points_of(site), q));
    const auto values = reader.read(
        points, 2 * width,
        [&](unsigned int cell) {
          const auto [first, end] = old_table.sites_in(cell);
          return first != end;
        },
        [&](const PointLocator::Found &found, double *read) {
          const std::size_t first = *from.history.nearest(old_table, found.cell, found.reference);
          std::copy_n(&old_table.committed[first], width, read);
          std::copy_n(&old_table.earlier[first], width, read + width);
        });
    for (std::size_t point = 0; point < points.size(); ++point)
      if (!values[point].empty()) {
        std::copy_n(values[point].data(), width, &table.committed[point * width]);
        std::copy_n(values[point].data() + width, width, &table.earlier[point * width]);
      }
  }
}

} // namespace tertium
