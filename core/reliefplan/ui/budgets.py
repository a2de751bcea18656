from reliefplan.planning.round_budgets import starting_budget

__all__ = ["starting_budget"]
