#include "deck/results/dat_file.h"

#include <boost/algorithm/string/case_conv.hpp>

namespace tertium {
namespace {

std::vector<double> gauss_places(unsigned int count) {
  const double reach = count == 2 ? 0.5 / std::sqrt(3.0) : 0.5 * std::sqrt(0.6);
  return count == 1   ? std::vector{0.5}
         : count == 2 ? std::vector{0.5 - reach, 0.5 + reach}
                      : std::vector{0.5 - reach, 0.5, 0.5 + reach};
}

/// A plane element has those of the solid one that CalculiX makes of it.
std::vector<Coordinates> integration_points(const DeckMesh::Element &element) {
  const bool is_quadratic = element.nodes.size() > vertex_count(element.shape);
  if (element.shape == ElementShape::tetrahedron) {
    const double b = (5 - std::sqrt(5.0)) / 20, a = 1 - 3 * b;
    return is_quadratic ? std::vector<Coordinates>{{b, b, b}, {a, b, b}, {b, a, b}, {b, b, a}}
                        : std::vector<Coordinates>{{0.25, 0.25, 0.25}};
  }
  const bool is_box =
      element.shape == ElementShape::hexahedron || element.shape == ElementShape::quadrilateral;
  const bool is_reduced = is_box && element.type.find('r') != std::string::npos;
  const std::vector<double> places =
      gauss_places(2 + (is_quadratic ? 1 : 0) - (is_reduced ? 1 : 0));
  std::vector<Coordinates> layer{{1.0 / 3, 1.0 / 3}};
  if (is_quadratic)
    layer = {{1.0 / 6, 1.0 / 6}, {2.0 / 3, 1.0 / 6}, {1.0 / 6, 2.0 / 3}};
  if (is_box)
    layer.clear();
  for (std::size_t k = 0; k < places.size() * places.size() && is_box; ++k)
    layer.push_back({places[k % places.size()], places[k / places.size()]});
  std::vector<Coordinates> points;
  for (const double height : places)
    for (const Coordinates &point : layer)
      points.push_back({point[0], point[1], height});
  return points;
}

std::string numbers_text(const std::vector<double> &values) {
  std::string text;
  for (const double value : values)
    text += formatted(" %13.6E", printable(value));
  return text + '\n';
}

std::vector<double> dat_vector(const Vector3 &vector) {
  return {vector[0], vector[1], vector[2]};
}

std::vector<double> dat_tensor(const Matrix3 &global, const Matrix3 &axes) {
  const Matrix3 own = axes * global * transpose(axes);
  return {own[0][0], own[1][1], own[2][2], own[0][1], own[0][2], own[1][2]};
}

class DatWriter {
public:
  DatWriter(const Translation &translation, const Increment &increment, const DeckState &state,
            const std::function<double(const std::string &)> &column)
      : translation(translation), deck(translation.deck), increment(increment), state(state),
        column(column), time(fortran_text(increment.time, 14, 7)),
        wedge(translation.is_axisymmetric ? 2.0 / 360 : 1) {
    for (const DeckSection &section : deck.sections)
      if (const auto axes = deck.orientations.find(folded(section.orientation.text));
          axes != deck.orientations.end())
        for (const unsigned int element : section.elements)
          orientations[element] = &axes->second;
  }

  std::string run() {
    const DeckStep &step = deck.steps[increment.step];
    const auto for_each_key = [&](const PrintRequest &request, const auto &print) {
      for (const std::string &key : request.keys)
        if (has_meaning(translation, increment.step, key))
          print(key);
    };
    for (const PrintRequest &request : step.prints[DeckStep::of_nodes])
      for_each_key(request, [&](const std::string &key) { print_nodes(request, key); });
    std::size_t first_point = 0;
    for (const PrintRequest &request : step.prints[DeckStep::of_elements]) {
      for_each_key(request,
                   [&](const std::string &key) { print_elements(request, key, first_point); });
      for (const unsigned int element : request.members)
        first_point += integration_points(deck.mesh.elements.at(element)).size();
    }
    for (const PrintRequest &request : step.prints[DeckStep::of_contacts])
      for_each_key(request, [&](const std::string &key) {
        if (key == "cdis" || key == "cstr")
          print_faces(request, key == "cstr");
        for (std::size_t k = 0; k < request.members.size() && key.rfind("cf", 0) == 0; ++k)
          print_statistics(request.members[k], key);
      });
    return text;
  }

private:
  void open(const std::string &heading, const PrintRequest &request) {
    text += "\n " + heading + request.set + " and time " + time + "\n\n";
  }

