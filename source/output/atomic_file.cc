#include "output/atomic_file.h"

#include <tertium/base/errors.h>

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <utility>

namespace tertium {
namespace {

std::filesystem::path partial_name(const std::filesystem::path &path) {
  return path.parent_path() / ('.' + path.filename().string() + ".tertium-partial");
}

bool write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR)
      return false;
    bytes.remove_prefix(written > 0 ? written : 0);
  }
  return true;
}

bool sync(int descriptor) {
  return fsync(descriptor) == 0 || errno == EINVAL;
}

} // namespace

AtomicFile::AtomicFile(std::filesystem::path file)
    : path(std::move(file)), partial(partial_name(path)),
      descriptor(open(partial.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW, 0666)) {
  check(descriptor >= 0);
}

AtomicFile::~AtomicFile() {
  if (descriptor >= 0)
    close(descriptor);
  unlink(partial.c_str());
}

void AtomicFile::check(bool succeeded) {
  if (!succeeded && error == 0)
    error = errno;
}

void AtomicFile::write(std::string_view bytes) {
  if (error == 0)
    check(write_all(descriptor, bytes));
}

void AtomicFile::commit() {
  if (error == 0)
    check(sync(descriptor) && close(std::exchange(descriptor, -1)) == 0 &&
          rename(partial.c_str(), path.c_str()) == 0);
  if (error != 0)
    throw RunError("Cannot write " + path.string() + ": " + std::strerror(error) +
                   ". Make room or choose another --output folder; what was written is intact.");
}

void write_atomically(const std::filesystem::path &path, std::string_view bytes) {
  AtomicFile file(path);
  file.write(bytes);
  file.commit();
}

void make_folder(const std::filesystem::path &folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error)
    throw RunError("Cannot make the folder " + folder.string() + ": " + error.message() +
                   ". Choose another one with --output.");
}

} // namespace tertium
