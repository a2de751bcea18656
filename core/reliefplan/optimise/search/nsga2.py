"""pymoo's NSGA-II over our solver: the next step that the thesis proposes."""

from typing import Any

import numpy as np

from reliefplan.language import _
from reliefplan.model import InputError
from reliefplan.optimise.archive import Plans, front_of, plans_of
from reliefplan.optimise.candidates import trimmed
from reliefplan.optimise.effort import Effort
from reliefplan.optimise.scoring import score
from reliefplan.optimise.task import Task
from reliefplan.optimise.workers import Workers

POPULATION = 100
_GENERATIONS_A_MERGE = 20


def start_nsga2(task: Task) -> Any:
    """Return pymoo's algorithm, set up for the task. Raises InputError if pymoo is missing."""
    try:
        from pymoo.algorithms.moo.nsga2 import NSGA2
        from pymoo.core.problem import Problem
        from pymoo.core.termination import NoTermination
        from pymoo.operators.crossover.pntx import TwoPointCrossover
        from pymoo.operators.mutation.bitflip import BitflipMutation
    except ImportError as error:
        message = _("The method nsga2 needs pymoo. Install it with: {command}")
        raise InputError(message.format(command='pip install "reliefplan[nsga2]"')) from error

    random = np.random.default_rng(task.solving.seed)
    # Plans of every size, so that the first population spans the front.
    first = random.random((POPULATION, task.site_count)) < random.random((POPULATION, 1))
    algorithm = NSGA2(
        pop_size=POPULATION,
        sampling=first,
        crossover=TwoPointCrossover(),
        mutation=BitflipMutation(),
        eliminate_duplicates=True,
    )
    problem = Problem(n_var=task.site_count, n_obj=2, xl=0, xu=1, vtype=bool)
    return algorithm.setup(problem, termination=NoTermination(), seed=task.solving.seed)


def evolve(task: Task, algorithm: Any, front: Plans, effort: Effort) -> Plans:
    """Improve a front with every plan that NSGA-II tries, until the effort is spent."""
    random, batches = np.random.default_rng([task.solving.seed, 1]), [front]
    with Workers(effort) as workers:
        has_ideas = True
        while has_ideas and not effort.is_spent and (population := algorithm.ask()) is not None:
            has_ideas = len(population) > POPULATION // 2  # a tiny area runs out of new plans
            population = population[: int(min(len(population), effort.evaluations_left))]
            masks = trimmed(task.candidates, population.get("X").astype(np.bool_), random)
            plans = plans_of(masks, task.candidates.cost, score(task, masks, workers).uncovered)
            is_scored = plans.uncovered < np.inf
            batches.append(plans.take(is_scored))
            effort.spend(int(is_scored.sum()))
            effort.report()
            if is_scored.all():
                population.set("X", masks, "F", np.column_stack([plans.cost, plans.uncovered]))
                algorithm.tell(infills=population)
            if len(batches) > _GENERATIONS_A_MERGE:
                batches = [front_of(batches)]
    return front_of(batches)