  void print_nodes(const PrintRequest &request, const std::string &key) {
    static const std::map<std::string, std::pair<std::string, std::string>> headings{
        {"u", {"displacements (vx,vy,vz)", ""}},
        {"rf", {"forces (fx,fy,fz)", "total force (fx,fy,fz)"}},
        {"nt", {"temperatures", ""}},
        {"rfl", {"heat generation", "total heat generation"}}};
    if (headings.count(key) == 0)
      return;
    const auto &[heading, of_total] = headings.at(key);
    const bool is_vector = key == "u" || key == "rf";
    const auto values_of = [&](const Vector3 &vector) {
      return is_vector ? dat_vector(vector) : std::vector{vector[0]};
    };
    std::string lines;
    Vector3 total;
    for (const unsigned int number : request.members) {
      const NodeResult node = state.nodes.count(number) > 0 ? state.nodes.at(number) : NodeResult();
      Vector3 value =
          key == "u"    ? node.displacement
          : key == "rf" ? wedge * node.force
                        : Vector3({key == "nt" ? node.temperature : wedge * node.heat_flow, 0, 0});
      total += value;
      const bool is_local = is_vector && !request.is_global && deck.transforms.count(number) > 0;
      lines += formatted("%10u", number) +
               numbers_text(values_of(is_local ? deck.transforms.at(number) * value : value));
      if (is_local)
        lines.insert(lines.size() - 1, " L");
    }
    if (request.has_items || of_total.empty()) {
      open(heading + " for set ", request);
      text += lines;
    }
    if (request.has_totals && !of_total.empty()) {
      open(of_total + " for set ", request);
      text += "      " + numbers_text(values_of(total));
    }
  }

  void print_volumes(const PrintRequest &request) {
    double total = 0;
    if (request.has_items)
      open("volume (element, volume) for set ", request);
    for (const unsigned int element : request.members) {
      const double volume = wedge * state.volumes.at(element);
      total += volume;
      if (request.has_items)
        text += formatted("%10u", element) + numbers_text({volume});
    }
    if (request.has_totals) {
      open("total volume for set ", request);
      text += "      " + numbers_text({total});
    }
  }

  void print_elements(const PrintRequest &request, const std::string &key, std::size_t point) {
    static const std::map<std::string, std::string> headings{
        {"s", "stresses (elem, integ.pnt.,sxx,syy,szz,sxy,sxz,syz) for set "},
        {"e", "strains (elem, integ.pnt.,exx,eyy,ezz,exy,exz,eyz) for set "},
        {"me", "mechanical strains (elem, integ.pnt.,exx,eyy,ezz,exy,exz,eyz) for set "},
        {"peeq", "equivalent plastic strain (elem, integ.pnt.,pe)for set "},
        {"hfl", "heat flux (elem, integ.pnt.,qx,qy,qz) for set"}};
    if (key == "evol")
      print_volumes(request);
    if (headings.count(key) == 0)
      return;
    open(headings.at(key), request);
    for (const unsigned int number : request.members) {
      const DeckMesh::Element &element = deck.mesh.elements.at(number);
      const auto local = request.is_global ? orientations.end() : orientations.find(number);
      unsigned int count = 0;
      for (const Coordinates &reference : integration_points(element)) {
        const PointResult &own = state.at_points.at(point++);
        const Matrix3 axes = local == orientations.end()
                                 ? identity_matrix()
                                 : local->second->at(deck.mesh.map_of(element).position(reference));
        text += formatted("%10u %3u", number, ++count) +
                numbers_text(key == "peeq"  ? std::vector{own.plastic_strain}
                             : key == "hfl" ? dat_vector(axes * own.heat_flux)
                                            : dat_tensor(key == "s"   ? own.stress
                                                         : key == "e" ? own.strain
                                                                      : own.mechanical_strain,
                                                         axes));
      }
    }
  }

  const std::map<unsigned int, ContactResult> &results_of(unsigned int pair) const {
    static const std::map<unsigned int, ContactResult> none;
    const auto found = state.contacts.find(translation.media.at(pair)[increment.step]);
    return found == state.contacts.end() ? none : found->second;
  }

