#include "mesh/readers/gmsh/gmsh_process.h"
#include "mesh/readers/mesh_readers.h"
#include "mesh/readers/msh/msh_check.h"

#include <gmsh.h>

#include <algorithm>

namespace tertium {

FileMesh read_msh(const std::filesystem::path &file) {
  const SourceLocation where{file.string()};
  CheckedMsh checked = check_msh(read_mesh_bytes(file), where.file);
  if (!checked.is_checked)
    return read_with_gmsh(file, checked.contents, ".msh");

  // Gmsh gets the checked copy, which has no .opt file beside it to run.
  const TemporaryFolder folder;
  const std::filesystem::path copy = folder.write("mesh.msh", std::exchange(checked.contents, {}));
  GmshMesh read = run_gmsh(where, "Save the mesh again.", [&](const GmshSession &session) {
    if (const auto error = session.first_error_of([&] { gmsh::open(copy.string()); }))
      throw InputError(where, "Gmsh cannot read the file: " + *error + ".");
    return extract_gmsh_mesh(false, where);
  });

  auto locate = [where, tags = std::move(read.element_tags),
                 lines = std::move(checked.element_lines)](unsigned int cell) {
    const auto found = std::find_if(lines.begin(), lines.end(),
                                    [&](const auto &entry) { return entry.first == tags[cell]; });
    return SourceLocation{where.file, found == lines.end() ? 0 : found->second};
  };
  return {std::move(read.mesh), std::move(locate)};
}

} // namespace tertium
