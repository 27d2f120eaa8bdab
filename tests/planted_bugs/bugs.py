"""The bugs, by layer of the engine. Each can make an answer wrong, not just slow."""

from typing import NamedTuple


class Bug(NamedTuple):
    name: str
    file: str
    right: str
    """Whole statements or an expression, which the file has exactly once."""
    wrong: str
    testers: tuple = ("model", "differential")
    """Each of them must catch it."""


BUGS = [
    Bug(
        "autarky-flips-a-witness",
        "presolve/autarky.pyx",
        "standing.parked != NONE",
        "False",
    ),
    Bug(
        "autarky-flips-an-assumed-variable",
        "presolve/autarky.pyx",
        "standing.is_assumed = True",
        "pass",
    ),
    Bug(
        "autarky-flips-to-a-dearer-value",
        "presolve/autarky.pyx",
        "weights[false_lit] > weights[negate(false_lit)]",
        "False",
    ),
    Bug(
        "parked-row-keeps-its-slack",
        "presolve/autarky.pyx",
        "slack[0] -= watch.weight",
        "slack[0] -= watch.weight - 1",
    ),
    Bug(
        "solved-component-ignores-a-weight",
        "presolve/autarky.pyx",
        "(weights[change.lit] > change.previous) == (change.lit == lit)",
        "False",
    ),
    Bug(
        "eliminated-variable-ignores-a-weight",
        "presolve/autarky.pyx",
        "is_upset = fate == ELIMINATED",
        "is_upset = False",
    ),
    Bug(
        "fixed-variable-comes-back-free",
        "presolve/autarky.pyx",
        "this.keep_active(this.constraints.derive_clause(&fact, 1))",
        "pass",
    ),
    Bug(
        "pure-literal-is-the-dearer-one",
        "presolve/simplifier.pyx",
        "problem.weights[lit ^ sign] <= problem.weights[lit ^ sign ^ 1]",
        "True",
    ),
    Bug(
        "soft-variable-is-eliminated",
        "presolve/simplifier.pyx",
        "problem.weights[negate(lit)] > 0",
        "False",
    ),
    Bug(
        "subsumption-overlooks-a-literal",
        "presolve/subsumption.pyx",
        "shared + 1 == marked",
        "shared + 2 >= marked",
    ),
    Bug(
        "equivalence-loses-its-sign",
        "presolve/classes.pyx",
        "root ^ is_negative(other)",
        "root",
    ),
    Bug(
        "gate-is-only-partly-defined",
        "presolve/gates.pyx",
        "forced[0] | forced[1] != ALL_ROWS",
        "forced[0] | forced[1] == 0",
    ),
    Bug(
        "congruence-loses-the-sign-of-an-output",
        "presolve/congruence.pyx",
        "output[0] = negate(output[0])",
        "pass",
    ),
    Bug(
        "row-is-dominated-by-a-weaker-one",
        "presolve/rows.pyx",
        "degree >= weak_degree",
        "degree + 1 >= weak_degree",
    ),
    Bug(
        "reconstruction-reads-only-the-last-clause",
        "problem/reconstruction.pyx",
        "is_needed |= not is_satisfied",
        "is_needed = not is_satisfied",
    ),
    Bug(
        "components-overlook-an-escape",
        "policy/components.pyx",
        "root if row.relax_lit == NONE else join(state, root, row.relax_lit)",
        "root",
    ),
    Bug(
        "floor-counts-what-was-set-aside-twice",
        "policy/cached_bounds.pyx",
        "this.unconditional - set_aside",
        "this.unconditional",
    ),
    Bug(
        "kept-trail-misses-a-clause-false-at-the-base",
        "sat/cdcl/attachment.pxd",
        "propagate_again(trail, negate(first))\n        propagate_again(trail, negate(lits[1]))",
        "pass",
    ),
    Bug(
        "kept-trail-keeps-consequences-of-a-dropped-assumption",
        "sat/cdcl/assumption_level.pyx",
        "link = this.first_dependent[var_of(cause)]",
        "link = NONE",
    ),
    Bug(
        "new-clause-restores-nothing",
        "sat/cdcl/cdcl.pyx",
        "this.freeze(var_of(lits[index]))",
        "pass",
        testers=("differential",),  # in the other it can loop for ever, which is no evidence
    ),
    Bug(
        "stop-leaves-a-model-half-recorded",
        "sat/cdcl/cdcl.pyx",
        "if is_stopped_now(stop):\n                return pause(this)",
        "if is_stopped_now(stop):\n                return SATISFIABLE",
    ),
    Bug(
        "stop-leaves-no-filler-in-the-arena",
        "sat/cdcl/collector.pyx",
        "this.kept < this.read",
        "False",
    ),
    Bug(
        "elimination-skips-half-of-a-gate",
        "presolve/elimination.pyx",
        "this.resolve_all(this.implications, this.with_output, variable)",
        "True",
    ),
    Bug(
        "look-ahead-keeps-the-reasons-of-one-core",
        "sat/propagators/look_ahead.pyx",
        "not this.marks[reason]",
        "not this.marks[reason] and this.used.size == this.core.size",
    ),
    Bug(
        "look-ahead-charges-more-than-the-lightest-weight",
        "sat/propagators/look_ahead.pyx",
        "return amount",
        "return amount + this.residual[this.core[0]] if this.core.size else amount",
    ),
    Bug(
        "objective-bound-explains-one-unit-too-little",
        "sat/propagators/objective_bound.pyx",
        "this.explain(-slack - 1)",
        "this.explain(-slack)",
    ),
    Bug(
        "objective-bound-fixes-by-weight-that-cores-used",
        "sat/propagators/objective_bound.pyx",
        "this.look_ahead.residual[lit] > slack",
        "True",
    ),
    Bug(
        "objective-bound-explains-all-fixings-as-the-first",
        "sat/propagators/objective_bound.pyx",
        "lightest = min(lightest, this.look_ahead.residual[lit])",
        "lightest = this.look_ahead.residual[negate(this.fixed[0])]",
    ),
    Bug(
        "reconstruction-misses-a-change-in-an-eliminated-variable",
        "sat/inprocessing/reconstruction.pyx",
        "state.note_flip(entry.variable)",
        "pass",
    ),
    Bug(
        "row-explanation-is-one-literal-short",
        "sat/propagators/rows.pyx",
        "room >= 0",
        "room > 0",
    ),
    Bug(
        "row-explanation-omits-the-escape",
        "sat/propagators/rows.pyx",
        "variable.explanation.push(row.relax_lit)",
        "pass",
    ),
    Bug(
        "totalizer-drops-a-literal",
        "encodings/totalizer.pyx",
        "output(forest, right, count - from_left)",
        "output(forest, right, 1)",
    ),
    Bug(
        "totalizer-loses-outputs-when-it-grows",
        "encodings/totalizer.pyx",
        "node.first_output + index",
        "node.first_output",
    ),
    Bug(
        "ledger-keeps-the-bound-of-a-step-taken-back",
        "cores/reformulation.pyx",
        "this.lower_bound -= <Cost>amount * this.store.cores[step].forced",
        "this.lower_bound -= <Cost>amount",
    ),
    Bug(
        "ledger-leaves-weight-on-outputs",
        "cores/reformulation.pyx",
        "this.decreases.push(Decrease(output, amount))",
        "pass",
    ),
    Bug(
        "conditional-core-reused-without-its-conditions",
        "cores/reformulation.pyx",
        "if amount and this.conditions_hold(step):\n"
        "                    this.apply(step, amount)\n"
        "                    reused += 1",
        "if amount: this.apply(step, amount); reused += 1",
    ),
    Bug(
        "conditional-core-checks-one-condition",
        "cores/reformulation.pyx",
        "not this.residual.is_condition(conditions_of(&this.store, step)[index])",
        "not this.residual.is_condition(conditions_of(&this.store, step)[0])",
    ),
    Bug(
        "stop-forgets-a-debt",
        "cores/reformulation.pyx",
        "this.decreases.push(decrease)",
        "pass",
    ),
    Bug(
        "premises-leave-out-a-reused-core",
        "cores/reformulation.pyx",
        "if objective.steps[step].amount:\n            add_conditions(objective, step)",
        "pass",
    ),
    Bug(
        "hardening-one-unit-too-early",
        "cores/residual.pyx",
        "this.weights[lit] >= gap",
        "this.weights[lit] >= gap - 1",
    ),
    Bug(
        "hardening-outlives-its-query",
        "cores/residual.pyx",
        "this.flags[lit] &= ~HARDENED",
        "pass",
    ),
    Bug(
        "forgetting-keeps-the-old-number-of-an-escape",
        "problem/renumbering.pyx",
        "row.relax_lit = renumbered(this, row.relax_lit)",
        "pass",
    ),
    Bug(
        "floor-follows-only-the-largest-drop",
        "policy/cached_bounds.pyx",
        "total += change.previous - min(change.previous, problem.weights[change.lit])",
        "total = max(total, <Cost>change.previous - <Cost>problem.weights[change.lit])",
    ),
    Bug(
        "conditional-floor-ignores-lower-weights",
        "policy/cached_bounds.pyx",
        "this.conditional -= min(removed, this.conditional)",
        "pass",
    ),
    Bug(
        "floor-checks-one-condition",
        "policy/cached_bounds.pyx",
        "not cached.assumed[lit]",
        "not cached.assumed[cached.conditions[0]]",
    ),
    Bug(
        "forgetting-keeps-a-floor-without-its-conditions",
        "policy/cached_bounds.pyx",
        "this.conditional = 0",
        "pass",
    ),
    Bug(
        "clique-cut-misses-an-edge",
        "structure/conflict_graph.pyx",
        "this.links[candidate.item] == clique.size",
        "this.links[candidate.item] + (clique.size > 3) >= clique.size",
    ),
    Bug(
        "clique-cut-trusts-a-row-that-can-be-off",
        "structure/structure.pyx",
        "members.size > 1 and row.relax_lit == NONE",
        "members.size > 1",
    ),
    Bug(
        "clique-cut-parts-terms-that-just-fit",
        "structure/structure.pyx",
        "<Cost>row.terms[index - 1].weight + row.terms[index].weight <= row.bound",
        "<Cost>row.terms[index - 1].weight + row.terms[index].weight < row.bound",
    ),
    Bug(
        "recognition-accepts-a-missing-clause",
        "structure/totalizers.pyx",
        "finder.witnesses[share] == NONE",
        "finder.witnesses[share] == NONE and (share == least or share == most)",
        testers=("differential-on-totalizers",),
    ),
    Bug(
        "recognition-keeps-the-witnesses-of-another-output",
        "structure/totalizers.pyx",
        "finder.witnesses[share] = NONE",
        "pass",
        testers=("differential-on-totalizers",),
    ),
    Bug(
        "certificate-ignores-free-columns",
        "lp/dual_bound.pyx",
        "value == 0 and reduced < 0",
        "False",
    ),
    Bug(
        "cover-cut-is-lifted-too-far",
        "lp/cover_cuts.pyx",
        "return low",
        "return high",
    ),
    Bug(
        "certificate-explains-too-little",
        "lp/reasons.pyx",
        "excess -= size_of(dual.reduced_costs[entry.item])",
        "pass",
    ),
    Bug(
        "rounding-cut-omits-the-slack",
        "lp/mir_cuts.pyx",
        "factor == 0 or row.lower == row.upper",
        "factor <= 0 or row.lower == row.upper",
    ),
    Bug(
        "rounding-cut-keeps-the-whole-fraction",
        "lp/mir_cuts.pyx",
        "number - quotient * divisor - remainder",
        "number - quotient * divisor - remainder // 2",
    ),
    Bug(
        "rounding-cut-clips-negative-coefficients",
        "lp/mir_cuts.pyx",
        "round_off(cuts.sum[column], divisor, remainder)",
        "round_off(max(cuts.sum[column], -divisor), divisor, remainder)",
    ),
    Bug(
        "recognised-limit-outlives-its-assumption",
        "methods/branch_and_bound/branch_and_cut.pyx",
        "not is_fact(&search.solver.trail, internal(wrapper, negate(relax_lit)))",
        "False",
    ),
    Bug(
        "compiler-cache-compares-only-sizes",
        "methods/compile/cache.pyx",
        "entry.hash == <uint32_t>component.hash and matches(this, entry, component)",
        "entry.size == component.size > 8",
    ),
    Bug(
        "circuit-misses-a-branch-one-unit-cheaper",
        "methods/compile/circuit.pyx",
        "cost < least[0]",
        "cost + 1 < least[0]",
    ),
    Bug(
        "circuit-keeps-a-weight-that-was-removed",
        "methods/compile/compile.pyx",
        "search.circuit.weights[lit] = problem.weights[lit]",
        "if problem.weights[lit]: search.circuit.weights[lit] = problem.weights[lit]",
    ),
    Bug(
        "compiler-skips-a-branch-of-a-group",
        "methods/compile/compiler.pyx",
        "not frame.is_second_branch",
        "not frame.is_second_branch and frame.cutset_size < 3",
    ),
    Bug(
        "covering-buys-one-column-for-the-price-of-two",
        "methods/covering/bounds.pyx",
        "budget < 2 * <Cost>this.matrix.lightest",
        "budget <= 2 * <Cost>this.matrix.lightest",
    ),
    Bug(
        "covering-packs-rows-that-overlap",
        "methods/covering/bounds.pyx",
        "taken[index] |= positives[index] & allowed[index]",
        "taken[index] = positives[index] & allowed[index]",
    ),
    Bug(
        "covering-lets-a-dearer-column-dominate",
        "methods/covering/dominance.pyx",
        "strong.weight > weak.weight",
        "strong.weight > weak.weight + 1",
    ),
    Bug(
        "covering-refutes-lighter-columns-too",
        "methods/covering/tree.pyx",
        "no_better &= ~lighter_places(tree.matrix, index, no_better, node.choice)",
        "pass",
    ),
    Bug(
        "vac-extends-a-cost-and-keeps-it",
        "wcsp/vac.pyx",
        "remove_cost(network, unary, amount)",
        "remove_cost(network, unary, min(amount, share))",
        testers=("wcsp",),
    ),
    Bug(
        "vac-projects-from-all-but-one-tuple",
        "wcsp/vac.pyx",
        "remove_cost(network, cost, amount)",
        "remove_cost(network, cost, amount if index != 2 else 0)",
        testers=("wcsp",),
    ),
    Bug(
        "vac-forgets-that-a-tuple-pays-twice",
        "wcsp/vac.pyx",
        "largest_share(network, cost, demand[0])",
        "largest_share(network, cost, removal.demand)",
        testers=("wcsp",),
    ),
]
