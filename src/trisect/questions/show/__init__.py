"""How was my file read?"""
