"""What unites and what divides a crowd?"""
