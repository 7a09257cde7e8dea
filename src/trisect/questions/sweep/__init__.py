"""How much does the answer depend on my thresholds and weights?"""
