#include "mesh/gmsh/gmsh_process.h"
#include "mesh/mesh_readers.h"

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

} // namespace

FileMesh read_with_gmsh(const std::filesystem::path &file, const std::string &contents,
                        const std::string &extension) {
  const SourceLocation where{file.string()};

  // Gmsh goes by these extensions, but runs a .msh file with another start as a script.
  if (extension == ".msh" && !boost::starts_with(contents, "$MeshFormat"))
    throw InputError(where, "A mesh of this version must start with $MeshFormat.");
  for (const char *kind : {"Prisms", "Pentahedra", "Pyramids"})
    if (extension == ".mesh" && boost::contains(contents, kind))
      throw InputError(where, std::string("Gmsh passes over the ") + kind +
                                  " of a Medit file. Save the mesh in another format.");
  const TemporaryFolder folder;
  const std::filesystem::path copy = folder.write("mesh" + extension, contents);
  const bool may_be_absent = extension == ".med" || extension == ".cgns";
  const auto read = [&](const GmshSession &session) {
    if (const auto error = session.first_error_of([&] {
          gmsh::open(copy.string());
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
