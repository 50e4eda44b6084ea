#include "deck/results/deck_verdict.h"

namespace tertium {
namespace {

/// What changes a result by more than this is told.
constexpr double noticeable_change = 0.01;

/// Linear between the @p rows and beyond them.
double overclosure_at(const TableRows &rows, double pressure) {
  auto above = rows.begin() + 1;
  while (above + 1 != rows.end() && ((*above)[0] < pressure || (*above)[0] == above[-1][0]))
    ++above;
  const std::vector<double> &low = above[-1], &high = *above;
  return high[0] == low[0] ? high[1]
                           : low[1] + (pressure - low[0]) / (high[0] - low[0]) * (high[1] - low[1]);
}

} // namespace

void DeckVerdict::add(unsigned int step, double motion,
                      const std::function<double(const std::string &)> &column) {
  largest_motion = std::max(largest_motion, motion);
  const auto note = [&](const Interaction &law, bool is_shear, double distance) {
    Give &give = gives[(is_shear ? law.friction_where : law.behavior_where).text()];
    give = {std::max(give.distance, distance), &law, is_shear, give.is_told};
  };
  for (std::size_t index = 0; index < translation.media.size() && translation.is_mechanical;
       ++index) {
    const std::string &name = translation.media[index][step];
    if (name.empty())
      continue;
    const Interaction &law =
        translation.deck.interaction(translation.deck.pairs[index].interaction, step);
    const double area = column(name + ".contact_area");
    if (area > 0 && law.stick_slope > 0)
      note(law, true, column(name + ".friction_force") / area / law.stick_slope);
    if (law.overclosures.empty())
      continue;

    // A soft law may also press across a gap that is open here.
    note(law, false,
         area > 0
             ? std::abs(overclosure_at(law.overclosures, column(name + ".contact_force") / area))
             : -overclosure_at(law.overclosures, 0) - column(name + ".min_gap"));
  }
}

void DeckVerdict::judge_spin(unsigned int step) const {
  const Deck &deck = translation.deck;
  for (const LoadCourse &course : translation.courses.at(DeckLoad::distributed_force))
    for (const auto &[target, value] : course.values) {
      if (target.second > 0 || !course.acts_in(step) || translation.is_small_strain[step] ||
          deck.body_loads[target.first].kind != BodyLoad::centrifugal)
        continue;
      const BodyLoad &load = deck.body_loads[target.first];
      double radius = 0;
      for (const unsigned int element : load.elements)
        for (const unsigned int node : deck.mesh.elements.at(element).nodes)
          radius = std::max(
              radius, cross_product_3d(vector_of(deck.mesh.nodes.at(node)) - vector_of(load.point),
                                       vector_of(load.direction))
                          .norm());
      if (value != 0 && largest_motion > noticeable_change * radius)
        throw InputError(course.line->where,
                         formatted("Tertium takes CENTRIF at the undeformed places, but the nodes "
                                   "move by %s of the radius. With NLGEOM, up to 1%% is valid.",
                                   percentage(largest_motion / radius)));
    }
}

std::vector<std::string> DeckVerdict::judge(unsigned int step) {
  judge_spin(step);
  std::vector<std::string> warnings;
  for (auto &[place, give] : gives) {
    if (!(give.distance > noticeable_change * largest_motion) || std::exchange(give.is_told, true))
      continue;
    const std::string amount =
        formatted("%.2g, where the largest displacement is %.2g", give.distance, largest_motion);
    if (!give.is_shear && give.law->behavior == Interaction::soft)
      throw InputError(
          give.law->behavior_where,
          "This *SURFACE BEHAVIOR stands for a soft layer, which Tertium lacks: it would "
          "give way by " +
              amount + ". Mesh the layer as a solid, or make the law HARD.");
    warnings.push_back(give.is_shear
                           ? "Friction sticks without creep here. With the stick slope at " +
                                 place + ", CalculiX lets the faces creep by about " + amount + '.'
                           : "Contact is hard here. With the penalty at " + place +
                                 ", CalculiX lets the parts overlap by about " + amount + '.');
  }
  return warnings;
}

} // namespace tertium
