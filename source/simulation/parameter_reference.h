#pragma once

#include <string>

namespace tertium {

/// Every section, key and plugin: as a commented parameter file, or as Markdown.
std::string parameter_reference(bool markdown);

} // namespace tertium
