from libc.stdint cimport uint32_t, uint64_t


cdef struct Statistic:
    const char* name
    const char* help
    uint64_t value


cdef enum MethodKind:  # as the user sees it
    NO_METHOD  # a search that only passes turns on to others
    OLL_METHOD
    COVERING_METHOD
    BRANCH_AND_CUT_METHOD
    BRANCH_AND_BOUND_METHOD
    LINEAR_SU_METHOD
    LOCAL_SEARCH_METHOD
    NEIGHBOURHOOD_METHOD
    COMPILE_METHOD
    OTHER_METHOD
    METHOD_KINDS


cdef struct MethodTotals:
    uint64_t ticks
    uint64_t solutions
    uint64_t proofs


# Totals over the life of one solver.
cdef struct Statistics:
    uint64_t queries
    uint64_t queries_without_search
    uint64_t ticks
    uint64_t sat_calls
    uint64_t conflicts
    uint64_t decisions
    uint64_t propagations
    uint64_t clauses_added
    uint64_t clauses_deleted
    uint64_t clauses_vivified
    uint64_t clauses_subsumed
    uint64_t failed_literals
    uint64_t variables_eliminated
    uint64_t variables_restored
    uint64_t solutions
    uint64_t cores_found
    uint64_t cores_reused
    uint64_t literals_minimised
    uint64_t at_most_ones
    uint64_t implications
    uint64_t abstractions
    uint64_t hardened
    uint64_t steps_taken_back
    uint64_t clauses_split
    uint64_t correction_sets
    uint64_t oracle_rebuilds
    uint64_t thorough_restarts
    uint64_t bound_conflicts
    uint64_t compilations
    uint64_t circuit_nodes
    uint64_t components_reused
    uint64_t groups_decided
    uint64_t columns_dominated
    uint64_t method_switches
    uint64_t fallbacks
    uint64_t linear_programs
    uint64_t pivots
    uint64_t highs_runs
    uint64_t reduced_cost_fixings
    uint64_t cover_cuts
    uint64_t clique_cuts
    uint64_t rounding_cuts
    uint64_t zero_half_cuts
    uint64_t strong_branchings
    uint64_t dives
    uint64_t targets_refuted
    uint64_t lp_restarts
    uint64_t row_explanations
    uint64_t variables_forgotten
    uint64_t neighbourhoods
    uint64_t threads_started
    uint64_t rebuilds
    uint64_t variables_fixed
    uint64_t variables_merged
    uint64_t rows_dominated
    uint64_t components_solved
    uint64_t restrictions
    uint64_t restrictions_lifted
    uint64_t cliques_merged
    uint64_t splits
    uint64_t sat_restarts
    uint64_t objectives_adopted
    uint64_t hardened_shared
    uint64_t gauss_inferences
    uint64_t residue_inferences
    uint64_t parity_cuts
    uint64_t bucket_rounds
    uint64_t colourings
    MethodTotals[<int>METHOD_KINDS] methods


