#include <tertium/simulation/simulation.h>

int main(int argc, char **argv) {
  return tertium::run_program(argc, argv);
}
