#include "support/systems.hpp"

namespace layerbound::detail {

template SystemSolution<double> solve_system(FirstOrderSystem, const SystemOptions<double>&);
template SystemSolution<double> solve_system_certified(FirstOrderSystem,
                                                       const SystemOptions<double>&);
template SolvedQuantity<double> bounded<BoundEstimator<double>>(const EquationSet&,
                                                                const Trajectory<double>&,
                                                                const Request&);
template SolvedQuantity<double> bounded<SystemProver<double>>(const EquationSet&,
                                                              const Trajectory<double>&,
                                                              const Request&);

}  // namespace layerbound::detail
