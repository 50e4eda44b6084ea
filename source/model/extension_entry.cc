#include "model/extension_entry.h"

#include <tertium/discretization/extension.h>

#include "base/text.h"
#include "material/history_variables.h"

namespace tertium {
namespace {

template <int dim>
ExtensionEntry read_extension(const Section &root, const Section &section,
                              const MeshOutline &mesh) {
  const std::shared_ptr<Extension<dim>> plugin = section.select<Extension<dim>>("Model", "");
  ExtensionEntry entry;
  PlaceKeys keys(entry, dim,
                 std::dynamic_pointer_cast<CellTerm<dim>>(plugin)   ? PlaceKeys::of_cells
                 : std::dynamic_pointer_cast<FaceTerm<dim>>(plugin) ? PlaceKeys::of_faces
                                                                    : 0U);
  DuringKeys during(entry.during, load_step_names(root));
  section.read({&keys, &during, plugin.get()});
  keys.resolve(section, "Extension", mesh);
  entry.name = section.name();
  entry.plugin = plugin;
  entry.is_thermal = plugin->is_thermal();
  if (const auto term = std::dynamic_pointer_cast<Term<dim>>(plugin); term && keys.kinds != 0) {
    entry.is_term = true;
    entry.is_symmetric = term->is_symmetric();
    entry.has_energy = term->has_energy();
    entry.uses_depths = term->uses_depths();
    entry.history = term->history_variables();
    check_history_variables(entry.history, section.where("Model"));
  }
  return entry;
}

} // namespace

std::vector<ExtensionEntry> read_extensions(const Section &root, const MeshOutline &mesh) {
  std::vector<ExtensionEntry> entries;
  for (const Section &section : root.named_subsections("Extension")) {
    for (const Section &boundary : root.named_subsections("Boundary"))
      if (boundary.name() == section.name())
        throw InputError(section.where(), "A Boundary is called " + in_quotes(section.name()) +
                                              " too, and both report a force. Rename one of them.");
    entries.push_back(mesh.dimension == 2 ? read_extension<2>(root, section, mesh)
                                          : read_extension<3>(root, section, mesh));
  }
  return entries;
}

} // namespace tertium
