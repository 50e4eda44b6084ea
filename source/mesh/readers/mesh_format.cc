#include "mesh/readers/mesh_format.h"

#include <tertium/base/errors.h>

#include "base/text.h"

#include <boost/algorithm/string/predicate.hpp>

#include <fstream>
#include <sstream>

namespace tertium {
namespace {

/// A format shows within this many bytes.
constexpr std::size_t head_size = 1U << 20U;

using Marks = std::vector<std::pair<const char *, const char *>>;

/// How the first line that is not blank starts, in lower case.
const Marks first_marks{{"$meshformat", ".msh"},
                        {"$comments", ".msh"},
                        {"$nod", ".msh"},
                        {"iso-10303-21", ".step"},
                        {"# vtk datafile", ".vtk"},
                        {"meshversionformatted", ".mesh"},
                        {"finite element mesh (gridfe)", ".diff"},
                        {"*", ".inp"}};

/// How any line does.
const Marks later_marks{{"*node", ".inp"},
                        {"*include", ".inp"},
                        {"begin bulk", ".bdf"},
                        {"grid ", ".bdf"},
                        {"grid,", ".bdf"},
                        {"grid*", ".bdf"},
                        {"cend", ".bdf"},
                        {"iso-10303-21", ".step"},
                        {"meshversionformatted", ".mesh"},
                        {"finite element mesh (gridfe)", ".diff"}};

std::string format_by_marks(const std::string &head, bool first_line_only) {
  std::istringstream lines(head);
  bool is_first = true;
  for (std::string line; std::getline(lines, line) && (is_first || !first_line_only);) {
    line = folded(line.substr(0, 200));
    if (line.empty())
      continue;
    if (is_first && line == "-1")
      return ".unv";
    for (const Marks *marks : {&first_marks, &later_marks})
      for (const auto &[mark, format] : *marks)
        if ((marks == &first_marks ? is_first : !first_line_only) && boost::starts_with(line, mark))
          return format;
    is_first = false;
  }
  return "";
}

} // namespace

std::string mesh_format(const std::filesystem::path &file) {
  std::string extension = folded(file.extension().string());
  std::string head(head_size, '\0');
  std::error_code ignored;
  if (std::filesystem::is_regular_file(file, ignored))
    head.resize(std::ifstream(file, std::ios::binary).read(head.data(), head_size).gcount());
  else
    head.clear();
  if (boost::starts_with(head, "\x89HDF"))
    return extension == ".cgns" ? extension : ".med";
  for (const std::string &text : {head, decode_text(head)})
    if (std::string format = format_by_marks(text, extension == ".geo"); !format.empty())
      return format;

  // Its reader says what is wrong with it, or the format has no mark.
  if (extension == ".stp")
    return ".step";
  if (extension == ".nas")
    return ".bdf";
  for (const char *known :
       {".geo", ".msh", ".inp", ".bdf", ".unv", ".step", ".cgns", ".p3d", ".stl", ".ply"})
    if (extension == known)
      return extension;
  throw InputError(
      {file.string()},
      "This is no mesh in a known format. Valid here: Gmsh, Abaqus or CalculiX, I-DEAS "
      "universal, Nastran, MED, Medit, legacy VTK, a STEP assembly, or a Gmsh script "
      "whose name ends in .geo.");
}

} // namespace tertium
