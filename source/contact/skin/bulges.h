#pragma once

#include "contact/skin/skin.h"

namespace tertium {

/// Sets SkinFace::bulges. Straight edges on a smooth surface stand for arcs through their ends, and
/// on a fit between unlike meshes those arcs can be as high as the interference.
void estimate_bulges(Skin &skin);

/// How far the true surface lies outside @p face at a point.
double bulge_at(const SkinFace &face, const FacePoint &point);

/// Its derivatives by the reference coordinates.
FacePoint bulge_slopes_at(const SkinFace &face, const FacePoint &point);

} // namespace tertium
