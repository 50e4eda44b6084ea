#pragma once

#include <mpi.h>

#include <cstdint>
#include <optional>
#include <string>

namespace tertium {

/// After refinement. It keeps the indices of cells, faces and nodes within 32 bits.
constexpr std::uint32_t max_mesh_cells = 200'000'000;

/// For a mesh file together with all that it includes.
constexpr std::uintmax_t max_mesh_file_bytes = 4ULL << 30U;

constexpr unsigned int max_include_depth = 16;
constexpr unsigned int max_included_files = 10'000;

/// For all the sets of an .inp file together, with `generate` ranges written out.
constexpr std::uint32_t max_set_entries = 1'000'000'000;

/// The peak memory per coarse cell while a Mesh is made and prepared.
constexpr double bytes_per_mesh_cell = 400;

/// "needs about ... but only ... is available", if this process cannot have that much memory.
std::optional<std::string> memory_shortage(double bytes_per_rank);

/// What check_mesh_fits() would throw, if anything.
std::optional<std::string> mesh_size_problem(double cells, double bytes_per_rank);

/// Has those count with the share of each rank on its machine. Collective.
void share_memory_among(MPI_Comm communicator);

} // namespace tertium
