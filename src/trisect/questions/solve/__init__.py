"""What can this clique agree on?"""
