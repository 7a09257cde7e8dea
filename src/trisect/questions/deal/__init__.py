"""What would be a fair deal on every issue?"""