cdef inline void move_counts(Statistics* source, Statistics* target) noexcept nogil:
    for index in range(sizeof(Statistics) // sizeof(uint64_t)):
        (<uint64_t*>target)[index] += (<uint64_t*>source)[index]
        (<uint64_t*>source)[index] = 0


cdef inline Statistic statistic_at(Statistics* totals, uint32_t index) noexcept nogil:
    """Row `index` of the table; past the last row, the name is NULL."""
    cdef Statistic[128] rows
    cdef Statistic* end = rows
    end = row(end, "queries", totals.queries, "calls to solve")
    end = row(end, "queries_without_search", totals.queries_without_search,
              "queries that an earlier solution and bound answered")
    end = row(end, "ticks", totals.ticks, "work done, in units of about one memory access")
    end = row(end, "sat_calls", totals.sat_calls, "calls to the SAT oracle")
    end = row(end, "conflicts", totals.conflicts, "conflicts in the SAT oracle")
    end = row(end, "decisions", totals.decisions, "decisions in the built-in oracle")
    end = row(end, "propagations", totals.propagations, "propagations in the built-in oracle")
    end = row(end, "clauses_added", totals.clauses_added, "clauses given to the SAT oracle")
    end = row(end, "clauses_deleted", totals.clauses_deleted, "learnt clauses dropped")
    end = row(end, "clauses_vivified", totals.clauses_vivified, "learnt clauses shortened")
    end = row(end, "clauses_subsumed", totals.clauses_subsumed,
              "clauses that another one removed or shortened")
    end = row(end, "failed_literals", totals.failed_literals, "literals refuted by probing")
    end = row(end, "variables_eliminated", totals.variables_eliminated,
              "variables that presolve or the built-in oracle resolved away")
    end = row(end, "variables_restored", totals.variables_restored,
              "eliminated variables that were needed again")
    end = row(end, "solutions", totals.solutions, "improving solutions")
    end = row(end, "cores_found", totals.cores_found, "cores from the SAT oracle")
    end = row(end, "cores_reused", totals.cores_reused, "cores used again without a SAT call")
    end = row(end, "literals_minimised", totals.literals_minimised, "literals removed from cores")
    end = row(end, "at_most_ones", totals.at_most_ones, "at-most-one groups in the objective")
    end = row(end, "implications", totals.implications, "binary clauses found by case splits")
    end = row(end, "abstractions", totals.abstractions, "cost tables replaced by one sum")
    end = row(end, "hardened", totals.hardened, "soft literals fixed by the upper bound")
    end = row(end, "steps_taken_back", totals.steps_taken_back,
              "reformulation steps reduced for a lower weight or a dropped assumption")
    end = row(end, "clauses_split", totals.clauses_split, "soft clauses that fu-malik split")
    end = row(end, "correction_sets", totals.correction_sets,
              "correction sets that primal-dual transformed")
    end = row(end, "restarts", totals.oracle_rebuilds, "another name for `oracle_rebuilds`")
    end = row(end, "thorough_restarts", totals.thorough_restarts,
              "times OLL began again in order to minimise its cores by search")
    end = row(end, "bound_conflicts", totals.bound_conflicts, "branches cut by the objective bound")
    end = row(end, "compilations", totals.compilations, "circuits that `compile` began")
    end = row(end, "circuit_nodes", totals.circuit_nodes, "nodes added to those circuits")
    end = row(end, "components_reused", totals.components_reused,
              "components that `compile` found in its cache")
    end = row(end, "groups_decided", totals.groups_decided,
              "times `compile` branched over a whole group of variables")
    end = row(end, "columns_dominated", totals.columns_dominated,
              "times `covering` set a soft literal aside as no better than another")
    end = row(end, "method_switches", totals.method_switches, "times `auto` changed its method")
    end = row(end, "fallbacks", totals.fallbacks,
              "queries that the named algorithm gave up, and left to `oll`")
    end = row(end, "linear_programs", totals.linear_programs, "linear relaxations solved")
    end = row(end, "pivots", totals.pivots, "iterations of the simplex method")
    end = row(end, "highs_runs", totals.highs_runs, "times HiGHS worked on a relaxation")
    end = row(end, "reduced_cost_fixings", totals.reduced_cost_fixings,
              "literals that a relaxation showed to be too dear")
    end = row(end, "cover_cuts", totals.cover_cuts, "lifted cover inequalities added")
    end = row(end, "clique_cuts", totals.clique_cuts, "clique inequalities added")
    end = row(end, "rounding_cuts", totals.rounding_cuts, "mixed-integer rounding cuts added")
    end = row(end, "zero_half_cuts", totals.zero_half_cuts, "zero-half cuts added")
    end = row(end, "strong_branchings", totals.strong_branchings,
              "branches whose relaxation was tried before one was chosen")
    end = row(end, "dives", totals.dives, "times that branch and cut dived for a solution")
    end = row(end, "targets_refuted", totals.targets_refuted,
              "costs just above the lower bound that branch and cut aimed at, and ruled out")
    end = row(end, "lp_restarts", totals.lp_restarts,
              "times that a relaxation was built again without its fixed variables")
    end = row(end, "row_explanations", totals.row_explanations,
              "conflicts and implications of linear rows that were explained")
    end = row(end, "variables_forgotten", totals.variables_forgotten,
              "hidden variables of cleared and retired groups that were removed")
    end = row(end, "neighbourhoods", totals.neighbourhoods,
              "parts of a solution that were solved again with the rest fixed")
    end = row(end, "threads_started", totals.threads_started, "threads that helped with a query")
    end = row(end, "rebuilds", totals.rebuilds, "times the formula was rebuilt smaller")
    end = row(end, "variables_fixed", totals.variables_fixed,
              "variables that left the formula, as the constraints imply their values")
    end = row(end, "variables_merged", totals.variables_merged,
              "variables that presolve replaced by an equivalent literal")
    end = row(end, "rows_dominated", totals.rows_dominated, "rows that another row implied")
    end = row(end, "components_solved", totals.components_solved,
              "independent parts of the formula that were solved by themselves")
    end = row(end, "restrictions", totals.restrictions,
              "soft literals that presolve fixed or tied to another literal, keeping an optimum")
    end = row(end, "restrictions_lifted", totals.restrictions_lifted,
              "times an edit or an assumption made presolve take all of those back")
    end = row(end, "cliques_merged", totals.cliques_merged,
              "at-most-one rows that presolve put in place of shorter constraints")
    end = row(end, "splits", totals.splits,
              "queries whose hard components each got a search of their own")
    end = row(end, "oracle_rebuilds", totals.oracle_rebuilds,
              "times a search began again on a new oracle")
    end = row(end, "sat_restarts", totals.sat_restarts, "restarts of the built-in oracle's search")
    end = row(end, "objectives_adopted", totals.objectives_adopted,
              "times a search from above moved to OLL's reformulated objective")
    end = row(end, "hardened_shared", totals.hardened_shared,
              "literals that one method hardened and another assumed")
    end = row(end, "gauss_inferences", totals.gauss_inferences,
              "conflicts and implications that took Gaussian elimination on XORs")
    end = row(end, "residue_inferences", totals.residue_inferences,
              "conflicts and implications of equations modulo a power of two")
    end = row(end, "parity_cuts", totals.parity_cuts, "cuts added for sums of XORs")
    end = row(end, "bucket_rounds", totals.bucket_rounds, "times the mini-bucket tables were built")
    end = row(end, "colourings", totals.colourings, "nodes whose bound came from a colouring")
    end = method_rows(end, &totals.methods[<int>OLL_METHOD], "oll_ticks",
                      "oll_solutions", "oll_proofs")
    end = method_rows(end, &totals.methods[<int>COVERING_METHOD], "covering_ticks",
                      "covering_solutions", "covering_proofs")
    end = method_rows(end, &totals.methods[<int>BRANCH_AND_CUT_METHOD], "branch_and_cut_ticks",
                      "branch_and_cut_solutions", "branch_and_cut_proofs")
    end = method_rows(end, &totals.methods[<int>BRANCH_AND_BOUND_METHOD], "branch_and_bound_ticks",
                      "branch_and_bound_solutions", "branch_and_bound_proofs")
    end = method_rows(end, &totals.methods[<int>LINEAR_SU_METHOD], "linear_su_ticks",
                      "linear_su_solutions", "linear_su_proofs")
    end = method_rows(end, &totals.methods[<int>LOCAL_SEARCH_METHOD], "local_search_ticks",
                      "local_search_solutions", NULL)
    end = method_rows(end, &totals.methods[<int>NEIGHBOURHOOD_METHOD], "neighbourhood_ticks",
                      "neighbourhood_solutions", NULL)
    end = method_rows(end, &totals.methods[<int>COMPILE_METHOD], "compile_ticks",
                      "compile_solutions", "compile_proofs")
    end = method_rows(end, &totals.methods[<int>OTHER_METHOD], "other_ticks",
                      "other_solutions", "other_proofs")
    return rows[index] if index < <uint32_t>(end - rows) else Statistic(NULL, NULL, 0)


cdef inline Statistic* row(
    Statistic* place, const char* name, uint64_t value, const char* help
) noexcept nogil:
    place[0] = Statistic(name, help, value)
    return place + 1


cdef inline Statistic* method_rows(
    Statistic* place, MethodTotals* totals, const char* ticks, const char* solutions,
    const char* proofs
) noexcept nogil:
    """`proofs` is NULL for a method that only looks for solutions."""
    place = row(place, ticks, totals.ticks, "work that this method got")
    place = row(place, solutions, totals.solutions, "queries whose solution this method found")
    if proofs == NULL:
        return place
    return row(place, proofs, totals.proofs, "queries whose lower bound this method proved")
