"""How good is this package, and who gives way?"""
