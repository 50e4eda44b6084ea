#include "deck/results/job_files.h"

#include "deck/results/dat_file.h"
#include "deck/results/frd_file.h"

#include <cstring>

namespace tertium {

void JobFiles::remove(const std::filesystem::path &deck) {
  std::error_code ignored;
  for (const char *extension : {".frd", ".dat", ".sta", ".cvg"})
    std::filesystem::remove(std::filesystem::path(deck).replace_extension(extension), ignored);
}

JobFiles::JobFiles(const std::filesystem::path &deck, const Translation &translation)
    : deck(deck), translation(translation) {
  write(".dat", "");
  write(".sta", "SUMMARY OF JOB INFORMATION\n"
                "  STEP      INC     ATT  ITRS     TOT TIME     STEP TIME      INC TIME\n");
  write(".cvg", "SUMMARY OF CONVERGENCE INFORMATION\n  STEP   INC  ATT   ITER\n");
}

DeckState::Wanted JobFiles::wanted_in(unsigned int step) const {
  const DeckStep &own = translation.deck.steps[step];
  const std::set<std::string> keys = frd_keys(translation, step);
  DeckState::Wanted wanted{!own.prints[DeckStep::of_elements].empty(),
                           keys.count("cstr") > 0 || !own.prints[DeckStep::of_contacts].empty(),
                           printed_points(translation.deck, own), mesh.copies};
  for (const char *key : {"s", "e", "me", "peeq", "hfl"})
    wanted.means = wanted.means || keys.count(key) > 0;
  return wanted;
}

void JobFiles::add(const Increment &increment, const DeckState &state,
                   const std::function<double(const std::string &)> &column) {
  // A .frd file with a mesh passes for a run that has worked, so it comes with the first results.
  write(".frd",
        (increment.in_all == 1 ? frd_opening(translation.deck, mesh) : "") +
            frd_blocks(translation, mesh, increment, state, n_blocks),
        frd_closing);
  write(".dat", dat_blocks(translation, increment, state, column));
  const double step_time = increment.time - translation.deck.steps[increment.step].start;
  write(".sta", formatted("%6u %10u %5u %5u%s%s%s\n", increment.step + 1, increment.in_step, 1,
                          increment.iterations, fortran_text(increment.time, 14, 6),
                          fortran_text(step_time, 14, 6), fortran_text(increment.length, 14, 6)));
  write(".cvg", formatted("%6u %5u %5u %5u\n", increment.step + 1, increment.in_step, 1,
                          increment.iterations));
}

void JobFiles::write(const std::string &extension, const std::string &text,
                     const std::string &closing) {
  const std::filesystem::path path = std::filesystem::path(deck).replace_extension(extension);
  std::ofstream &file = files.try_emplace(extension, path).first->second;
  file << text << closing << std::flush;
  file.seekp(-static_cast<std::streamoff>(closing.size()), std::ios::cur);
  if (!file)
    throw RunError("Cannot write " + path.string() + ": " + std::strerror(errno) + '.');
}

} // namespace tertium
