#pragma once

#include <tertium/mesh/mesh.h>

#include "mesh/plane_geometry.h"

#include <boost/serialization/array.hpp>
#include <boost/serialization/map.hpp>
#include <boost/serialization/string.hpp>
#include <boost/serialization/vector.hpp>

// Lets deal.II pack a mesh for another process. The bindings name all members, so that a new one
// cannot be left out unnoticed.
namespace tertium {

template <typename Archive, typename... Members>
void archive_members(Archive &archive, Members &...members) {
  (archive & ... & members);
}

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
void serialize(Archive &archive, MeshFileFacts &facts, unsigned int /*version*/) {
  auto &[geometries, notices, notice_at_degree_1] = facts;
  archive_members(archive, geometries, notices, notice_at_degree_1);
}

} // namespace tertium
