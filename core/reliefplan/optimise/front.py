"""The front of a problem, by the method that the planner chose."""

import math

import numpy as np

from reliefplan import behaviour
from reliefplan.behaviour.placement import smallest_problem
from reliefplan.model import Front, Limits, Problem, Solving
from reliefplan.optimise.branch_and_bound import Tree, walk_tree
from reliefplan.optimise.choices import cheapest_plan, check_limits
from reliefplan.optimise.control import Control
from reliefplan.optimise.scoring import scored_plans
from reliefplan.optimise.task import Task
from reliefplan.optimise.workers import Effort


def find_front(problem: Problem, limits: Limits, solving: Solving, control: Control) -> Front:
    check_limits(problem, limits)
    task = Task(problem, limits, solving)
    effort = Effort(control.within(solving.time_limit), solving.max_evaluations or math.inf)
    front = scored_plans(task, cheapest_plan(task.choices)[None])
    tree = Tree(task, prunes=task.is_exact and solving.method != "enumerate")
    front = walk_tree(task, tree, front, effort)
    proven = tree.is_walked and task.is_exact
    bound = tree.bound(front) if task.is_exact else task.bound
    uncovered = front.uncovered.round(8)
    is_open = np.zeros((len(front.cost), len(problem.cost)), np.bool_)
    is_open[:, task.choices.sites] = front.masks(task.site_count)
    return Front(
        site_ids=tuple(problem.area.site_index),
        total_need=problem.total_need,
        costs=front.cost,
        uncovered=uncovered,
        packed_sites=np.packbits(is_open, axis=1),
        bound_costs=front.cost if proven else bound.costs,
        bound_uncovered=uncovered if proven else bound.uncovered,
        status="proven" if proven else "approximate",
        method="branch-and-bound",
        evaluations=effort.evaluations,
        exact_scores=task.is_exact,
    )


def warm_up() -> None:
    behaviour.warm_up()
    find_front(smallest_problem(), Limits(), Solving(), Control())
