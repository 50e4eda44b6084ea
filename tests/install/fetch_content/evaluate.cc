// Calls Tertium and deal.II, which must both come with the target Tertium::tertium.
#include <tertium/base/plugin.h>

#include <iostream>

int main() {
  dealii::ParameterHandler prm;
  tertium::Expression load;
  tertium::add_expression(prm, "Load", load, {"t"}, "");
  prm.set("Load", "6 * t");
  std::cout << load({7}) << '\n';
}
