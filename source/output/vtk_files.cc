#include "output/vtk_files.h"

#include "base/parallel/collective.h"
#include "base/text.h"
#include "material/history_variables.h"
#include "mesh/reference_cell.h"
#include "output/atomic_file.h"
#include "output/side_tables.h"
#include "results/principal_values.h"

#include <deal.II/base/data_out_base.h>

#include <boost/iostreams/concepts.hpp>
#include <boost/iostreams/stream.hpp>

#include <map>
#include <sstream>

namespace tertium {
namespace {

namespace vtk = dealii::DataOutBase;

struct FileSink : boost::iostreams::sink {
  std::streamsize write(const char *bytes, std::streamsize count) const {
    file->write({bytes, static_cast<std::size_t>(count)});
    return count;
  }

  AtomicFile *file;
};

/// The arrays of a file, in the form that deal.II's writers take.
struct VtkArrays {
  VtkArrays(std::initializer_list<std::pair<const char *, unsigned int>> arrays) {
    for (const auto &[name, size] : arrays)
      add(name, size);
#if DEAL_II_VERSION_GTE(9, 5, 0)
    flags.compression_level = vtk::CompressionLevel::best_speed;
#else
    flags.compression_level = vtk::VtkFlags::best_speed;
#endif
    flags.print_date_and_time = false;
  }

  /// A plugin may have taken the name of an array that came after it, and keeps that.
  void add_late(std::string name, unsigned int size) {
    while (std::find(names.begin(), names.end(), name) != names.end())
      name.insert(0, "tertium_");
    add(name, size);
  }

  void add(const std::string &name, unsigned int size) {
    if (!is_array_name(name) || std::find(names.begin(), names.end(), name) != names.end())
      throw InputError("A plugin adds the field " + in_quotes(name) +
                       ". Each needs a name of its own, made of letters, digits and underscores.");
    if (size > 1)
      ranges.emplace_back(names.size(), names.size() + size - 1, name,
                          size == 3
                              ? dealii::DataComponentInterpretation::component_is_part_of_vector
                              : dealii::DataComponentInterpretation::component_is_part_of_tensor);
    names.insert(names.end(), size, name);
  }

  template <int dim>
  vtk::Patch<dim, 3> patch(unsigned int n_vertices, unsigned int n_points) const {
    vtk::Patch<dim, 3> patch;
    patch.reference_cell = reference_cell<dim>(n_vertices == dim + 1);
    patch.n_subdivisions = n_points > n_vertices ? 2 : 1;
    patch.points_are_available = true;
    patch.data.reinit(names.size() + 3, n_points);
    return patch;
  }

  template <int dim>
  void write(const std::vector<vtk::Patch<dim, 3>> &patches,
             const std::filesystem::path &file) const {
    // The text of a large piece would add a tenth to the memory of the run.
    AtomicFile target(file);
    boost::iostreams::stream<FileSink> text(FileSink{{}, &target});
    vtk::write_vtu(patches, names, ranges, flags, text);
    text.flush();
    target.commit();
  }

  std::vector<std::string> names;
  std::vector<std::tuple<unsigned int, unsigned int, std::string,
                         dealii::DataComponentInterpretation::DataComponentInterpretation>>
      ranges;
  vtk::VtkFlags flags;
};

/// Fills one point's column of a patch from the top. Its position comes last.
struct PatchColumn {
  PatchColumn &operator<<(double value) {
    data(row++, point) = static_cast<float>(value);
    return *this;
  }
  template <int rank>
  PatchColumn &operator<<(const dealii::Tensor<rank, 3> &tensor) {
    for (unsigned int i = 0; i < 3; ++i)
      *this << tensor[i];
    return *this;
  }

  /// The arrays that every cell has.
  void add(const PointValues &values, int region) {
    *this << values.displacement << values.temperature << region << (values.in_medium ? 1 : 0)
          << determinant(values.deformation_gradient) << values.cauchy_stress
          << -trace(values.cauchy_stress) / 3 << values.von_mises_stress() << values.heat_flux;
  }

  void add_late(const PointValues &values, unsigned int part) {
    const LogarithmicStrain strain(values.deformation_gradient);
    *this << part << principal_values(values.cauchy_stress) << strain.tensor << strain.principal;
  }

