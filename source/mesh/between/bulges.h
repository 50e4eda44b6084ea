#pragma once

#include "mesh/between/skin.h"

namespace tertium {

/// Sets SkinFace::bulges. Straight edges on a smooth sheet stand for arcs through their ends, and
/// on a fit between unlike meshes those arcs can be as high as the interference.
void estimate_bulges(Skin &skin);

/// How far the true surface lies outside @p face at a point.
double bulge_at(const SkinFace &face, const FacePoint &point);

} // namespace tertium
