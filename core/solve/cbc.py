"""CBC through python-mip, set up the same way everywhere."""

import mip

SOLVED = (mip.OptimizationStatus.OPTIMAL, mip.OptimizationStatus.FEASIBLE)
INFEASIBLE = (mip.OptimizationStatus.INFEASIBLE, mip.OptimizationStatus.INT_INFEASIBLE)


def new_model() -> mip.Model:
    model = mip.Model(solver_name="CBC")
    model.verbose, model.threads = 0, 1
    # A binary a millionth off 1 would let a big-M row slip by more than the recheck allows.
    model.integer_tol = 1e-8
    model.max_mip_gap, model.max_mip_gap_abs = 0.0, 1e-6
    return model


def bound_of(model: mip.Model, status: mip.OptimizationStatus) -> float:
    """What the last MIP solve has proven, even if it stopped early; −∞ if nothing."""
    if status == mip.OptimizationStatus.OPTIMAL:
        return float(model.objective_value) - model.max_mip_gap_abs
    stopped = status in (mip.OptimizationStatus.FEASIBLE, mip.OptimizationStatus.NO_SOLUTION_FOUND)
    bound = model.objective_bound
    return float(bound) if stopped and bound is not None and abs(bound) < 1e20 else -float("inf")
