"""Which strategies are feasible, best first?"""
