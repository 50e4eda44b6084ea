#include "discretization/assembly/history_store.h"

#include "material/history_variables.h"

namespace tertium {

std::pair<const HistoryTable::Site *, const HistoryTable::Site *>
HistoryTable::sites_in(unsigned int cell) const {
  return std::equal_range(sites.data(), sites.data() + sites.size(), Site{cell, 0, 0},
                          [](const Site &a, const Site &b) { return a.cell < b.cell; });
}

HistoryStore::HistoryStore(const Space &space, const std::vector<Selection> &places)
    : space(space) {
  const Model &model = space.model;
  for (unsigned int index = 0; index < model.domains.size(); ++index) {
    const Material &material = model.domains[index].material;
    Selection place;
    for (unsigned int cell = 0; cell < space.cells.size() && material.history_law != nullptr;
         ++cell)
      if (space.cells[cell].domain == index)
        place.cells.push_back(cell);
    add_table(model.domains[index].title(), material.history_variables(), place);
  }
  for (std::size_t index = 0; index < places.size(); ++index)
    add_table(model.extensions[index].title, model.extensions[index].history, places[index]);
}

void HistoryStore::add_table(const std::string &keeper,
                             const std::vector<HistoryVariable> &variables,
                             const Selection &place) {
  HistoryTable &table =
      tables.emplace_back(HistoryTable{keeper, variables, initial_entries(variables), {}, {}, {}});
  const auto add_site = [&](unsigned int cell, unsigned int face) {
    const ReferenceElement &element = *space.cells[cell].element;
    const bool is_of_law = tables.size() <= space.model.domains.size();
    table.sites.push_back({cell, face, table.committed.size(),
                           face != no_index ? &element.faces[face].symmetric
                           : is_of_law
                               ? &element.open_rule(space.model.domains[tables.size() - 1].material)
                               : &element.gauss});
    for (unsigned int q = 0; q < points_of(table.sites.back()).size(); ++q)
      table.committed.insert(table.committed.end(), table.initial.begin(), table.initial.end());
  };
  for (const unsigned int cell : place.cells)
    add_site(cell, no_index);
  for (const unsigned int face : place.faces)
    add_site(space.faces[face].cell, space.faces[face].number);
  table.earlier = table.committed;
  trials.push_back(table.committed);
  scratch.push_back(table.committed);
}

void HistoryStore::begin(double time_step, bool is_committed) {
  step = time_step;
  looks_back = is_committed;
}

PointHistory HistoryStore::open(unsigned int index, const HistoryTable::Site &site,
                                unsigned int point, bool is_iterate) {
  const HistoryTable &table = tables[index];
  const std::size_t first = site.first + point * table.width();
  const double *origin = (looks_back ? table.earlier : table.committed).data() + first;
  double *trial = (is_iterate ? trials : scratch)[index].data() + first;
  std::copy_n(origin, table.width(), trial);
  return {{origin, table.width()}, {trial, table.width()}, step};
}

PointHistory HistoryStore::of_iterate(unsigned int index, const HistoryTable::Site &site,
                                      unsigned int point) {
  const HistoryTable &table = tables[index];
  const std::size_t first = site.first + point * table.width();
  return {{&table.committed[first], table.width()}, {&trials[index][first], table.width()}, step};
}

void HistoryStore::commit() {
  for (std::size_t index = 0; index < tables.size(); ++index) {
    const std::size_t n_domains = space.model.domains.size();
    if (index >= n_domains && !space.model.extensions[index - n_domains].is_active)
      continue;
    tables[index].earlier.swap(tables[index].committed);
    tables[index].committed = trials[index];
  }
  looks_back = true;
}

std::optional<std::size_t> HistoryStore::nearest(const HistoryTable &table, unsigned int cell,
                                                 const Point3 &reference) const {
  std::optional<std::size_t> best;
  double least = std::numeric_limits<double>::infinity();
  for (auto [site, end] = table.sites_in(cell); site != end && table.width() > 0; ++site)
    for (unsigned int q = 0; q < points_of(*site).size(); ++q)
      if (const double distance = points_of(*site).points[q].distance(reference);
          distance < least) {
        least = distance;
        best = site->first + q * table.width();
      }
  return best;
}

} // namespace tertium
