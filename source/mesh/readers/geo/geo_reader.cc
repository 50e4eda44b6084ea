#include "base/number_text.h"
#include "base/sort_uniquely.h"
#include "base/text.h"
#include "mesh/readers/gmsh/gmsh_process.h"
#include "mesh/readers/mesh_readers.h"

#include <gmsh.h>

#include <algorithm>
#include <cctype>
#include <sstream>

namespace tertium {
namespace {

/// The words, quoted strings and punctuation marks of a script, as views into it.
std::vector<std::string_view> geo_tokens(std::string_view script) {
  const auto is_word = [](unsigned char c) { return c == '_' || std::isalnum(c) != 0; };
  const auto through = [&](std::string_view end, std::size_t from) {
    return std::min(script.find(end, from), script.size() - end.size()) + end.size();
  };
  std::vector<std::string_view> tokens;
  while (!script.empty()) {
    const std::string_view start = script.substr(0, 2);
    std::size_t size = 1;
    if (start == "//" || start == "/*")
      size = through(start == "//" ? "\n" : "*/", 2);
    else if (start[0] == '"')
      size = through("\"", 1);
    else if (is_word(start[0]))
      size = std::find_if_not(script.begin(), script.end(), is_word) - script.begin();
    if (start != "//" && start != "/*" && !without_blanks(start.substr(0, 1)).empty())
      tokens.push_back(script.substr(0, size));
    script.remove_prefix(size);
  }
  return tokens;
}

class GeoScript {
public:
  explicit GeoScript(const std::filesystem::path &file)
      : where{file.string()}, path(std::filesystem::absolute(file)), bytes(read_mesh_bytes(file)),
        text(decode_text(bytes)), tokens(geo_tokens(text)) {}

  /// Catches what Gmsh would pass over in silence.
  void check(const GeometryParameters &parameters) const {
    if (const auto exit = find("Exit"); exit != tokens.end())
      throw InputError({where.file, line_of(*exit)},
                       "Exit would end the whole program. Remove it.");
    for (const auto &parameter : parameters)
      if (find(parameter.first) == tokens.end() && find("Include") == tokens.end())
        throw InputError(where, "Geometry parameters sets " + in_quotes(parameter.first) +
                                    ", which this file does not use. " +
                                    suggestion(parameter.first, assigned_names()));
  }

  std::string advice_after_crash() const {
    std::string chosen;
    for (std::size_t t = 2; t + 2 < tokens.size(); ++t)
      if (tokens[t - 2] == "Mesh" && tokens[t].find("Algorithm") != std::string_view::npos)
        chosen += formatted("%s Mesh.%s = %s in line %u", chosen.empty() ? "" : " and",
                            std::string(tokens[t]), std::string(tokens[t + 2]), line_of(tokens[t]));
    return chosen.empty()
               ? "Try another Mesh.Algorithm or cell size, and check the files that it includes."
               : "Try it without" + chosen + '.';
  }

  /// The file itself if Gmsh can read it, so that all paths in it work. Else a decoded copy.
  std::filesystem::path runnable_file(const TemporaryFolder &folder) const {
    std::string without_returns = bytes;
    without_returns.erase(std::remove(without_returns.begin(), without_returns.end(), '\r'),
                          without_returns.end());
    if (without_returns == text && path.string().find('"') == std::string::npos)
      return path;
    return folder.write("decoded.geo", with_absolute_paths());
  }

private:
  std::vector<std::string_view>::const_iterator find(std::string_view word) const {
    return std::find(tokens.begin(), tokens.end(), word);
  }

  unsigned int line_of(std::string_view token) const {
    return 1 + static_cast<unsigned int>(std::count(text.data(), token.data(), '\n'));
  }

  std::vector<std::string> assigned_names() const {
    std::vector<std::string> names;
    for (std::size_t t = 0; t + 1 < tokens.size(); ++t)
      if (tokens[t + 1] == "=" && std::isalpha(static_cast<unsigned char>(tokens[t][0])) != 0 &&
          (t == 0 || tokens[t - 1] != "."))
        names.emplace_back(tokens[t]);
    sort_uniquely(names);
    return names;
  }

