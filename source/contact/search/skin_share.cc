#include "contact/search/skin_share.h"

#include <tertium/base/errors.h>

#include "contact/search/rank_boxes.h"
#include "contact/search/sharp_points.h"
#include "model/loads/load.h"

#include <numeric>

namespace tertium {
namespace {

/// A cell that ends on a face takes its slope from the faces around it, and links to their nodes.
constexpr unsigned int rings_around_sighted = 2;

/// The faces are shared out anew once a rank has this many times the mean work.
constexpr double greatest_overload = 1.15;

void check_facets(const SkinPart &skin, const Positions &positions) {
  collectively(skin.frame.communicator, [&] {
    for (const Facet &facet : skin.facets)
      if (!std::isfinite(FlatFacet(skin, positions, facet).normal.norm()))
        throw RunError(
            "The medium cannot be meshed, since the face at " +
            point_text(Point3(skin.nodes[skin.faces[facet.face].nodes[0]]), skin.dimension) +
            " of the undeformed mesh has collapsed.");
  });
}

/// All that the own faces and their rings may look into.
std::vector<Slabs> fields_of_faces(const SharedView &shared) {
  const Skin &skin = *shared.part;
  std::vector<Slabs> fields;
  for (const unsigned int face :
       skin.with_rings(skin.faces_in(shared.own), SkinShare::seeing_rings)) {
    for (unsigned int facet = skin.first_facets[face]; facet < skin.first_facets[face + 1]; ++facet)
      fields.push_back(shared.view.beam_of(facet));

    // A point that is deep in a solid looks around for a shorter way out.
    const SkinFace &own = skin.faces[face];
    fields.push_back(
        Slabs::around(FaceSample(own, shared.positions, skin.centre_of(own)).position, own.size));
  }
  return fields;
}

/// The faces of one home in a state, for the other ranks to search.
class HomeSearch {
public:
  HomeSearch(const DistributedSkin &skin, const Positions &positions)
      : skin(skin), view(*skin.home, positions), ranks(skin.communicator(), own_boxes()) {}

  /// By rank, the faces of this home that lie in its @p fields.
  std::map<unsigned int, std::set<unsigned int>> find(const std::vector<Slabs> &fields) const {
    Mail<Slabs> outgoing;
    for (const Slabs &field : fields)
      for (const unsigned int rank : ranks.meeting(field))
        outgoing[rank].push_back(field);
    std::map<unsigned int, std::set<unsigned int>> found;
    for (const auto &[rank, asked] : exchange_items(skin.communicator(), outgoing)) {
      std::vector<bool> is_found(view.skin.n_original_faces);
      for (const Slabs &field : asked)
        for (const unsigned int facet : view.facets_in(field))
          is_found[view.skin.original_face(view.skin.facets[facet].face)] = true;
      for (unsigned int face = 0; face < is_found.size(); ++face)
        if (is_found[face] && skin.is_home_of(view.skin.faces[face]))
          found[rank].insert(face);
    }
    return found;
  }

private:
  std::vector<Box> own_boxes() const {
    std::vector<Box> boxes;
    for (std::size_t facet = 0; facet < view.facets.size(); ++facet)
      if (skin.is_home_of(view.skin.faces[view.skin.facets[facet].face]))
        boxes.push_back(box_of(view.facets[facet]));
    return boxes;
  }

  const DistributedSkin &skin;
  const SkinView view;
  const RankBoxes ranks;
};

} // namespace

SkinShare::SkinShare(const DistributedSkin &skin)
    : skin(skin), rank(dealii::Utilities::MPI::this_mpi_process(skin.communicator())),
      part(skin.home) {
  const std::uint64_t n_ranks = dealii::Utilities::MPI::n_mpi_processes(skin.communicator());
  for (std::uint64_t k = 0; k <= n_ranks; ++k)
    cuts.push_back(skin.frame().n_faces * k / n_ranks);
  if (!is_whole_everywhere())
    send_parts();
}

bool SkinShare::is_whole_everywhere() const {
  return dealii::Utilities::MPI::min(part->n_original_faces, skin.communicator()) ==
         skin.frame().n_faces;
}

void SkinShare::send_parts() {
  const Skin &home = *skin.home;
  Mail<unsigned int> faces;
  for (unsigned int index = 0; index < home.n_original_faces; ++index)
    if (const SkinFace &face = home.faces[index]; skin.is_home_of(face))
      faces[std::upper_bound(cuts.begin(), cuts.end(), face.place) - cuts.begin() - 1].push_back(
          index);
  for (auto &entry : faces)
    entry.second = home.with_rings(entry.second, DistributedSkin::n_rings);
  for (const auto &[to, seen] : sighted)
    for (const unsigned int face :
         home.with_rings({seen.begin(), seen.end()}, rings_around_sighted))
      faces[to].push_back(face);
  part = skin.send(faces);
}

std::unique_ptr<const SharedView> SkinShare::view(const Vector *state) {
  const Positions at_home = skin.home->positions(state);
  check_facets(*skin.home, at_home);
  std::optional<HomeSearch> search;

  // A sharp point looks again, squarely at what it has seen. So one round may not be enough.
  for (bool is_first_round = true;; is_first_round = false) {
    auto shared = std::make_unique<const SharedView>(part, own(), state);
    if (is_whole_everywhere())
      return shared;
    if (!search)
      search.emplace(skin, at_home);
    std::vector<Slabs> fields = is_first_round ? fields_of_faces(*shared) : std::vector<Slabs>();
    find_sharp_points(shared->view, shared->own, &fields);
    Sighted found = search->find(fields);
    const bool is_new = std::any_of(found.begin(), found.end(), [&](const auto &entry) {
      const std::set<unsigned int> &known = sighted[entry.first];
      return !std::includes(known.begin(), known.end(), entry.second.begin(), entry.second.end());
    });
    if (!dealii::Utilities::MPI::logical_or(is_new, skin.communicator()))
      return shared;
    if (is_first_round)
      sighted.clear(); // What has slid out of sight goes.
    for (auto &[to, seen] : found)
      sighted[to].merge(seen);
    send_parts();
  }
}

bool SkinShare::balance(const std::vector<double> &work) {
  std::vector<double> by_place(own().size());
  for (const unsigned int face : part->faces_in(own()))
    by_place[part->faces[face].place - own().begin] = work[face];
  const double own_work = std::accumulate(by_place.begin(), by_place.end(), 0.0);
  const auto all = dealii::Utilities::MPI::min_max_avg(own_work, skin.communicator());
  const double grain = dealii::Utilities::MPI::max(
      by_place.empty() ? 0 : *std::max_element(by_place.begin(), by_place.end()),
      skin.communicator());
  if (all.max <= greatest_overload * all.avg + grain)
    return false;

  // Each face goes to the rank whose equal share of all work its middle lies in.
  double done = 0;
  MPI_Scan(&own_work, &done, 1, MPI_DOUBLE, MPI_SUM, skin.communicator());
  done -= own_work;
  std::vector<unsigned int> counts(cuts.size() - 1);
  for (const double amount : by_place) {
    ++counts[std::min(static_cast<std::size_t>((done + amount / 2) / all.avg), counts.size() - 1)];
    done += amount;
  }
  dealii::Utilities::MPI::sum(counts, skin.communicator(), counts);
  std::partial_sum(counts.begin(), counts.end(), cuts.begin() + 1);
  if (!is_whole_everywhere()) {
    sighted.clear();
    send_parts();
  }
  return true;
}

} // namespace tertium
