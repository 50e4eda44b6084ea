#include "mesh/readers/mesh_reading_process.h"

#include "base/parallel/mpi_transport.h"
#include "mesh/mesh_archive.h"

#include <deal.II/base/utilities.h>

#include <boost/serialization/utility.hpp>

namespace tertium {
namespace {

ChildProcess *present_mesh_reader = nullptr;

struct MeshRequest {
  std::string file;
  GeometryParameters parameters;
  bool has_cell_size = false;
  double cell_size = 0;

  template <typename Archive>
  void serialize(Archive &archive, unsigned int /*version*/) {
    archive_members(archive, file, parameters, has_cell_size, cell_size);
  }
};

using MeshAndFacts = std::pair<Mesh, MeshFileFacts>;

ChildProcess::Bytes answer_mesh_request(const ChildProcess::Bytes &question) try {
  leave_mpi_job(); // Some builds of Gmsh start MPI.
  const auto request = dealii::Utilities::unpack<MeshRequest>(question, false);
  MeshAndFacts read;
  read.first = read_mesh_file(
      request.file, request.parameters,
      request.has_cell_size ? std::optional(request.cell_size) : std::nullopt, &read.second);
  return dealii::Utilities::pack(read, false);
} catch (const InputError &) {
  throw;
} catch (const std::bad_alloc &) {
  throw RunError("Out of memory while reading the mesh. Use a coarser one with Refinements.");
} catch (const std::exception &error) {
  throw RunError(error.what());
}

} // namespace

MeshReadingProcess::MeshReadingProcess() : process(answer_mesh_request) {
  present_mesh_reader = &process;
}

MeshReadingProcess::~MeshReadingProcess() {
  present_mesh_reader = nullptr;
}

Mesh MeshReadingProcess::read(const std::filesystem::path &file,
                              const GeometryParameters &parameters, std::optional<double> cell_size,
                              MeshFileFacts *facts) {
  if (present_mesh_reader == nullptr)
    return read_mesh_file(file, parameters, cell_size, facts);
  const MeshRequest request{file, parameters, cell_size.has_value(), cell_size.value_or(0)};
  const auto answer = present_mesh_reader->ask(dealii::Utilities::pack(request, false));
  if (!answer)
    throw RunError("The process that reads " + file.string() + ' ' +
                   describe_end(present_mesh_reader->end()) + '.');
  auto read = dealii::Utilities::unpack<MeshAndFacts>(*answer, false);
  if (facts != nullptr)
    *facts = std::move(read.second);
  return std::move(read.first);
}

} // namespace tertium
