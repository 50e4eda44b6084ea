#include "output/side_tables.h"

#include "mesh/mesh_tools.h"
#include "output/csv.h"

#include <boost/algorithm/string/replace.hpp>

namespace tertium {
namespace {

/// What fills a row for one @p head up to the columns of an @p other.
std::string blanks(const std::string &head, const std::string &other) {
  std::string cells;
  for (auto k = std::count(head.begin(), head.end(), ',');
       k < std::count(other.begin(), other.end(), ','); ++k)
    cells += ',' + csv_number(std::numeric_limits<double>::quiet_NaN());
  return cells;
}

} // namespace

std::string &SideTables::headed(const std::string &file, const std::string &head) {
  return texts.try_emplace(file, head + '\n').first->second;
}

void SideTables::describe_parts(const Model &model) {
  std::map<unsigned int, unsigned int> first_pieces;
  for (unsigned int piece = 0; piece < model.piece_parts.size(); ++piece)
    first_pieces.try_emplace(part_number(model, piece), piece);
  std::string &text = texts[parts_file] = "part,name,section,medium\n";
  for (const auto &[number, piece] : first_pieces)
    text += csv_number(number) + ',' + csv_text(model.part_name(piece)) + ',' +
            csv_text(model.domains[model.piece_domains[piece]].name) +
            (model.is_solid(piece) ? ",0\n" : ",1\n");
}

void SideTables::add_contacts(unsigned int step, double time,
                              const std::vector<PartContacts> &contacts) {
  for (const PartContacts &through : contacts) {
    const MeshOutline &mesh = through.model.outline;
    std::string &text = headed(
        contacts_file,
        std::string("step,t,through,part,other_part,") +
            (mesh.dimension == 2 ? "force_x,force_y,area,max_pressure,x,y,heat_flow"
                                 : "force_x,force_y,force_z,area,max_pressure,x,y,z,heat_flow"));
    for (const auto &[parts, total] : through.totals) {
      if (!(total.area > 0))
        continue;
      text += csv_number(step) + ',' + csv_number(time) + ',' + csv_text(through.name) + ',' +
              csv_text(label(mesh.regions[parts.first])) + ',' +
              csv_text(label(mesh.regions[parts.second]));
      std::vector<double> numbers(total.force.begin_raw(),
                                  total.force.begin_raw() + mesh.dimension);
      numbers.insert(numbers.end(), {total.area, total.pressure.value_or(0)});
      numbers.insert(numbers.end(), total.place.begin_raw(),
                     total.place.begin_raw() + mesh.dimension);
      numbers.push_back(total.heat_flow);
      for (const double number : numbers)
        text += ',' + csv_number(number);
      text += '\n';
    }
  }
}

void SideTables::add_balances(unsigned int step, double time, const Columns &balances) {
  std::string head = "step,t", row = csv_number(step) + ',' + csv_number(time);
  for (const auto &[name, miss] : balances) {
    head += ',' + name;
    row += ',' + csv_number(miss);
  }

  // A resumed case may have gained inertia, or lost it.
  std::string &text = headed(balances_file, head);
  const std::string old_head = text.substr(0, text.find('\n'));
  if (old_head.size() < head.size())
    text = head + '\n' +
           boost::replace_all_copy(text.substr(old_head.size() + 1), "\n",
                                   blanks(old_head, head) + '\n');
  text += row + blanks(head, old_head) + '\n';
}

void SideTables::add_message(double time, const Message &message) {
  constexpr std::array<const char *, 5> kinds{"model", "notice", "warning", "error", "end"};
  const std::string rest =
      std::string(",") + kinds[message.kind] + ',' + csv_text(message.text) + '\n';
  if (std::string &text = headed(messages_file, "t,kind,text");
      text.find(rest) == std::string::npos)
    text += csv_number(time) + rest;
}

} // namespace tertium