  std::string with_absolute_paths() const {
    std::string result = text;
    for (std::size_t t = tokens.size(); t-- > 1;) {
      const bool names_file = tokens[t - 1] == "Include" || tokens[t - 1] == "Merge" ||
                              (t > 1 && tokens[t - 2] == "ShapeFromFile");
      if (names_file && tokens[t][0] == '"' && tokens[t].substr(1, 1) != "/")
        result.insert(tokens[t].data() - text.data() + 1, path.parent_path().string() + '/');
    }
    return result;
  }

  SourceLocation where;
  std::filesystem::path path;
  std::string bytes;
  std::string text;
  std::vector<std::string_view> tokens;
};

/// Sets the parameters, runs @p script and publishes the values that they have afterwards. Unlike
/// opening the script, including it does not run an .opt file beside it.
std::string geo_driver(const std::filesystem::path &script, const GeometryParameters &parameters) {
  std::ostringstream driver;
  driver.precision(17);
  for (const auto &[name, value] : parameters)
    driver << name << " = " << value << ";\n";
  driver << "Include \"" << script.string() << "\";\n";
  for (const auto &parameter : parameters)
    driver << "SetNumber(\"Tertium/" << parameter.first << "\", " << parameter.first << ");\n";
  return driver.str();
}

void check_parameters_held(const GeometryParameters &parameters, const SourceLocation &where) {
  for (const auto &[name, value] : parameters) {
    std::vector<double> after;
    gmsh::onelab::getNumber("Tertium/" + name, after);
    if (!after.empty() && after[0] != value)
      throw InputError(where, "The file overwrites " + in_quotes(name) +
                                  ", so Geometry parameters cannot set it. Declare it as "
                                  "DefineConstant[ " +
                                  name + " = default ];");
  }
}

/// Gmsh's script errors read "'file', line 3: cause".
InputError geo_error(const std::string &message, const std::filesystem::path &script,
                     const std::filesystem::path &driver, const SourceLocation &where) {
  const std::string mark = "', line ";
  const std::size_t file_end = message.find(mark);
  const std::size_t line_end = message.find(": ", file_end);
  if (message.rfind('\'', 0) != 0 || line_end == std::string::npos)
    return {where, "Gmsh reports: " + message + "."};
  const std::string file = message.substr(1, file_end - 1);
  const std::string cause = "Gmsh reports: " + message.substr(line_end + 2) + ".";
  if (file == driver.string())
    return {where, cause + " Check the end of the file, and that no name in Geometry parameters "
                           "is a keyword of Gmsh."};
  const std::size_t digits = file_end + mark.size();
  const auto line = to_number<unsigned int>(message.substr(digits, line_end - digits));
  return {{file == script.string() ? where.file : file, line.value_or(0)}, cause};
}

/// What Gmsh would write to a .msh file.
Mesh mesh_as_saved(const SourceLocation &where) {
  double save_all = 0;
  double scale = 1;
  gmsh::option::getNumber("Mesh.SaveAll", save_all);
  gmsh::option::getNumber("Mesh.ScalingFactor", scale);
  Mesh mesh = extract_gmsh_mesh(save_all == 0, where).mesh;
  for (auto &node : mesh.nodes)
    for (double &x : node)
      x *= scale;
  return mesh;
}

} // namespace

FileMesh read_geo(const std::filesystem::path &file, const GeometryParameters &parameters) {
  const SourceLocation where{file.string()};
  const GeoScript source(file);
  source.check(parameters);
  const TemporaryFolder folder;
  const std::filesystem::path script = source.runnable_file(folder);
  const std::filesystem::path driver = folder.write("driver.geo", geo_driver(script, parameters));

  const auto mesh = [&](const GmshSession &session) {
    if (const auto error = session.first_error_of([&] { gmsh::open(driver.string()); }))
      throw geo_error(*error, script, driver, where);
    check_parameters_held(parameters, where);
    const int dimension = gmsh::model::getDimension();
    if (dimension < 2)
      throw InputError(where, "The file defines no surface or volume to mesh.");
    // A script that meshes by itself may have refined or recombined the result.
    if (meshed_dimension() < dimension)
      if (const auto error =
              session.first_error_of([&] { gmsh::model::mesh::generate(dimension); }))
        throw InputError(where, "Gmsh cannot mesh the geometry: " + *error + ".");

    return GmshMesh{mesh_as_saved(where), {}};
  };
  return {run_gmsh(where, source.advice_after_crash(), mesh).mesh,
          [where](unsigned int) { return SourceLocation(where); }};
}

} // namespace tertium
