#pragma once

#include "discretization/constraints/linkage.h"
#include "terms/equation_term.h"

namespace tertium {

/// Relations that come with a term, as those of a bond, a bolt or a pivot do. Every call is
/// collective.
class Connection : public Linkage, public EquationTerm {
public:
  using Linkage::Linkage;

  /// What a state does not show, such as how often a pivot has turned. It is empty at first.
  using Memory = std::vector<double>;

  /// Its couplings, which stay the same. Each linearization must set the #stiffness of each.
  virtual std::vector<Couplings::Block> blocks() const { return {}; }

  /// Its load step starts from the state @p x, in which it had this @p memory.
  virtual void start_from(const Vector & /*x*/, const Memory & /*memory*/) {}

  /// How far the substep to an @p instant would take it, over how far one may. It does not
  /// communicate.
  virtual double stride_to(const Instant & /*instant*/) const { return 0; }

  /// Adds the forces and heat flows that its term applies in a state @p x near the last iterate.
  virtual void add_applied(const Vector & /*x*/, Vector & /*forces*/) const {}

  /// The second derivative of its energy along a @p motion, without that of its constraints.
  virtual double curvature_along(const Vector & /*motion*/) const { return 0; }

  std::string warning; ///< Of how it is made; empty for none.

  Memory memory; ///< As of the last commit(). The next solve starts from it.

  /// That of one of its blocks(), in the system's tangent.
  std::function<Couplings::Stiffness &(std::size_t)> stiffness;
};

/// By the title of each.
using ConnectionMemories = std::map<std::string, Connection::Memory>;

} // namespace tertium