  dealii::Table<2, float> &data;
  unsigned int point;
  unsigned int row = 0;
};

template <int dim>
bool write_piece(const StateFields &fields, bool with_media, const VtkArrays &arrays,
                 const std::filesystem::path &file) {
  const Space &space = fields.system.space;
  const double *state = fields.solution.vector().begin();
  std::map<const ReferenceElement *, ShapeTable> tables;
  for (const auto &element : space.elements)
    tables[element.get()] = patch_points(*element);
  PointSampler sampler(fields.system, state);
  std::vector<vtk::Patch<dim, 3>> patches;
  patches.reserve(space.cells.size());
  for (unsigned int index = 0; index < space.cells.size(); ++index) {
    const Cell &cell = space.cells[index];
    if (!cell.owned || (!with_media && space.model.domains[cell.domain].is_medium()))
      continue;
    const ShapeTable &table = tables[cell.element];
    const std::vector<PointValues> &points = sampler.at(index, table);
    patches.push_back(arrays.patch<dim>(cell.element->n_vertices, table.size()));
    patches.back().patch_index = patches.size() - 1;
    for (unsigned int k = 0; k < table.size(); ++k) {
      const PointValues &point = points[k];
      PatchColumn column{patches.back().data, k};
      column.add(point, space.model.piece_regions[cell.piece]);
      for (unsigned int c = dim + 1; c <= dim + space.n_auxiliary; ++c)
        column << (c < cell.n_components ? value_at(space, cell, table, k, state, c) : 0);
      for (const ExtraField &extra : fields.extras)
        for (unsigned int c = 0; c < extra.size; ++c)
          column << (extra.values[index].empty() ? 0 : extra.values[index][k * extra.size + c]);
      column.add_late(point, part_number(space.model, cell.piece));
      column << point.position;
    }
  }
  for (std::size_t index = 0; index < fields.loose_cells.size() && with_media; ++index) {
    patches.push_back(arrays.patch<dim>(dim + 1, dim + 1));
    patches.back().patch_index = patches.size() - 1;
    for (unsigned int k = 0; k <= dim; ++k) {
      const PointValues &vertex = fields.loose_cells[index].vertices[k];
      PatchColumn column{patches.back().data, k};
      column.add(vertex, -1);
      column.row = arrays.names.size(); // The other arrays stay zero.
      column << vertex.position;
    }
  }
  if (!patches.empty())
    arrays.write(patches, file);
  return !patches.empty();
}

template <int dim>
void write_surface_patches(const std::vector<ContactSurface> &surfaces, const Model &model,
                           const std::filesystem::path &file) {
  const VtkArrays arrays{
      {"displacement", 3}, {"contact_pressure", 1}, {"gap", 1},  {"contact_heat_flux", 1},
      {"third_medium", 1}, {"shear_traction", 3},   {"slip", 1}, {"contact_status", 1},
      {"part", 1},         {"other_part", 1}};
  std::vector<vtk::Patch<dim, 3>> patches;
  for (unsigned int number = 0; number < surfaces.size(); ++number) {
    auto corner = surfaces[number].corners.begin();
    for (const unsigned int size : surfaces[number].face_sizes) {
      patches.push_back(arrays.patch<dim>(size, size));
      patches.back().patch_index = patches.size() - 1;
      for (unsigned int k = 0; k < size; ++k) {
        const ContactSurface::Vertex &vertex = *corner++;
        PatchColumn{patches.back().data, k}
            << vertex.displacement << vertex.pressure << vertex.gap << vertex.heat_flux
            << number + 1 << vertex.shear_traction << vertex.slip
            << static_cast<double>(vertex.status) << part_number(model, vertex.solid)
            << part_number(model, vertex.opposite_solid) << vertex.position;
      }
    }
  }
  arrays.write(patches, file);
}

} // namespace

void write_fields(const StateFields &fields, bool with_media, const std::filesystem::path &stem) {
  const Space &space = fields.system.space;
  VtkArrays arrays{{"displacement", 3}, {"temperature", 1}, {"region", 1},
                   {"medium", 1},       {"J", 1},           {"cauchy_stress", 9},
                   {"pressure", 1},     {"von_mises", 1},   {"heat_flux", 3}};
  for (unsigned int i = 1; i <= space.n_auxiliary; ++i)
    arrays.add("p_" + std::to_string(i), 1);
  for (const ExtraField &extra : fields.extras)
    arrays.add(extra.name, extra.size);
  for (const auto &[name, size] : {std::pair{"part", 1U},
                                   {"principal_stresses", 3U},
                                   {"log_strain", 9U},
                                   {"principal_strains", 3U}})
    arrays.add_late(name, size);
  const auto piece_name = [&](unsigned int rank) {
    return stem.filename().string() + '.' + std::to_string(rank) + ".vtu";
  };

  const unsigned int rank = dealii::Utilities::MPI::this_mpi_process(space.communicator);
  std::vector<unsigned int> writers;
  collectively(space.communicator, [&] {
    const auto write = space.dimension == 2 ? write_piece<2> : write_piece<3>;
    if (write(fields, with_media, arrays, stem.parent_path() / piece_name(rank)))
      writers.push_back(rank);
  });
  writers = gather_items(space.communicator, writers, false);
  on_first_rank(space.communicator, [&] {
    std::vector<std::string> pieces(writers.size());
    std::transform(writers.begin(), writers.end(), pieces.begin(), piece_name);
    std::ostringstream text;
    vtk::write_pvtu_record(text, pieces, arrays.names, arrays.ranges, arrays.flags);
    write_atomically(stem.string() + ".pvtu", text.str());
  });
}

void write_surfaces(const std::vector<ContactSurface> &surfaces, const Model &model,
                    const std::filesystem::path &file) {
  (model.dimension() == 2 ? write_surface_patches<1> : write_surface_patches<2>)(surfaces, model,
                                                                                 file);
}

void write_series(const Series &series, const std::filesystem::path &file) {
  std::ostringstream text;
  vtk::write_pvd_record(text, series);
  write_atomically(file, text.str());
}

} // namespace tertium
