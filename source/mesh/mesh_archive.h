#pragma once

#include <tertium/mesh/mesh.h>

#include "base/archive_members.h"
#include "mesh/distribution/mesh_share.h"
#include "mesh/mesh_outline.h"
#include "mesh/plane_geometry.h"

#include <boost/serialization/array.hpp>
#include <boost/serialization/map.hpp>
#include <boost/serialization/set.hpp>
#include <boost/serialization/string.hpp>
#include <boost/serialization/vector.hpp>

// Lets deal.II pack a mesh for another process.
namespace tertium {

template <typename Archive>
void serialize(Archive &archive, MeshCell &cell, unsigned int /*version*/) {
  auto &[shape, nodes] = cell;
  archive_members(archive, shape, nodes);
}

template <typename Archive>
void serialize(Archive &archive, Region &region, unsigned int /*version*/) {
  auto &[name, number, cells] = region;
  archive_members(archive, name, number, cells);
}

template <typename Archive>
void serialize(Archive &archive, FaceGroup &group, unsigned int /*version*/) {
  auto &[name, number, faces] = group;
  archive_members(archive, name, number, faces);
}

template <typename Archive>
void serialize(Archive &archive, Mesh &mesh, unsigned int /*version*/) {
  auto &[dimension, nodes, cells, regions, face_groups] = mesh;
  archive_members(archive, dimension, nodes, cells, regions, face_groups);
}

template <typename Archive>
void serialize(Archive &archive, SourceLocation &where, unsigned int /*version*/) {
  auto &[file, line] = where;
  archive_members(archive, file, line);
}

template <typename Archive>
void serialize(Archive &archive, FileNumbering::Element &element, unsigned int /*version*/) {
  auto &[number, shape, nodes] = element;
  archive_members(archive, number, shape, nodes);
}

template <typename Archive>
void serialize(Archive &archive, FileNumbering &numbering, unsigned int /*version*/) {
  auto &[nodes, elements, cell_elements, node_sets] = numbering;
  archive_members(archive, nodes, elements, cell_elements, node_sets);
}

template <typename Archive>
void serialize(Archive &archive, MeshFileFacts &facts, unsigned int /*version*/) {
  auto &[geometries, notices, notice_at_degree_1, numbering] = facts;
  archive_members(archive, geometries, notices, notice_at_degree_1, numbering);
}

template <typename Archive>
void serialize(Archive &archive, Extent &extent, unsigned int /*version*/) {
  auto &[low, high] = extent;
  archive_members(archive, low, high);
}

template <typename Archive>
void serialize(Archive &archive, MeshPiece &piece, unsigned int /*version*/) {
  auto &[shape, n_cells, origin, extent, neighbours] = piece;
  archive_members(archive, shape, n_cells, origin, extent, neighbours);
}

template <typename Archive>
void serialize(Archive &archive, GroupName &group, unsigned int /*version*/) {
  auto &[name, number] = group;
  archive_members(archive, name, number);
}

template <typename Archive>
void serialize(Archive &archive, RegionOutline &region, unsigned int /*version*/) {
  auto &[name, number, pieces, n_cells] = region;
  archive_members(archive, name, number, pieces, n_cells);
}

template <typename Archive>
void serialize(Archive &archive, MeshOutline &outline, unsigned int /*version*/) {
  auto &[dimension, n_cells, is_quadratic, origin, extent, pieces, regions, face_groups] = outline;
  archive_members(archive, dimension, n_cells, is_quadratic, origin, extent, pieces, regions,
                  face_groups);
}

template <typename Archive>
void serialize(Archive &archive, CellTags &tags, unsigned int /*version*/) {
  auto &[piece, material_id, weight] = tags;
  archive_members(archive, piece, material_id, weight);
}

template <typename Archive>
void serialize(Archive &archive, SourceCells::Membership &entry, unsigned int /*version*/) {
  auto &[cell, group, face] = entry;
  archive_members(archive, cell, group, face);
}

template <typename Archive>
void serialize(Archive &archive, SourceCells &cells, unsigned int /*version*/) {
  auto &[mesh, indices, tags, memberships] = cells;
  archive_members(archive, mesh, indices, tags, memberships);
}

template <typename Archive>
void serialize(Archive &archive, MeshShare &share, unsigned int /*version*/) {
  auto &[sources, fine, paths, owners] = share;
  archive_members(archive, sources, fine, paths, owners);
}

} // namespace tertium
