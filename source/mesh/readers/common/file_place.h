#pragma once

namespace tertium {

/// A compact SourceLocation.
struct FilePlace {
  unsigned int file = 0; ///< Index into a list of file names.
  unsigned int line = 0;
};

} // namespace tertium
