#pragma once

#include <filesystem>
#include <string_view>

namespace tertium {

/// A file that replaces the one of its name only once it is complete and on the disk.
class AtomicFile {
public:
  explicit AtomicFile(std::filesystem::path path);
  ~AtomicFile();
  AtomicFile(const AtomicFile &) = delete;
  AtomicFile &operator=(const AtomicFile &) = delete;

  /// Never throws, so that a writer can finish its communication first.
  void write(std::string_view bytes);

  /// Throws RunError if anything failed.
  void commit();

private:
  void check(bool succeeded);

  const std::filesystem::path path;
  const std::filesystem::path partial;
  int descriptor;
  int error = 0;
};

void write_atomically(const std::filesystem::path &path, std::string_view bytes);

/// Throws RunError if the folder cannot be made.
void make_folder(const std::filesystem::path &folder);

} // namespace tertium
