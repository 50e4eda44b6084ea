#include "base/built_in.h"
#include "base/number_text.h"
#include "base/text.h"
#include "mesh/built_in_source.h"
#include "mesh/readers/mesh_format.h"
#include "mesh/readers/mesh_readers.h"
#include "mesh/readers/mesh_reading_process.h"

#include <algorithm>
#include <cctype>
#include <cmath>

namespace tertium {
namespace {

/// Nothing else may pass, because the name becomes part of a script.
bool is_geo_identifier(const std::string &name) {
  return !name.empty() && std::isdigit(static_cast<unsigned char>(name[0])) == 0 &&
         std::all_of(name.begin(), name.end(), [](unsigned char c) {
           return c == '_' || (c < 0x80 && std::isalnum(c) != 0);
         });
}

GeometryParameters parse_geometry_parameters(const std::string &list) {
  const std::string key = "Geometry parameters";
  GeometryParameters parameters;
  for (const std::string &item : split_list(list)) {
    const std::size_t equals = item.find('=');
    const std::string name = trimmed(item.substr(0, equals));
    const std::optional<double> value =
        equals == std::string::npos ? std::nullopt : typed_number<double>(item.substr(equals + 1));
    if (!is_geo_identifier(name) || !value || !std::isfinite(*value))
      throw ParameterError(key, in_quotes(item) + " in Geometry parameters is not 'name = number', "
                                                  "as in 'size = 0.05, gap = 1e-3'.");
    if (!parameters.emplace(name, *value).second)
      throw ParameterError(key, "Geometry parameters sets " + in_quotes(name) + " twice.");
  }
  return parameters;
}

class FileGenerator : public BuiltInSource, public FileSource {
public:
  void declare_parameters(dealii::ParameterHandler &prm) override {
    prm.add_parameter("File", file, "A mesh file, a Gmsh .geo script, or a STEP assembly.",
                      dealii::Patterns::FileName());
    prm.add_parameter("Geometry parameters", parameter_list,
                      "'name = number, ...' for constants that a .geo file declares with "
                      "DefineConstant.");
    add_optional(prm, "Cell size", cell_size,
                 "The longest edge of the cells that a STEP file is meshed with. Left out, it is a "
                 "twentieth of the assembly's diagonal.",
                 positive());
  }

  Mesh generate(unsigned int dimension) const override {
    if (file.empty())
      throw ParameterError("File", "Source = file needs File, a .msh, .geo, .inp or .step file.");
    if (std::error_code error; !std::filesystem::exists(file, error) && !error)
      throw ParameterError("File", "File names '" + file + "', but there is no such file.");
    const GeometryParameters parameters = parse_geometry_parameters(parameter_list);
    if (!parameters.empty() && mesh_format(file) != ".geo")
      throw ParameterError("Geometry parameters",
                           "Geometry parameters only applies when File is a .geo file.");
    if (cell_size && mesh_format(file) != ".step")
      throw ParameterError("Cell size",
                           "'Cell size' only applies when File is a .step or .stp file. "
                           "Other files set their own; 'Refinements' halves it.");

    Mesh mesh = MeshReadingProcess::read(file, parameters, cell_size, &stated);
    if (mesh.dimension != dimension)
      throw ParameterError("File", "File '" + file + "' holds a " + std::to_string(mesh.dimension) +
                                       "D mesh, but Dimension is " + std::to_string(dimension) +
                                       ". Set Dimension = " + std::to_string(mesh.dimension) +
                                       " or use another mesh.");
    return mesh;
  }

  const MeshFileFacts &facts() const override { return stated; }

private:
  mutable MeshFileFacts stated;
  std::string file;
  std::string parameter_list;
  std::optional<double> cell_size;
};

TERTIUM_BUILT_IN(MeshGenerator, FileGenerator, "file",
                 "A mesh from Gmsh, Abaqus, CalculiX, Salome or Nastran, with its named groups; or "
                 "the parts of a STEP assembly, meshed with tetrahedra.");

} // namespace
} // namespace tertium