  /// A line for each slave face that bears, with the means of its corners.
  void print_faces(const PrintRequest &request, bool are_stresses) {
    text += formatted(
        "\n %s (slave element+face,%s,tang1,tang2) for all contact elements and time%s\n\n",
        are_stresses ? "contact stress" : "relative contact displacement",
        are_stresses ? "press" : "normal", time);
    for (const unsigned int pair : request.members)
      for (const ElementFace &face : deck.pairs[pair].slave.faces) {
        const std::map<unsigned int, ContactResult> own =
            contact_on(deck.mesh, face, results_of(pair));
        Vector3 mean;
        bool bears = false;
        for (const auto &[node, result] : own) {
          mean += (are_stresses ? Vector3({result.pressure, result.shear, 0})
                                : Vector3({result.gap, result.slip, 0})) /
                  static_cast<double>(own.size());
          bears = bears || result.pressure > 0;
        }
        if (bears)
          text += formatted("%10u %10u", face.first, face.second) + numbers_text(dat_vector(mean));
      }
  }

  void print_statistics(unsigned int index, const std::string &key) {
    const ContactPair &pair = deck.pairs[index];
    const std::map<unsigned int, ContactResult> &results = results_of(index);
    const Numbers nodes = deck.mesh.nodes_of(pair.slave.faces);
    Vector3 pressing;
    for (const unsigned int node : nodes)
      pressing += results.count(node) > 0 ? results.at(node).normal_force : Vector3();
    const Vector3 normal = pressing.norm() > 0 ? Vector3(-pressing / pressing.norm()) : Vector3();
    Vector3 force, moment, centre;
    for (const unsigned int node : nodes) {
      if (results.count(node) == 0 || pressing.norm() == 0)
        continue;
      const ContactResult &own = results.at(node);
      const Vector3 position =
          vector_of(deck.mesh.nodes.at(node)) + state.nodes.at(node).displacement;
      const Vector3 share = (key == "cfs" ? 0 : wedge) * own.normal_force +
                            (key == "cfn" ? 0 : wedge) * own.friction_force;
      force += share;
      moment += cross_product_3d(position, share);
      centre += own.normal_force * pressing / pressing.norm_square() * position;
    }
    const auto pair_text = [](const Vector3 &a, const Vector3 &b) {
      return "  " + numbers_text({a[0], a[1], a[2], b[0], b[1], b[2]});
    };
    const double area = wedge * column(translation.media[index][increment.step] + ".contact_area");
    text += "\n\n statistics for slave set " + boost::to_upper_copy(pair.slave.name) +
            ", master set " + boost::to_upper_copy(pair.master.name) + " and time " + time +
            "\n\n   total surface force (fx,fy,fz) and moment about the origin (mx,my,mz)\n\n" +
            pair_text(force, moment) + "\n   center of gravity and mean normal\n\n" +
            pair_text(centre, normal) + "\n   moment about the center of gravity(mx,my,mz)\n\n  " +
            numbers_text(dat_vector(moment - cross_product_3d(centre, force))) +
            "\n   area,  normal force (+ = tension) and shear force (size)\n\n  " +
            numbers_text({area, force * normal, (force - force * normal * normal).norm()});
  }

  const Translation &translation;
  const Deck &deck;
  const Increment &increment;
  const DeckState &state;
  const std::function<double(const std::string &)> &column;
  const std::string time;
  const double wedge; // the share of a ring for which CalculiX prints forces, flows and sizes
  std::map<unsigned int, const LocalAxes *> orientations; // by element
  std::string text;
};

} // namespace

std::vector<ElementPoint> printed_points(const Deck &deck, const DeckStep &step) {
  std::vector<ElementPoint> points;
  for (const PrintRequest &request : step.prints[DeckStep::of_elements])
    for (const unsigned int number : request.members) {
      const DeckMesh::Element &element = deck.mesh.elements.at(number);
      const ElementMap map = deck.mesh.map_of(element);
      for (const Coordinates &reference : integration_points(element))
        points.push_back({number, map.position(reference)});
    }
  return points;
}

std::string dat_blocks(const Translation &translation, const Increment &increment,
                       const DeckState &state,
                       const std::function<double(const std::string &)> &column) {
  return DatWriter(translation, increment, state, column).run();
}

} // namespace tertium
