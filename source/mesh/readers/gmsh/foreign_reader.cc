#include "base/text.h"
#include "mesh/readers/gmsh/gmsh_process.h"
#include "mesh/readers/mesh_readers.h"

#include <gmsh.h>

#include <boost/algorithm/string/predicate.hpp>

namespace tertium {
namespace {

/// Most formats number their properties or references, which Gmsh makes entities of.
void group_entities_unless_grouped() {
  gmsh::vectorpair groups;
  gmsh::model::getPhysicalGroups(groups);
  const int highest = meshed_dimension();
  for (int dimension = std::max(1, highest - 1); dimension <= highest && groups.empty();
       ++dimension) {
    gmsh::vectorpair entities;
    gmsh::model::getEntities(entities, dimension);
    for (const auto &entity : entities)
      if (entity.second > 0)
        gmsh::model::addPhysicalGroup(dimension, {entity.second}, entity.second);
  }
}

/// Catches what Gmsh would get wrong in silence.
void check_foreign_file(const std::string &contents, const std::string &extension,
                        const SourceLocation &where) {
  // Gmsh goes by these extensions, but runs a .msh file with another start as a script.
  if (extension == ".msh" && !boost::starts_with(contents, "$MeshFormat"))
    throw InputError(where, "A mesh of this version must start with $MeshFormat.");
  for (const char *kind : {"Prisms", "Pentahedra", "Pyramids"})
    if (extension == ".mesh" && boost::contains(contents, kind))
      throw InputError(where, std::string("Gmsh passes over the ") + kind +
                                  " of a Medit file. Save the mesh in another format.");
  if ((extension == ".mesh" && !boost::icontains(contents, "End")) ||
      (extension == ".msh" && !boost::contains(contents, "$EndElements")))
    throw InputError(where, "The file is truncated: its last section has no end. Export it again.");
}

/// Gmsh only warns of elements that it leaves out.
void open_whole(const std::filesystem::path &file) {
  gmsh::option::setNumber("General.Verbosity", 2);
  gmsh::open(file.string());
  std::vector<std::string> log;
  gmsh::logger::get(log);
  for (const std::string &line : log)
    if (boost::icontains(line, "unknown") && boost::icontains(line, "type"))
      throw std::runtime_error(line);
}

} // namespace

FileMesh read_with_gmsh(const std::filesystem::path &file, const std::string &bytes,
                        const std::string &extension) {
  const SourceLocation where{file.string()};

  const bool is_text = extension == ".mesh" || extension == ".diff";
  const std::string contents = is_text ? decode_text(bytes) : bytes;
  check_foreign_file(contents, extension, where);
  const TemporaryFolder folder;
  const std::filesystem::path copy = folder.write("mesh" + extension, contents);
  const bool may_be_absent = extension == ".med" || extension == ".cgns";
  const auto read = [&](const GmshSession &session) {
    if (const auto error = session.first_error_of([&] {
          open_whole(copy);
          if (extension == ".msh")
            gmsh::model::mesh::unpartition();
          else
            group_entities_unless_grouped();
        }))
      throw InputError(where, "Gmsh cannot read this as a " + extension + " file: " + *error + '.' +
                                  (may_be_absent ? " Export the mesh as .unv instead." : ""));
    return extract_gmsh_mesh(false, where);
  };
  return {run_gmsh(where, "The file is damaged or truncated. Export the mesh again.", read,
                   contents.size())
              .mesh,
          [where](unsigned int) { return SourceLocation(where); }};
}

} // namespace tertium
