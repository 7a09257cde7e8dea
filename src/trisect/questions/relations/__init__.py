"""Who is allied with whom?"""
