// Preloaded into the program, this makes one allocation fail on one rank. It takes the rank and the
// allocation's number from FAULT_RANK and FAULT_AT. With FAULT_COUNT_FILE it writes how many it
// saw. With FAULT_AT_PROBE, it is the first allocation after that many of MPI's probes.
#include <dlfcn.h>

#include <cstdio>
#include <cstdlib>
#include <new>

namespace {

long setting(const char *name) {
  const char *value = std::getenv(name);
  return value != nullptr ? std::strtol(value, nullptr, 10) : -1;
}

long allocations = 0;
long probes = 0;

bool is_chosen_rank() {
  static const bool is_chosen = setting("OMPI_COMM_WORLD_RANK") == setting("FAULT_RANK");
  return is_chosen;
}

[[gnu::destructor]] void write_count() {
  const char *name = std::getenv("FAULT_COUNT_FILE");
  if (std::FILE *file = name != nullptr && is_chosen_rank() ? std::fopen(name, "w") : nullptr) {
    std::fprintf(file, "%ld", allocations);
    std::fclose(file);
  }
}

} // namespace

// NOLINTNEXTLINE(readability-identifier-naming): The name is that of MPI.
extern "C" int MPI_Probe(int source, int tag, void *communicator, void *status) {
  ++probes;
  return reinterpret_cast<decltype(MPI_Probe) *>(dlsym(RTLD_NEXT, "MPI_Probe"))(
      source, tag, communicator, status);
}

void *operator new(std::size_t bytes) {
  static const long last_probe = setting("FAULT_AT_PROBE");
  static long failing = setting("FAULT_AT");
  if (failing < 0 && probes == last_probe)
    failing = allocations + 1;
  void *memory = ++allocations == failing && is_chosen_rank() ? nullptr : std::malloc(bytes + 1);
  if (memory == nullptr)
    throw std::bad_alloc();
  return memory;
}

void operator delete(void *memory) noexcept {
  std::free(memory);
}

void operator delete(void *memory, std::size_t /*bytes*/) noexcept {
  std::free(memory);
}
