"""Who has the power?"""
