#pragma once

#include "deck/deck_mesh.h"

namespace tertium {

struct Amplitude {
  double operator()(double time) const;

  std::vector<std::pair<double, double>> points; ///< At least one, by rising time.
  bool is_in_total_time = false;
};

struct TimePoints {
  std::vector<double> times;
  bool are_in_total_time = false;
};

/// Gravity, a centrifugal load or a heat source on one set of elements.
struct BodyLoad {
  enum Kind { gravity, centrifugal, heat } kind;
  std::string set; ///< Folded.
  Coordinates direction, point;
  Numbers elements;
};

/// What one line says of one node, face or BodyLoad.
struct DeckLoad {
  /// OP=NEW ends all of one family.
  enum Family {
    support,
    temperature,
    nodal_force,
    nodal_heat,
    distributed_force,
    distributed_heat,
    film,
    film_sink,
    emissivity,
    radiation_sink
  };

  /// A node and its degree of freedom, an element and its face, or a BodyLoad's index and 0.
  using Target = std::pair<unsigned int, unsigned int>;

  /// What all loads of one line share.
  struct Line {
    std::string name; ///< Of the set.
    SourceLocation where;
    const Amplitude *amplitude = nullptr;
    double delay = 0;
    bool holds = false; ///< It keeps what the step finds, and has no value.
  };

  Target target;
  double value;
  std::shared_ptr<const Line> line;
};

/// A *NODE PRINT, *EL PRINT or *CONTACT PRINT.
struct PrintRequest {
  std::string set;
  Numbers members; ///< Nodes, elements, or indices of contact pairs.
  std::vector<std::string> keys;
  bool has_items = true, has_totals = false, is_global = false;
};

struct DeckStep {
  enum Procedure { statics, dynamics, heat_transfer, coupled };

  bool is_mechanical() const { return procedure != heat_transfer; }
  bool conducts() const { return procedure == heat_transfer || procedure == coupled; }
  bool is_transient() const { return conducts() && !is_steady; }
  bool has_inertia() const { return procedure == dynamics; }
  bool ramps() const { return ramp.value_or(!is_transient() && !has_inertia()); }
  double end() const { return start + period; }

  SourceLocation where;
  std::optional<Procedure> procedure;
  bool is_steady = false, has_nlgeom = false, is_direct = false;
  std::optional<bool> ramp;
  double start = 0, period = 1, increment = 1;

  std::map<DeckLoad::Family, std::vector<DeckLoad>> loads; ///< With each family that has a card.
  std::set<DeckLoad::Family> renewed;

  // What is written. It stays until a later step asks for something else.
  double frequency = 1;
  const TimePoints *time_points = nullptr;
  enum Subject { of_nodes, of_elements, of_contacts };
  std::array<std::set<std::string>, 3> fields;
  std::array<std::vector<PrintRequest>, 3> prints;
};

} // namespace tertium
