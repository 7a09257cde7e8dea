"""Who should form the clique?"""
